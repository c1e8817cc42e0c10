import { memoize } from '../../../codec/memoize.js';
import type { Datatype } from '../../../codec/values/datatype.js';
import { usualRepresentations } from '../../../codec/values/representations.js';
import type { RestrictedType, SimpleType } from '../../../contract/xsd/model.js';
import { registeredForSchemaType } from '../../../plan/rules/converters.js';
import type { Representation, ValuePlan } from '../../../plan/simple.js';
import { NamespaceScope } from '../../../xml/scope.js';
import { type Code, code, join, quote, typeUse } from '../../code.js';
import type { RegisteredConverter } from '../../mappings/model.js';
import type { Settings } from '../../settings.js';
import { itemTypeOf, lineageOf, namesOf } from '../converter-types.js';
import type { Draft } from '../draft.js';
import type { Finding } from '../findings.js';
import type { PlanBuilder } from '../plan-builder.js';
import { type Declaration, importOf, type ValueType } from './model.js';
import { documentedValuesOf, schemaNoteOf } from './schema-notes.js';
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

type ValueSettings = Pick<Settings, 'dates' | 'integers' | 'binary' | 'accept'> & {
  readonly converters: readonly RegisteredConverter[];
};

/** The TypeScript types of simple values, with an alias for each named enumeration. */
export class SimpleValues {
  /** Some value has been made a Date. */
  hasDates = false;
  /** One for each set of converters that are registered for the same type. */
  readonly ties: Finding[] = [];
  readonly #converters: readonly RegisteredConverter[];
  readonly #mayChange: true | undefined;
  readonly #builder: PlanBuilder;
  readonly #names: TypeNames;
  readonly #declare: (declaration: Declaration) => void;
  readonly #dates: Settings['dates'];
  readonly #integers: Settings['integers'];
  readonly #binary: Settings['binary'];
  readonly #known = new Map<SimpleType, ValueType>();
  readonly #aliased = new Set<SimpleType>();
  readonly #noteOf = memoize((type: SimpleType) => schemaNoteOf(type, this.#builder.datatype(type), this.#aliased));

  constructor(
    builder: PlanBuilder,
    names: TypeNames,
    { dates, integers, binary, accept, converters }: ValueSettings,
    declare: (declaration: Declaration) => void,
  ) {
    this.#builder = builder;
    this.#names = names;
    this.#dates = dates;
    this.#integers = integers;
    this.#binary = binary;
    this.#mayChange = accept?.includes('changed-value') || undefined;
    this.#converters = converters;
    this.#declare = declare;
  }

  /** What the plan must say, where the value is not held in the usual way. */
  plan(type: SimpleType): Draft<ValuePlan> {
    const converted = this.#converted(type);
    if (!converted && this.#replacesBigint(type))
      return hasUnion(this.#builder.datatype(type)) ? { lexical: true } : { as: 'string' };
    if (!converted) return { as: this.#representation(type) };
    return {
      converter: code`() => ${converted.converter.code}`,
      perItem: converted.perItem || undefined,
      mayChange: this.#mayChange,
    };
  }

  #converted(type: SimpleType): { converter: RegisteredConverter; perItem: boolean } | undefined {
    if (this.#converters.length === 0) return undefined;
    const whole = this.#converterOf(type);
    const converter = whole ?? this.#converterOf(itemTypeOf(type));
    return converter && { converter, perItem: !whole };
  }

  #converterOf(type: SimpleType): RegisteredConverter | undefined {
    const found = registeredForSchemaType(this.#converters, lineageOf(type));
    const [first, tied] = found;
    if (tied && !this.ties.some(({ place }) => place === tied.place)) {
      this.ties.push({
        code: 'ambiguous-converter',
        message: `the converters ${namesOf(found)} fit ${this.#builder.datatype(type).label} alike in generated classes`,
        place: tied.place,
        help: 'state that schemaType in only one of them',
      });
    }
    return first;
  }

  #representation(type: SimpleType): Representation | undefined {
    if (this.#binary === 'blob' && needsNoText(this.#builder.datatype(type))) return 'Blob';
    const wantsDates = this.#dates === 'date' || this.#dates === 'instant';
    return wantsDates && this.#builder.datatype(type).primitive === 'dateTime' ? 'Date' : undefined;
  }

  #replacesBigint(type: SimpleType): boolean {
    return this.#integers === 'string' && usualRepresentations(this.#builder.datatype(type)).includes('bigint');
  }

  of(type: SimpleType): ValueType {
    // This comes first, since it declares the aliases that the note leaves out.
    const value = this.#valueType(type);
    return { ...value, note: this.#noteOf(type) };
  }

  #valueType(type: SimpleType): ValueType {
    const converted = this.#converted(type);
    if (converted) return convertedType(converted.converter, converted.perItem, this.#builder.datatype(type));
    if (this.#replacesBigint(type)) return integerText(this.#builder.datatype(type));
    const as = this.#representation(type);
    if (!as) return this.#usual(type);
    if (as === 'Blob') return this.#blob();
    this.hasDates = true;
    const accept = this.#dates === 'instant' ? 'lossy-date' : undefined;
    return { ...named(code`${as}`), hint: { type: code`${as}`, accept } };
  }

  #blob(): ValueType {
    // A contract may have a type of that name.
    const blob = this.#names.pool.has('Blob') ? code`globalThis.Blob` : code`Blob`;
    return { ...named(blob), hint: { type: blob } };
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

  #enumeration(type: RestrictedType, literals: readonly string[]): ValueType {
    const inline = join(literals, ' | ');
    const hint: Code = code`[${literals.join(', ')}]`;
    const name = type.name && this.#names.fixed(type);
    if (!type.name || name === undefined) return { ...named(inline, hint), isUnion: literals.length > 1 };
    const values = documentedValuesOf(type).lines.join('\n');
    const documentation = [type.documentation, values].filter(Boolean).join('\n\n');
    const alias = { name, namespace: type.name.namespace, documentation };
    this.#aliased.add(type);
    const long = name.length + inline.toString().length > 100;
    this.#declare({ kind: 'alias', ...alias, type: long ? code`\n  | ${literals.join('\n  | ')}` : inline });
    return named(typeUse(importOf(alias)), hint);
  }
}

/** Whether it is base64 that can be validated by its length alone. */
function needsNoText({ primitive, item, members, facets, patterns }: Datatype): boolean {
  return primitive === 'base64Binary' && !item && !members && !facets.enumeration && patterns.length === 0;
}

function hasUnion(datatype: Datatype): boolean {
  return (datatype.item ?? datatype).members !== undefined;
}

/** A union is held as its whole text, since a string could not show which member it is. */
function integerText(datatype: Datatype): ValueType {
  const isWhole = hasUnion(datatype);
  const schemaType = isWhole ? undefined : (datatype.item ?? datatype).builtIn;
  const text = { ...named(code`string`), hint: { type: code`String`, schemaType } };
  return datatype.item && !isWhole ? listOf(text) : text;
}

function convertedType(converter: RegisteredConverter, perItem: boolean, datatype: Datatype): ValueType {
  const { type } = converter;
  const [only, other] = type.alternatives;
  const isSingle = !other && !type.optional && !type.nullable;
  const info = isSingle && only?.kind === 'object' && !only.info.generic ? only.info : undefined;
  // Not every type has a name that can be imported, but this one always serves.
  let spelled = code`ReturnType<typeof ${converter.code}.parse>`;
  if (info?.export && info.typeParameters === 0) spelled = typeUse(info.export);
  else if (isSingle && CONSTRUCTORS[type.text as Representation]) spelled = code`${type.text}`;
  const { builtIn } = (perItem && datatype.item) || datatype;
  const schemaType = builtIn === 'string' || builtIn === 'anySimpleType' ? undefined : builtIn;
  // A decorator's converter would take the whole list, so the items are left to the registered one.
  const value = {
    ...named(spelled),
    hint: { type: undefined, schemaType, converter: perItem ? undefined : converter.code },
  };
  return perItem ? listOf(value) : value;
}

function listOf(item: ValueType): ValueType {
  return { ...arrayOf(item), hint: { ...item.hint, list: true } };
}
