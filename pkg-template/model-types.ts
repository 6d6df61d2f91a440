// What a model takes.
import type {AccessorProps} from './accessor.js';
import type {AttributeValue} from './attributes.js';
import type {Buffer} from './buffer.js';
import type {ValueAttribute, VertexData} from './data.js';
import type {Model} from './model.js';
import type {Program, ProgramProps} from './program.js';
import type {DrawOptions, DrawParameters} from './request.js';
import type {FeedbackBuffers} from './transform-feedback.js';
import type {Uniforms} from './uniforms.js';

/** What a vertex array takes, or data to upload. A flat array is a constant unless it is longer than its input. */
export type ModelAttribute =
  AttributeValue | VertexData | (ValueAttribute & AccessorProps & {readonly constant?: boolean});

/** Attributes by name or location. */
export type ModelAttributes = Readonly<Record<string | number, ModelAttribute>>;

/** The shape of luma.gl's `Geometry`. */
export interface ModelGeometry {
  /** Its data. glTF's names, such as `POSITION`, go to luma.gl's, such as `positions`, unless the shader has them. */
  readonly attributes: ModelAttributes;
  /** Its indices. */
  readonly indices?: VertexData | null;
  /** Its mode. */
  readonly drawMode?: number;
  /** The vertices or indices to draw. */
  readonly vertexCount?: number;
}

/** The props that a model can change after it is made. */
export interface ModelSettings {
  /** As for `setAttributes`. */
  attributes?: ModelAttributes;
  /** An index buffer, or indices to upload. */
  indices?: Buffer | VertexData | null;
  /** Attributes, indices and a mode together. */
  geometry?: ModelGeometry | null;
  /** As for `setUniforms`. */
  uniforms?: Uniforms;
  /** GL state for each of its draws. */
  parameters?: DrawParameters;
  /** `GL.TRIANGLES` by default. */
  drawMode?: number;
  /** Inferred by default. */
  vertexCount?: number;
  /** Inferred by default. */
  instanceCount?: number;
  /** Inferred by default. */
  isInstanced?: boolean;
  /** Where its varyings go. */
  feedbackBuffers?: FeedbackBuffers;
  /** Called before each draw. */
  onBeforeRender?: () => void;
  /** Called after each draw. */
  onAfterRender?: () => void;
}

/** A model's props: shaders or a program, and its settings. */
export interface ModelProps extends Omit<ProgramProps, 'handle'>, ModelSettings {
  /** A program to share, in place of `vs` and `fs`. The model does not delete it. */
  program?: Program;
  /** False not to keep copies of the data that it uploads. It then needs that again after a context loss. */
  retain?: boolean;
}

/** The options of `model.draw`. Attributes and uniforms given here stay set. */
export interface ModelDrawOptions extends DrawOptions {
  /** As for `setAttributes`. */
  attributes?: ModelAttributes;
}

/** The options of `model.transform`. */
export interface ModelTransformOptions extends ModelDrawOptions {
  /** Where its varyings go, from now on. */
  feedbackBuffers?: FeedbackBuffers;
  /** False to draw pixels too. */
  discard?: boolean;
  /** Accepted from luma.gl programs. No unbinding is needed. */
  unbindModels?: readonly Model[];
}
