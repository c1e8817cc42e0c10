import { DEFAULT_DEPTH, pastLimit } from '../../xml/limits.js';
import { clark, type QName } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { withUsedDeclarations } from '../../xml/used-declarations.js';
import { writeNode } from '../../xml/write-node.js';
import { RootElement, TypedValue } from '../any-values.js';
import { type BindingIssue, createIssue, type IssueSubject, usageError } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';
import type { Container } from '../keep/parts.js';
import type { ComplexType } from '../model/complex-type.js';
import { keptOf } from '../model/kept-link.js';
import { typesOfInstance } from '../model/look-ups.js';
import type { Model } from '../model/model.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import { type Field, runHook, type Shape } from '../model/shape.js';
import { strayText } from '../read/stray-text.js';
import type { Root, Roots } from '../roots.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { actualType } from '../write/actual-type.js';
import { elementFor } from '../write/bound-wildcard.js';
import { isLeftOut } from '../write/content.js';
import { preferred, rankField } from '../write/ranking.js';
import { checkKeys, isData } from '../write/unbound-keys.js';
import { Writer } from '../write/writer.js';
import { isObject, type JsonObject, type JsonValue, pointerTo, type Steps, type ToJsonOptions } from './format.js';
import { keptXml, labelledParts } from './kept-xml.js';
import { elementLabel, fullName, typeLabel } from './labels.js';
import { constantsOf, fieldsHeldBy, type Layout, layoutOf } from './layout.js';
import { attributeToJson, noteOf, rootNotes } from './origin.js';
import { simpleToJson } from './simple-values.js';

/** The JSON object that is being made. An array for a wrapper element has none, and shares that of its owner. */
interface JsonTarget {
  readonly object: object;
  /** How many steps lead to it. */
  readonly depth: number;
  readonly notes: JsonObject;
}

/** An object or a wrapper's array, while its fields are converted. */
interface ConvertedObject {
  readonly layout: Layout;
  /** The object under which the origins of its values are stored. */
  readonly source: unknown;
  readonly target: JsonTarget | undefined;
}

/**
 * Turns objects into JSON by their plan. It does not validate: whatever reading has let into a field can be shown. It
 * is a `Writer` so that subtypes are chosen, and stray keys are reported, as they are for XML.
 */
export class JsonWriter extends Writer {
  readonly #roots: Roots;
  readonly #options: ToJsonOptions;
  readonly #steps: Steps = [];
  #nesting = 0;
  /** The enclosing objects and the shared ones, with the `$id` of those that have one. */
  readonly #shown = new Map<unknown, number | undefined>();
  #lastId = 0;
  /** The parts of the kept XML that an enclosing object has taken along. */
  #parts: ReadonlyMap<Container, string> | undefined;

  constructor(model: Model, roots: Roots, options: ToJsonOptions) {
    super(model, options);
    this.#roots = roots;
    this.#options = options;
  }

  override issue(code: IssueCode, reason: string, subject: IssueSubject | undefined): BindingIssue {
    return createIssue(code, reason, subject, { path: pointerTo(this.#steps) });
  }

  document(value: unknown): JsonObject {
    if (!isObject(value)) throw usageError(`expected an object of a bound class, and got ${describeValue(value)}`);
    const { element } = this.#options;
    const types = typesOfInstance(this.model, value);
    const needsElement = element !== undefined || types.length === 0 || this.#roots.wasRead(value);
    const root = needsElement ? this.#roots.forWriting(value, element) : undefined;
    return this.#attempt(undefined, () => {
      if (!root) return this.#top(likeliest(types, value), value, {});
      const declared = root.particle.type;
      const $element = clark(root.particle.name);
      if (value instanceof RootElement || declared.kind !== 'complex' || root.particle.plan.marshaller)
        return this.#wrapped($element, root);
      const origin = root.origin ?? keptOf(value)?.originOf(value);
      const type = actualType(this, root.particle, declared, value, origin);
      const own = type.class ? this.#roots.elementsOf(type.class.prototype) : [];
      const isImplied = own.length === 1 && own[0] === root.particle;
      return this.#top(type, value, isImplied ? {} : { $element }, root);
    });
  }

  /** Converts a root whose value has no fields of its own. */
  #wrapped($element: string, root: Root): JsonObject {
    const $value = this.#element(root.particle, root.value, root.origin, undefined);
    const note = root.origin && noteOf(this.model, root.origin, $value, root.particle);
    const $origin = { ...rootNotes(root), ...(note && { values: { $value: note } }) };
    const hasOrigin = this.#options.origin !== false && Object.keys($origin).length > 0;
    return { $element, $value, ...(hasOrigin && { $origin }) };
  }

  /** The reader may be given a base class, so a subclass always says what it is. */
  #top(type: ComplexType, value: object, marks: JsonObject, root?: Root): JsonObject {
    const { model } = this;
    const hasRivals =
      type.class && (model.typesOf(type.class).length > 1 || typesOfInstance(model, type.class.prototype).length > 0);
    const isNamed = hasRivals || root?.origin?.type || (root && root.particle.type !== type);
    const json = this.#instance(type, value, undefined, rootNotes(root ?? {}));
    return { ...marks, ...(isNamed && { $type: typeLabel(model, type) }), ...json };
  }

  /** An object is given once if it contains itself, or if its XML would name it by an id. */
  #instance(type: ComplexType, object: unknown, parent: JsonTarget | undefined, origin?: JsonObject): JsonObject {
    const shown = this.#shown;
    if (shown.has(object)) {
      const id = shown.get(object) ?? ++this.#lastId;
      shown.set(object, id);
      return { $ref: id };
    }
    const hasId = isObject(object) && type.body.sharing?.[0].field?.get(object) !== undefined;
    shown.set(object, hasId ? ++this.#lastId : undefined);
    const json = this.#object(layoutOf(type), object, parent, origin);
    const $id = shown.get(object);
    if (!hasId) shown.delete(object);
    return $id === undefined ? json : { $id, ...json };
  }

  #object(layout: Layout, object: unknown, parent: JsonTarget | undefined, origin: JsonObject = {}): JsonObject {
    if (!isObject(object)) throw new ValueError('wrong-type', `expected an object, and got ${describeValue(object)}`);
    if (++this.#nesting > (this.#options.maxDepth ?? DEFAULT_DEPTH)) {
      const reason = pastLimit(`objects nest more than ${this.#nesting - 1} deep`, 'maxDepth');
      throw new ValueError('limit-exceeded', reason);
    }
    const outerParts = this.#parts;
    const hasOrigin = this.#options.origin !== false;
    if (hasOrigin) Object.assign(origin, this.#kept(object, layout.shape));
    const target: JsonTarget = { object, depth: this.#steps.length, notes: {} };
    const owner = { layout, source: keptOf(object)?.object ?? object, target };
    const json = this.#fields(layout.shape, object, owner, parent?.object);
    const empty = layout.shape.emptyElements?.get(object);
    for (const [path, element] of empty ? layout.inlines : []) {
      const kind = empty?.get(element);
      if (kind) origin.elements = { ...(origin.elements as JsonObject), [path]: kind };
    }
    const text = strayText(object);
    if (text !== undefined) origin.text = text;
    if (Object.keys(target.notes).length > 0) origin.values = target.notes;
    if (hasOrigin && Object.keys(origin).length > 0) json.$origin = origin;
    this.#parts = outerParts;
    this.#nesting--;
    return json;
  }

  #kept(object: object, shape: Shape): JsonObject {
    const kept = keptOf(object);
    if (!kept) return {};
    const part = this.#parts?.get(kept.part);
    if (part !== undefined) return { part };
    if (!kept.element) {
      this.warn(
        'dropped-content',
        'the kept XML belongs to an enclosing object, and is left out; convert that object instead',
        shape,
      );
      return {};
    }
    const xml = keptXml(kept);
    this.#parts = labelledParts(kept.part, xml);
    return { xml };
  }

  /** Converts the fields of an object, or of one that is embedded in it. */
  #fields(shape: Shape, object: object, owner: ConvertedObject, parent: object | undefined): JsonObject {
    this.#attempt(shape, () => runHook(shape.plan.beforeWrite, object, parent));
    checkKeys(this, shape, object);
    const json: JsonObject = Object.fromEntries(constantsOf(shape));
    for (const [key, field] of fieldsHeldBy(shape, object)) {
      this.#steps.push(key);
      const value = this.#attempt(field, () => this.#field(field, object, owner));
      if (value !== undefined) json[key] = value;
      this.#steps.pop();
    }
    return json;
  }

  #field(field: Field, object: unknown, owner: ConvertedObject): JsonValue | undefined {
    const { collection, refers } = field.plan;
    let value = field.get(object);
    if (collection) value = this.model.feature('fromCollection')(collection, value);
    if (refers) value = this.references.idOf(field, value);
    if (value === undefined || (value === null && (field.repeats || field.absent === 'null'))) return value;
    if (field.embedded) {
      if (!isObject(value)) throw new ValueError('wrong-type', `expected an object, and got ${describeValue(value)}`);
      return this.#fields(field.embedded, value, owner, object as object);
    }
    if (!field.repeats) return this.#item(field, value, 0, owner);
    if (!Array.isArray(value)) throw new ValueError('wrong-type', `expected an array, and got ${describeValue(value)}`);
    return Array.from(value, (item, index) => {
      this.#steps.push(index);
      // Lenient reading leaves a gap for an item that it refused, and null would say that it was nil.
      const json = item === undefined ? {} : this.#item(field, item, index, owner);
      this.#steps.pop();
      return item === undefined ? { $missing: true } : json;
    });
  }

  #item(field: Field, value: unknown, index: number, { layout, source, target }: ConvertedObject): JsonValue {
    const origin = field.origins?.recall(source, index, value) ?? keptOf(value)?.originOf(value);
    const { leaf, isStated } = leafFor(field, value, origin);
    if (leaf?.kind === 'any' && leaf.plan.objects && !(value instanceof XmlNode)) {
      const root = elementFor(leaf, value, origin);
      return withElement(clark(root.particle.name), this.#element(root.particle, root.value, root.origin, target));
    }
    const element = leaf?.kind === 'element' ? leaf : undefined;
    const json = leaf ? this.#leaf(leaf, value, origin, target) : this.#loose(field, value, layout, target);
    const isLeftOutAnyway = element && Array.isArray(value) && isLeftOut(element, field, value, false);
    const note = origin && !isLeftOutAnyway ? noteOf(this.model, origin, json, element) : undefined;
    if (note && target) target.notes[this.#steps.slice(target.depth).join('/')] = note;
    return element && isStated ? withElement(elementLabel(element, field.leaves), json) : json;
  }

  /** Converts a value that is not an element: an attribute, a text, a group or an item of mixed content. */
  #loose(field: Field, value: unknown, layout: Layout, target: JsonTarget | undefined): JsonValue {
    const source = layout.sources.get(field);
    if (source?.kind === 'simple') return value === null ? null : simpleToJson(source.content, value);
    if (!source || source.kind === 'attributes') return attributeToJson(value);
    return source.kind === 'mixed' && typeof value === 'string' ? value : this.#nested(source.layout, value, target);
  }

  #nested(layout: Layout, value: unknown, target: JsonTarget | undefined): JsonValue {
    if (!layout.shape.unwrap) return this.#object(layout, value, target);
    const [field] = layout.shape.fields;
    return (field && this.#field(field, value, { layout, source: value, target })) ?? null;
  }

  #leaf(leaf: Leaf, value: unknown, origin: Origin | undefined, target: JsonTarget | undefined): JsonValue {
    if (leaf.kind === 'element') return this.#element(leaf, value, origin, target);
    if (value instanceof XmlNode) return { $xml: writeNode(withUsedDeclarations(value)) };
    throw new ValueError('wrong-type', `expected an XmlNode, and got ${describeValue(value)}`);
  }

  #element(
    particle: ElementParticle,
    value: unknown,
    origin: Origin | undefined,
    target: JsonTarget | undefined,
  ): JsonValue {
    const { type } = particle;
    if (particle.plan.marshaller) return { $xml: this.model.feature('writeCustom')(this, particle, value) };
    if (value === null) return null;
    if (type.kind === 'simple') return simpleToJson(type, value);
    if (type.kind === 'anyType') return this.#untyped(value, target);
    const actual = actualType(this, particle, type, value, origin);
    if (actual.plan.unwrap) return this.#nested(layoutOf(actual), value, target);
    const json = this.#instance(actual, value, target);
    return actual !== type || origin?.type ? { $type: typeLabel(this.model, actual), ...json } : json;
  }

  #untyped(value: unknown, target: JsonTarget | undefined): JsonValue {
    if (typeof value === 'string') return value;
    if (value instanceof XmlNode) return { $xml: writeNode(withUsedDeclarations(value)) };
    if (value instanceof TypedValue) {
      const type = this.model.namedType(value.type);
      if (type?.kind !== 'simple')
        throw new ValueError('unknown-type', `${clark(value.type)} is not a known simple type`);
      return { $type: fullName(value.type), $value: simpleToJson(type, value.value) };
    }
    const types = isObject(value) ? typesOfInstance(this.model, value) : [];
    const type = types.find(({ name, plan }) => name && !plan.abstract);
    if (type) return { $type: fullName(type.name as QName), ...this.#instance(type, value, target) };
    const expected = 'an XmlNode, a TypedValue, a string or an instance of a class that is bound to a named type';
    throw new ValueError('wrong-type', `expected ${expected}, and got ${describeValue(value)}`);
  }

  /** Gives its place to whatever a value, or the user's code, throws. */
  #attempt<T>(subject: IssueSubject | undefined, action: () => T): T {
    try {
      return action();
    } catch (error) {
      return this.failWith(error, subject, undefined, 'getting the value') as never;
    }
  }
}

function withElement($element: string, json: JsonValue): JsonObject {
  return isObject(json) ? { $element, ...json } : { $element, $value: json };
}

/** The element or the wildcard of a value. A guess is not written as `$element`, so that writing still warns of it. */
function leafFor(
  field: Field,
  value: unknown,
  origin: Origin | undefined,
): { leaf?: Leaf | undefined; isStated: boolean } {
  if (!field.isShared) return { leaf: field.leaves[0], isStated: false };
  const ranking = rankField(field, value, origin);
  const leaf = preferred(ranking)[0]?.leaf;
  if (!leaf) throw new ValueError('wrong-type', `${describeValue(value)} cannot be ${field.labels.join(' or ')}`);
  return { leaf, isStated: new Set(ranking.tied.map((one) => one.leaf)).size < field.leaves.length };
}

/** Of the types that share a class, the one that binds most of an object's values, and then the one that read it. */
function likeliest(types: readonly ComplexType[], object: object): ComplexType {
  if (types.length === 1) return types[0] as ComplexType;
  const evidence = types.map((type) => {
    const values = type.body.shape.own.map((field) => ({ field, value: peek(field, object) }));
    const held = values.filter(({ value }) => isData(value));
    const read = values.filter(({ field, value }) =>
      field.origins?.recall(object, 0, field.repeats && Array.isArray(value) ? value[0] : value),
    );
    return { type, held: held.length, read: read.length, lacking: values.length - held.length };
  });
  evidence.sort((a, b) => b.held - a.held || b.read - a.read || a.lacking - b.lacking);
  return (evidence[0] as { type: ComplexType }).type;
}

/** A getter that throws is reported when its value is wanted. */
function peek(field: Field, object: object): unknown {
  try {
    return field.get(object);
  } catch {
    return undefined;
  }
}
