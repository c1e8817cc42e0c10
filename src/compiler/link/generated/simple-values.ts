import { usualRepresentations } from '../../../codec/values/representations.js';
import type { SimpleType } from '../../../contract/xsd/model.js';
import type { Representation } from '../../../plan/simple.js';
import { NamespaceScope } from '../../../xml/scope.js';
import { type Code, code, join, quote, typeUse } from '../../code.js';
import type { Settings } from '../../settings.js';
import type { PlanBuilder } from '../plan-builder.js';
import { type Declaration, importOf, type ValueType } from './model.js';
import { arrayOf, named, packageType, unionOf } from './type-code.js';
import type { TypeNames } from './type-names.js';

const CONSTRUCTORS: Readonly<Partial<Record<Representation, string>>> = {
  string: 'String',
  number: 'Number',
  bigint: 'BigInt',
  boolean: 'Boolean',
  Date: 'Date',
  Uint8Array: 'Uint8Array',
};

/** The TypeScript types of simple values, with an alias for each named enumeration. */
export class SimpleValues {
  /** Some value has been made a Date. */
  hasDates = false;
  readonly #builder: PlanBuilder;
  readonly #names: TypeNames;
  readonly #declare: (declaration: Declaration) => void;
  readonly #dates: Settings['dates'];
  readonly #known = new Map<SimpleType, ValueType>();

  constructor(
    builder: PlanBuilder,
    names: TypeNames,
    dates: Settings['dates'],
    declare: (declaration: Declaration) => void,
  ) {
    this.#builder = builder;
    this.#names = names;
    this.#dates = dates;
    this.#declare = declare;
  }

  /** What the plan must say, where the value is not held in the usual way. */
  representation(type: SimpleType): Representation | undefined {
    const wantsDates = this.#dates === 'date' || this.#dates === 'instant';
    return wantsDates && this.#builder.datatype(type).primitive === 'dateTime' ? 'Date' : undefined;
  }

  of(type: SimpleType): ValueType {
    const as = this.representation(type);
    if (!as) return this.#usual(type);
    this.hasDates = true;
    // A decorator that states the schema's type accepts the loss.
    const schemaType = this.#dates === 'instant' ? 'dateTime' : undefined;
    return { ...named(code`${as}`), hint: { type: code`${as}`, schemaType } };
  }

  #usual(type: SimpleType): ValueType {
    let value = this.#known.get(type);
    if (!value) {
      value = this.#create(type);
      this.#known.set(type, value);
    }
    return value;
  }

  #create(type: SimpleType): ValueType {
    if (type.kind === 'union') {
      const union = unionOf(type.members.map((member) => this.#usual(member)));
      return { ...union, hint: { ...union.hint, schemaType: undefined, list: undefined } };
    }
    if (type.kind === 'list') return listOf(this.#usual(type.item));
    const datatype = this.#builder.datatype(type);
    const { enumeration } = datatype.facets;
    if (type.kind === 'restriction') {
      if (!enumeration || datatype.primitive !== 'string') return this.#usual(type.base);
      const listed = [...new Set(enumeration.map((text) => datatype.normalize(text)))];
      const valid = listed.filter((text) => datatype.validate(text, NamespaceScope.root) === undefined);
      const isOwn = type.facets.enumeration !== undefined || type.name !== undefined || valid.length < listed.length;
      return isOwn ? this.#enumeration(type, (valid.length > 0 ? valid : listed).map(quote)) : this.#usual(type.base);
    }
    const [representation = 'string'] = usualRepresentations(datatype);
    const made = CONSTRUCTORS[representation];
    const atomic: ValueType = {
      ...named(representation === 'QName' ? packageType('QName') : code`${representation}`),
      hint: {
        type: made === undefined ? undefined : code`${made}`,
        schemaType: datatype.builtIn === 'string' || datatype.item ? undefined : datatype.builtIn,
      },
    };
    return datatype.item ? listOf(atomic) : atomic;
  }

  #enumeration(type: SimpleType, literals: readonly string[]): ValueType {
    const inline = join(literals, ' | ');
    const hint: Code = code`[${literals.join(', ')}]`;
    const name = type.name && this.#names.fixed(type);
    if (!type.name || name === undefined) return { ...named(inline, hint), isUnion: literals.length > 1 };
    const alias = { name, namespace: type.name.namespace, documentation: type.documentation };
    const long = name.length + inline.toString().length > 100;
    this.#declare({ kind: 'alias', ...alias, type: long ? code`\n  | ${literals.join('\n  | ')}` : inline });
    return named(typeUse(importOf(alias)), hint);
  }
}

function listOf(item: ValueType): ValueType {
  return { ...arrayOf(item), hint: { ...item.hint, list: true } };
}
