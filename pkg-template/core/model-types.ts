// What a model takes.
import type {
  ArrowTable,
  Geometry,
  Luma9GPUGeometry,
  MeshGeometry,
  TwglArrays,
  TwglBufferInfo,
  ValueAttribute,
  VertexData
} from '../data/types.js';
import type {AnyUniforms, Uniforms} from './uniform-types.js';
import type {AccessorProps} from '../accessor.js';
import type {AttributeValue, ForeignBuffer} from './attributes.js';
import type {Buffer} from './buffer.js';
import type {DrawOptions, DrawParameters} from './draw-options.js';
import type {Model} from './model.js';
import type {Program, ProgramProps, ShadersUnless} from './program.js';
import type {FeedbackBuffers} from './transform-feedback.js';

/** What a vertex array takes, or data to upload. A flat array is a constant unless it is longer than its input. */
export type ModelAttribute =
  | AttributeValue
  | VertexData
  | ArrayBufferView
  | (ValueAttribute & AccessorProps)
  | readonly [VertexData, AccessorProps];

/** Attributes by name or location. */
export type ModelAttributes = Readonly<Record<string | number, ModelAttribute>>;

/** A geometry in the shape of luma.gl's and loaders.gl's. Its attributes may be anything that a model takes. */
export type ModelGeometry = Omit<MeshGeometry<ModelAttribute>, 'indices'> & {
  readonly indices?: ModelIndices | undefined;
};

/** An index buffer, which may be another library's, or indices to upload. */
export type ModelIndices = Buffer | ForeignBuffer | VertexData | null;

/** Any geometry that a model takes. Its names, such as `POSITION`, go to the shader's, such as `position`. */
export type AnyGeometry = ModelGeometry | Geometry | TwglArrays | TwglBufferInfo | Luma9GPUGeometry;

/** The props that a model can change after it is made. */
export interface ModelSettings<Values = Uniforms> {
  /** As for `setAttributes`. */
  attributes?: ModelAttributes | ArrowTable | undefined;
  /** An index buffer, or indices to upload. */
  indices?: ModelIndices | undefined;
  /** Attributes, indices, a mode and a range together. */
  geometry?: AnyGeometry | null | undefined;
  /** As for `setUniforms`. */
  uniforms?: Values | undefined;
  /** GL state for each of its draws. */
  parameters?: DrawParameters | undefined;
  /** `GL.TRIANGLES` by default. */
  drawMode?: number | undefined;
  /** Inferred by default. */
  vertexCount?: number | undefined;
  /** Inferred by default. */
  instanceCount?: number | undefined;
  /** Inferred by default. */
  isInstanced?: boolean | undefined;
  /** Where its varyings go. */
  feedbackBuffers?: FeedbackBuffers | undefined;
  /** Called before each draw. */
  onBeforeRender?: (() => void) | undefined;
  /** Called after each draw. */
  onAfterRender?: (() => void) | undefined;
}

/** A model's props: shaders or a program, and its settings. */
export interface ModelProps<Values = Uniforms>
  extends Omit<ProgramProps, 'handle' | 'hash' | 'uniforms'>, ModelSettings<Values> {
  /** A program to share, in place of `vs` and `fs`. The model does not delete it. */
  program?: Program | undefined;
  /** False not to keep copies of the data that it uploads. It then needs that again after a context loss. */
  retain?: boolean | undefined;
}

/** The props of `new Model`, where `Names` are those that are given. They have to include shaders or a program. */
export type NewModelProps<Names extends keyof ModelProps> = ModelProps<AnyUniforms> & {
  [Name in Names]?: unknown;
} & ShadersUnless<'program', Names>;

/** The options of `model.draw`. Attributes and uniforms given here stay set. */
export interface ModelDrawOptions<Values = Uniforms> extends DrawOptions<Values> {
  /** Another program for this draw alone, such as a shadow's. It gets the model's attributes by name, and its uniforms. */
  program?: Program | null | undefined;
  /** As for `setAttributes`. */
  attributes?: ModelAttributes | ArrowTable | undefined;
}

/** The options of `model.transform`. */
export interface ModelTransformOptions<Values = Uniforms> extends ModelDrawOptions<Values> {
  /** Where its varyings go, from now on. */
  feedbackBuffers?: FeedbackBuffers | undefined;
  /** False to draw pixels too. */
  discard?: boolean | undefined;
  /** Accepted from luma.gl programs. No unbinding is needed. */
  unbindModels?: readonly Model[] | undefined;
}
