import { DEFAULT_DEPTH, isStackOverflow, pastLimit } from '../../xml/limits.js';
import { clark } from '../../xml/names.js';
import { RootElement, TypedValue } from '../any-values.js';
import { type IssueSubject, listOf } from '../errors.js';
import type { KeptObject } from '../keep/kept-object.js';
import { memoize } from '../memoize.js';
import type { ComplexType } from '../model/complex-type.js';
import { attachKept } from '../model/kept-link.js';
import type { Model } from '../model/model.js';
import type { Origin } from '../model/origins.js';
import { admits, type ElementParticle, type Leaf } from '../model/particles.js';
import type { Field, Shape } from '../model/shape.js';
import { ObjectBuilder } from '../read/builder.js';
import { REFUSED } from '../read/tolerance.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { isLeftOut } from '../write/content.js';
import { nearMiss } from '../write/unbound-keys.js';
import {
  dataKeys,
  entryOf,
  type FromJsonOptions,
  isWrapped,
  type JsonProperties,
  objectIn,
  valueIn,
} from './format.js';
import { JsonReader } from './json-reader.js';
import { type KeptObjects, restoreKept } from './kept-xml.js';
import { typeOfJson } from './labels.js';
import { constantsOf, fieldsByKey, fieldsHeldBy, isKnownKey, type Layout, layoutOf } from './layout.js';
import { OccurrenceCheck } from './occurrences.js';
import { attributeOf, originIn } from './origin.js';
import { admittedElement, leafOfJson } from './shared-fields.js';

/** An object or a wrapper's array, while its values are collected. */
interface OpenObject {
  readonly layout: Layout;
  readonly builder: ObjectBuilder;
  /** How many values the JSON has for each field. A value that may stand for an absent element has undefined. */
  readonly counts: Map<Field, number | undefined>;
  /** The `$origin.values` of the nearest JSON object, and how many steps lead to that. */
  readonly notes: unknown;
  readonly depth: number;
}

/** An object that has an `$id`. */
interface IdentifiedObject {
  readonly type: ComplexType;
  readonly builder: ObjectBuilder;
  object?: object;
}

/** A value, and the `xsi:type` to write it with. */
interface ParsedValue {
  readonly value: unknown;
  readonly type?: Origin['type'];
}

const typesOf = /* @__PURE__ */ memoize(({ type, subtypes }: ElementParticle) => [type as ComplexType, ...subtypes]);

/**
 * Makes objects of JSON with the `ObjectBuilder` that XML uses, so constructors, collections, hooks and errors are the
 * same.
 */
export class JsonParser {
  readonly #model: Model;
  readonly #options: FromJsonOptions;
  readonly #reader: JsonReader;
  readonly #shared = new Map<unknown, IdentifiedObject>();
  #nesting = 0;
  #hasReferences = false;
  /** The kept objects in the `$origin.xml` of the nearest enclosing object. */
  #kept: KeptObjects = new Map();

  constructor(model: Model, options: FromJsonOptions) {
    this.#model = model;
    this.#options = options;
    this.#reader = new JsonReader(model, { ...options, mode: options.mode ?? 'strict' });
  }

  /** Reads one whole JSON value, and gives a place to what is wrong at its top. */
  run<T>(subject: IssueSubject, read: () => T): T {
    try {
      const result = read();
      if (this.#hasReferences) this.#reader.references.finish();
      return result;
    } catch (error) {
      if (isStackOverflow(error))
        throw this.#reader.error('limit-exceeded', 'objects nest too deep for the call stack');
      throw error instanceof ValueError ? this.#reader.error(error.code, error.message, subject, error.cause) : error;
    }
  }

  originOf(json: unknown): unknown {
    return this.#options.origin === false ? undefined : entryOf(json, '$origin');
  }

  /** @param element Set for the object of an element, which may bring kept XML. */
  object(
    layout: Layout,
    json: JsonProperties,
    parent: OpenObject | undefined,
    element?: { readonly type: ComplexType; readonly place: ElementParticle | undefined },
  ): unknown {
    const reader = this.#reader;
    const { shape } = layout;
    const maxDepth = this.#options.maxDepth ?? DEFAULT_DEPTH;
    if (++this.#nesting > maxDepth)
      throw reader.error('limit-exceeded', pastLimit(`objects nest more than ${maxDepth} deep`, 'maxDepth'), shape);
    const origin = this.originOf(json);
    const outerKept = this.#kept;
    try {
      const xml = entryOf(origin, 'xml');
      const own = typeof xml === 'string' && element ? this.#restore(xml, element.type, element.place) : undefined;
      this.#kept = own ?? outerKept;
      const kept = this.#keptFor(own?.keys().next().value ?? xml ?? entryOf(origin, 'part'), shape);
      const builder = new ObjectBuilder(shape, reader, parent?.builder);
      const owner = {
        layout,
        builder,
        counts: new Map(),
        notes: entryOf(origin, 'values'),
        depth: reader.steps.length,
      };
      const shared = element && this.#share(entryOf(json, '$id'), { type: element.type, builder });
      this.#fields(shape, json, owner);
      const text = entryOf(origin, 'text');
      if (typeof text === 'string') builder.addStrayText(text);
      const elements = entryOf(origin, 'elements');
      for (const [path, inline] of elements ? layout.inlines : []) {
        const kind = entryOf(elements, path);
        if (kind === 'empty' || (kind === 'nil' && inline.nillable)) builder.addEmpty(inline, kind);
      }
      const object = this.#build(owner) as object;
      if (shared) shared.object = object;
      if (kept) attachKept(object, kept);
      return object;
    } finally {
      this.#kept = outerKept;
      this.#nesting--;
    }
  }

  #share(id: unknown, shared: IdentifiedObject): IdentifiedObject | undefined {
    if (id === undefined) return undefined;
    if (this.#shared.has(id)) throw new ValueError('duplicate-id', `${describeValue(id)} is the $id of two objects`);
    this.#shared.set(id, shared);
    return shared;
  }

  /** The object that `$ref` names, which may be one around it. */
  #referred({ type, subtypes }: ElementParticle, id: unknown): object {
    const shared = this.#shared.get(id);
    const fits = shared && (type.kind === 'anyType' || [type, ...subtypes].includes(shared.type));
    const object = fits ? (shared.object ?? shared.builder.unfinished()) : undefined;
    if (object) return object;
    throw new ValueError(
      'dangling-reference',
      `no earlier object that this field can hold has ${describeValue(id)} as its $id`,
    );
  }

  #restore(xml: string, type: ComplexType, place: ElementParticle | undefined): KeptObjects {
    if (!this.#model.hasFeature('KeptXmlRecorder'))
      throw new ValueError('dropped-content', '$origin has kept XML, and no class of this binding has `keep`');
    return restoreKept(this.#reader.inner(), xml, type, place);
  }

  #keptFor(part: unknown, shape: Shape): KeptObject | undefined {
    const kept = this.#kept.get(part);
    if (part === undefined || (kept && (!shape.class || kept.object instanceof (shape.class as never)))) return kept;
    const reason =
      '$origin names kept XML that no enclosing object has; leave the object inside the one that has that XML, or pass origin: false';
    this.#reader.reportInvalid('dropped-content', reason, shape);
    return undefined;
  }

  #build({ layout, builder, counts }: OpenObject): unknown {
    // A further place of a field has the field's value, and not its own default.
    const isGiven = (field: Field): boolean =>
      field.plan.copy !== undefined && builder.wasSent(layout.shape.originalOf(field));
    builder.assume(layout.defaults.filter(({ field }) => !isGiven(field)));
    const count = (field: Field): number | undefined => {
      if (field.queued || field.plan.copy) return undefined;
      if (counts.has(field)) return counts.get(field);
      return builder.has(field) || builder.misses(field) || field.plan.computed ? undefined : 0;
    };
    if (layout.content)
      new OccurrenceCheck(this.#reader, layout.shape, count, [...counts.keys()]).occurrence(layout.content);
    return builder.build();
  }

  /** Reads the fields of an object, or of one that is embedded in it. */
  #fields(shape: Shape, json: JsonProperties, owner: OpenObject): void {
    const reader = this.#reader;
    for (const key of dataKeys(json)) {
      if (isKnownKey(shape, key)) continue;
      const meant = nearMiss(shape, key);
      reader.steps.push(key);
      reader.reportInvalid(
        'unbound-key',
        `nothing binds the key ${key}${meant ? `; did you mean ${meant}?` : ''}`,
        shape,
      );
      reader.steps.pop();
    }
    for (const [key, constant] of constantsOf(shape)) {
      const given = entryOf(json, key) ?? constant;
      if (given !== constant)
        throw new ValueError('wrong-type', `${key} must be ${JSON.stringify(constant)}, not ${describeValue(given)}`);
    }
    for (const [key, field] of fieldsHeldBy(shape, json)) {
      reader.steps.push(key);
      this.#field(field, entryOf(json, key), owner);
      reader.steps.pop();
    }
  }

  #field(field: Field, json: unknown, owner: OpenObject): void {
    const reader = this.#reader;
    const { builder, counts } = owner;
    this.#hasReferences ||= field.plan.refers !== undefined;
    if (json === undefined) return;
    if (json === null && (field.absent === 'null' || field.repeats)) {
      // It may be a nil as well as an absent element.
      if (field.leaves.some((leaf) => leaf.kind === 'element' && leaf.nillable)) counts.set(field, undefined);
      return;
    }
    const outcome = reader.attempt(field, () => {
      if (field.embedded) return this.#fields(field.embedded, objectIn(json), owner);
      if (!field.repeats) return this.#item(field, json, owner);
      if (!Array.isArray(json)) throw new ValueError('wrong-type', `expected an array, and got ${describeValue(json)}`);
      counts.set(field, json.length);
      if (json.length === 0) builder.addNone(field);
      for (const [index, item] of json.entries()) {
        reader.steps.push(index);
        if (reader.attempt(field, () => this.#item(field, item, owner)) === REFUSED) builder.add(field, REFUSED);
        reader.steps.pop();
      }
    });
    if (outcome === REFUSED && !field.repeats && !field.embedded) builder.add(field, REFUSED);
  }

  #item(field: Field, given: unknown, owner: OpenObject): void {
    const { builder, counts, notes, depth } = owner;
    if (given === undefined || entryOf(given, '$missing')) throw new ValueError('missing-value', 'the item is missing');
    const leaf = field.isShared ? leafOfJson(this.#model, field, given) : field.leaves[0];
    const admitted = admittedElement(leaf, given);
    if (admitted) {
      this.#admitted(field, admitted, given, owner);
      return;
    }
    const element = leaf?.kind === 'element' ? leaf : undefined;
    const named = field.isShared && entryOf(given, '$element') !== undefined ? element : undefined;
    const json = named && isWrapped(given) ? valueIn(given) : given;
    const noted = notes ? entryOf(notes, this.#reader.steps.slice(depth).join('/')) : undefined;
    const note = originIn(this.#model, noted, json, element);
    const isBlank = !field.repeats && Array.isArray(json) && json.length === 0;
    // An empty array for an absent wrapper need not have the items that the wrapper would.
    const isAbsent = isBlank && element?.min === 0 && isLeftOut(element, field, json, note?.omitted);
    const { value, type }: ParsedValue = isAbsent ? { value: [] } : this.#value(field, leaf, json, owner);
    const place = named && { element: named.name, selector: named.selector };
    builder.add(field, value, note || place || type ? { type, ...note, ...place, value } : undefined);
    const mayBeAbsent = isBlank || note?.omitted || field.absent === 'initial' || (note?.defaulted && !element);
    if (!field.repeats) counts.set(field, mayBeAbsent ? undefined : 1);
  }

  /** Reads a global element in the place of a wildcard. */
  #admitted(field: Field, element: ElementParticle, given: unknown, owner: OpenObject): void {
    const { value, type } = this.element(element, isWrapped(given) ? valueIn(given) : given, field, owner);
    if (isWrapped(given) && value !== REFUSED) owner.builder.add(field, new RootElement(element.name, value));
    else owner.builder.add(field, value, { value, type, element: element.name });
    if (!field.repeats) owner.counts.set(field, 1);
  }

  #value(field: Field, leaf: Leaf | undefined, json: unknown, owner: OpenObject): ParsedValue {
    if (leaf?.kind === 'element') return this.element(leaf, json, field, owner);
    return { value: leaf ? this.#reader.xml(leaf, json) : this.#loose(field, json, owner) };
  }

  /** Reads a value that is not an element: an attribute, a text, a group or an item of mixed content. */
  #loose(field: Field, json: unknown, owner: OpenObject): unknown {
    const reader = this.#reader;
    const source = owner.layout.sources.get(field);
    if (source?.kind === 'simple')
      return json === null && source.nullable ? null : reader.simple(source.content, json, field, source.constraint);
    if (!source || source.kind === 'attributes') {
      const attribute = attributeOf(json);
      if (source && !admits(source.wildcard, attribute.namespace))
        reader.reportInvalid('unknown-attribute', `unknown attribute ${clark(attribute)}`, field);
      return attribute;
    }
    if (source.kind === 'group') return this.#nested(source.layout, json, owner);
    if (typeof json === 'string') return reader.checkedText(json, field);
    const { shape } = source.layout;
    if (dataKeys(objectIn(json)).filter((key) => fieldsByKey(shape).has(key)).length === 1)
      return this.#nested(source.layout, json, owner);
    const names = listOf([...fieldsByKey(shape).keys()], 'or');
    throw new ValueError('wrong-type', `expected a string${names && ` or an object with just one of ${names}`}`);
  }

  #nested(layout: Layout, json: unknown, parent: OpenObject | undefined): unknown {
    if (!layout.shape.unwrap) return this.object(layout, objectIn(json), parent);
    const builder = new ObjectBuilder(layout.shape, this.#reader, parent?.builder);
    const owner = { notes: undefined, depth: 0, ...parent, layout, builder, counts: new Map() };
    const [field] = layout.shape.fields;
    if (field) this.#field(field, json, owner);
    return this.#build(owner);
  }

  element(
    particle: ElementParticle,
    json: unknown,
    subject: IssueSubject | undefined,
    owner: OpenObject | undefined,
  ): ParsedValue {
    const reader = this.#reader;
    const { type: declared, label } = particle;
    if (particle.plan.marshaller) return { value: reader.xml(particle, json) };
    if (json === null) {
      if (!particle.nullable)
        throw new ValueError('unexpected-nil', 'the value is null, and the field cannot hold that');
      if (!particle.nillable)
        reader.reportInvalid('not-nillable', `the value is null, and ${label} is not nillable`, subject);
      return { value: null };
    }
    if (declared.kind === 'simple') return { value: reader.simple(declared, json, subject, particle.constraint) };
    const ref = entryOf(json, '$ref');
    if (ref !== undefined) return { value: this.#referred(particle, ref) };
    if (declared.kind === 'anyType') return { value: this.#untyped(particle, json, subject, owner) };
    if (declared.plan.unwrap) return { value: this.#nested(layoutOf(declared), json, owner) };
    const object = objectIn(json);
    const type = typeOfJson(this.#model, object, typesOf(particle), (one) => one === declared);
    const value = this.object(layoutOf(type), object, owner, { type, place: particle });
    return { value, type: type !== declared || Object.hasOwn(object, '$type') ? type.name : undefined };
  }

  #untyped(
    particle: ElementParticle,
    json: unknown,
    subject: IssueSubject | undefined,
    owner: OpenObject | undefined,
  ): unknown {
    const reader = this.#reader;
    if (typeof json === 'string') return reader.checkedText(json, subject);
    const label = entryOf(json, '$type');
    if (typeof label !== 'string' || particle.plan.asNode) return reader.xml(particle, json);
    const name = new TypedValue(label, undefined).type;
    const type = this.#model.namedType(name);
    if (type?.kind === 'simple') {
      const value = reader.simple(type, valueIn(json), subject);
      return value === REFUSED ? value : new TypedValue(name, value);
    }
    if (type?.kind !== 'complex' || type.plan.abstract)
      throw new ValueError('unknown-type', `the $type ${describeValue(label)} is not known`);
    return this.object(layoutOf(type), objectIn(json), owner, { type, place: undefined });
  }
}
