// The types that let a compiler check a layout's names and formats.
import type {MathsObject, TwglArrays, VertexData} from '../data/types.js';

type Vector<Scalar extends string> = Scalar | `${Scalar}x${2 | 3 | 4}`;

/** A vertex format, spelled as in WebGPU. `oct16` is a unit vector in two `snorm16`, which `OCT16_GLSL` decodes. */
export type VertexFormat =
  | Vector<'float32' | 'float16' | `${'u' | 's'}int${8 | 16 | 32}` | `${'u' | 's'}norm${8 | 16}`>
  | `${'u' | 's'}norm10-10-10-2`
  | 'oct16'
  | Vector<`mat${2 | 3 | 4}`>;

/** An attribute with more to say than its format. */
export interface LayoutAttribute {
  /** How it is stored. */
  readonly format: VertexFormat;
  /** Merges several small sources into it: the components to take from each, in order. */
  readonly from?: Readonly<Record<string, number>> | undefined;
  /** A divisor for its accessor. */
  readonly divisor?: number | undefined;
  /** Subtracted from each value before it is stored, in doubles. A number for each component, or one for all. */
  readonly origin?: number | ArrayLike<number> | MathsObject | undefined;
  /** What each value is then divided by. */
  readonly scale?: number | ArrayLike<number> | MathsObject | undefined;
}

/** An attribute's value is `origin + scale * what the shader reads`. */
export type Decoding = {
  /** A number for each component. */
  readonly origin: number[];
  /** A number for each component. */
  readonly scale: number[];
};

/** The attributes of a layout, in the order that they are stored. */
export type LayoutSpec = Readonly<Record<string, VertexFormat | LayoutAttribute>>;

type StrayKeys<Attribute> = Attribute extends string ? never : Exclude<keyof Attribute, keyof LayoutAttribute>;

/** A spec as it is, unless an attribute has a key that none takes. It is then a plain `LayoutSpec`, so the compiler names that key. */
export type CheckedSpec<Spec extends LayoutSpec> = [StrayKeys<Spec[keyof Spec]>] extends [never] ? Spec : LayoutSpec;

/** A `Uint8Array` whose buffer is not shared, in a spelling that every version of TypeScript reads. */
export type NewBytes = ReturnType<Uint8Array['slice']>;

type FormatOf<Attribute> = Attribute extends {format: infer Format} ? Format : Attribute;

type NamesOf<Spec extends LayoutSpec, Name extends keyof Spec> = Spec[Name] extends {from: infer From}
  ? keyof From
  : Name;

type ArrayFor<Format> = Format extends `uint8${string}`
  ? Uint8Array
  : Format extends `uint16${string}`
    ? Uint16Array
    : Format extends `uint32${string}`
      ? Uint32Array
      : Format extends `sint8${string}`
        ? Int8Array
        : Format extends `sint16${string}`
          ? Int16Array
          : Format extends `sint32${string}`
            ? Int32Array
            : Float32Array;

type ValuesOf<Attribute> = Attribute extends {origin: number | object}
  ? Float64Array
  : | (Attribute extends {scale: number | object} ? Float32Array : ArrayFor<FormatOf<Attribute>>)
    | ('origin' extends keyof Attribute ? Float64Array : never);

/** The attributes of the layout that `fit` returns. One that `Sources` does not name may be there under another name. */
export type Fitted<Spec extends LayoutSpec, Sources> = {
  readonly [Name in keyof Spec]: FormatOf<Spec[Name]> extends `${'uint' | 'sint' | 'mat' | 'oct'}${string}`
    ? Spec[Name]
    : (Spec[Name] extends VertexFormat ? {format: Spec[Name]} : Spec[Name]) &
        LayoutAttribute &
        (Sources extends Record<NamesOf<Spec, Name>, object> ? {origin: number[]} : unknown);
};

/** The data that a layout packs, by name. A merged attribute is given as its parts. */
export type LayoutSources<Spec extends LayoutSpec> = {readonly [Name in keyof Spec as NamesOf<Spec, Name>]: VertexData};

/** Data under names that are not known to the compiler, such as a geometry's `attributes` or twgl's arrays. */
export type AnyNames<Sources> = string extends keyof Sources ? Sources & Partial<TwglArrays> : never;

/** What `unpack` returns: floats; doubles where there is an origin; or for plain integers an array of their type. */
export type Unpacked<Spec extends LayoutSpec> = {
  -readonly [Name in keyof Spec as NamesOf<Spec, Name>]: ValuesOf<Spec[Name]>;
};

/** A layout as it is stored. docs/layout-format.md defines it. */
export interface LayoutJSON {
  /** The format version. */
  readonly version: number;
  /** The bytes of a vertex. */
  readonly stride: number;
  /** The attributes, in order. */
  readonly attributes: readonly {
    readonly name: string;
    readonly format: VertexFormat;
    readonly offset: number;
    readonly divisor?: number;
    readonly origin?: readonly number[];
    readonly scale?: readonly number[];
    readonly from?: readonly {readonly name: string; readonly size: number}[];
  }[];
}
