// Everything public, except `init`, which differs between the entries.
export {Accessor, type AccessorProps, type GLTFAccessor, type GLTFBufferView} from './accessor.js';
export type {
  AttributeKey,
  AttributeValue,
  Attributes,
  BufferDescriptor,
  ConstantAttribute,
  ConstantValue,
  ForeignBuffer
} from './attributes.js';
export {Buffer} from './buffer.js';
export type {
  BindProps,
  BufferData,
  BufferInit,
  BufferProps,
  CopyDataProps,
  GetDataProps,
  NumberArray,
  SubDataProps
} from './buffer.js';
export type {ProgramConfiguration, VariableInfo} from './configuration.js';
export {GL} from './constants.js';
export {type Capabilities, type ContextOptions, type GLContext, configure, getCapabilities} from './context.js';
export {type WasmSource, wasmMemoryBytes} from './core.js';
export type * from './data/types.js';
export {type DrawItem, type DrawItemOptions, DrawList, type DrawListProps} from './draw-list.js';
export {VertexError, type VertexErrorCode} from './errors.js';
export {expandIndexed, indexRange, narrowIndices} from './indices.js';
export type * from './layout-types.js';
export {Layout, type PackOptions} from './layout.js';
export {
  type Mesh,
  type MeshConstants,
  type MeshOptions,
  MeshPool,
  type MeshPoolProps,
  type MeshPoolStats,
  type MeshSources
} from './mesh-pool.js';
export type * from './model-types.js';
export * from './model.js';
export * from './program.js';
export type {CommonDrawOptions, DrawOptions, DrawParameters, FramebufferValue} from './request.js';
export type {Resource, ResourceProps} from './resource.js';
export * from './stream-buffer.js';
export * from './transform-feedback.js';
export type {TextureValue, UniformBufferRange, UniformValue, Uniforms} from './uniforms.js';
export type * from './vertex-array-types.js';
export * from './vertex-array.js';
