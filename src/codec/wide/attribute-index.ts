import type { QName } from '../../xml/names.js';
import type { Attribute } from '../model/complex-type.js';
import type { Field } from '../model/shape.js';
import { isDense, NOWHERE, pick, positionsBy, positionsWhere } from './positions.js';

/** Finds the few attributes of a long list that a tag or an object concerns. */
export class AttributeIndex {
  readonly #attributes: readonly Attribute[];
  readonly #positions: ReadonlyMap<string | Field | undefined, readonly number[]>;
  /** The attributes that matter even where they are absent: required ones, and those with a default. */
  readonly #alwaysRelevant: readonly number[];

  constructor(attributes: readonly Attribute[]) {
    this.#attributes = attributes;
    this.#positions = positionsBy(attributes, ({ name, field }) => [name.localName, field]);
    this.#alwaysRelevant = positionsWhere(
      attributes,
      (one) => one.required || one.constraint || one.assumed !== undefined,
    );
  }

  withNames(names: readonly QName[]): readonly Attribute[] {
    return this.#with(names.map(({ localName }) => localName));
  }

  withFields(fields: readonly Field[]): readonly Attribute[] {
    return this.#with(fields);
  }

  #with(keys: readonly (string | Field)[]): readonly Attribute[] {
    if (isDense(keys.length, this.#attributes.length)) return this.#attributes;
    const positions = this.#alwaysRelevant.slice();
    for (const key of keys) positions.push(...(this.#positions.get(key) ?? NOWHERE));
    return pick(this.#attributes, positions);
  }
}
