import {Branded, objectOf} from '../errors.js';
import * as wasm from '../wasm/exports.js';
import {Accessor, type AccessorProps} from '../accessor.js';
import type {Program} from './program.js';

/** An attribute or a varying of a program. */
export interface VariableInfo {
  /** Its name in the shader. */
  readonly name: string;
  /** An attribute's first location, or a varying's place in the order of capture. */
  readonly location: number;
  /** What the shader implies: `type`, `size`, and where they apply, `integer` and `divisor`. */
  readonly accessor: Accessor;
  /** The `Layout` format that holds it unchanged. */
  readonly format: string;
}

/** A `Variable` of src/bindings/core/program.rs. */
type Variable = Omit<VariableInfo, 'accessor'> & {accessor: AccessorProps};

const infoOf = (variable: Variable): VariableInfo => ({...variable, accessor: new Accessor(variable.accessor)});

const byName = (infos: readonly VariableInfo[]): Record<string, VariableInfo> =>
  Object.fromEntries(infos.map(info => [info.name, info]));

const find = (infos: readonly VariableInfo[], key: string | number): VariableInfo | null =>
  infos.find(info => info.name === key || info.location === key || String(info.location) === key) ?? null;

/** What a program was found to contain, as luma.gl's `program.configuration`. */
export class ProgramConfiguration extends Branded {
  /** The program's id. */
  readonly id: string;
  /** The active attributes, in order of location. */
  readonly attributeInfos: readonly VariableInfo[];
  /** The same, by name. */
  readonly attributeInfosByName: Readonly<Record<string, VariableInfo>>;
  /** The same, by first location. */
  readonly attributeInfosByLocation: readonly (VariableInfo | undefined)[];
  /** The captured varyings, in order. */
  readonly varyingInfos: readonly VariableInfo[];
  /** The same, by name. */
  readonly varyingInfosByName: Readonly<Record<string, VariableInfo>>;
  readonly #program: Program;

  /** @internal */
  constructor(program: Program) {
    super();
    const {attributes, varyings} = program._call(
      (...ids) => wasm.program_configuration(...ids) as Record<string, Variable[]>
    );
    const byLocation: VariableInfo[] = [];
    this.#program = program;
    this.id = program.id;
    this.attributeInfos = attributes.map(infoOf);
    this.attributeInfosByName = byName(this.attributeInfos);
    for (const info of this.attributeInfos) byLocation[info.location] = info;
    this.attributeInfosByLocation = byLocation;
    this.varyingInfos = varyings.map(infoOf);
    this.varyingInfosByName = byName(this.varyingInfos);
  }

  /** @internal The program that props name, directly or by its configuration; undefined if they name none. */
  static _programIn(
    props: {program?: Program | null; configuration?: ProgramConfiguration | null} | undefined
  ): unknown {
    const {program, configuration} = objectOf('props', props);
    if (configuration === undefined) return program;
    return configuration instanceof ProgramConfiguration ? configuration._unproxied.#program : configuration;
  }

  /** An attribute by name or location, or null. */
  getAttributeInfo(locationOrName: string | number): VariableInfo | null {
    return find(this.attributeInfos, locationOrName);
  }

  /** An attribute's location, or -1. */
  getAttributeLocation(locationOrName: string | number): number {
    return this.getAttributeInfo(locationOrName)?.location ?? -1;
  }

  /** An attribute's accessor, or null. */
  getAttributeAccessor(locationOrName: string | number): Accessor | null {
    return this.getAttributeInfo(locationOrName)?.accessor ?? null;
  }

  /** A varying by name or index, or null. */
  getVaryingInfo(locationOrName: string | number): VariableInfo | null {
    return find(this.varyingInfos, locationOrName);
  }

  /** A varying's index, or -1. */
  getVaryingIndex(locationOrName: string | number): number {
    return this.getVaryingInfo(locationOrName)?.location ?? -1;
  }

  /** A varying's accessor, or null. */
  getVaryingAccessor(locationOrName: string | number): Accessor | null {
    return this.getVaryingInfo(locationOrName)?.accessor ?? null;
  }
}
