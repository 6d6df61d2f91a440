export {
  type Capabilities,
  type ContextOptions,
  type GLContext,
  configure,
  getCapabilities
} from '../context/context.js';
export type {Resource, ResourceProps} from '../context/resource.js';
export type {
  AttributeKey,
  AttributeValue,
  Attributes,
  BufferDescriptor,
  ConstantAttribute,
  ConstantValue,
  ForeignBuffer
} from './attributes.js';
export * from './buffer.js';
export type {ProgramConfiguration, VariableInfo} from './configuration.js';
export {type DrawItem, type DrawItemOptions, DrawList, type DrawListProps} from './draw-list.js';
export type * from './draw-options.js';
export type * from './model-types.js';
export * from './model.js';
export * from './pass.js';
export * from './program.js';
export * from './stream-buffer.js';
export * from './transform-feedback.js';
export * from './uniform-block.js';
export type * from './uniform-types.js';
export type {OlderSpellings} from './vertex-array-older.js';
export type * from './vertex-array-types.js';
export * from './vertex-array.js';
