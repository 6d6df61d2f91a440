// The numbers and slots that both halves use. They are defined in src/protocol.rs, and the build writes them out.
export * from '../target/bindings/protocol.js';
