import type { WildcardPlan } from '../../plan/plan.js';
import { memoize } from '../memoize.js';
import type { Assumption, Body, ComplexType } from '../model/complex-type.js';
import { type ElementParticle, Group, type Particle } from '../model/particles.js';
import type { Field, Shape } from '../model/shape.js';
import type { SimpleContent, ValueConstraint } from '../model/simple-content.js';

/** An attribute or a text. */
export interface SimpleSource {
  readonly kind: 'simple';
  readonly content: SimpleContent;
  readonly constraint?: ValueConstraint | undefined;
  readonly nullable?: boolean;
}

/** What a field's values are in the XML, for a field that holds no elements. */
export type ValueSource =
  | SimpleSource
  | { readonly kind: 'attributes'; readonly wildcard: WildcardPlan }
  | { readonly kind: 'group' | 'mixed'; readonly layout: Layout };

/** One kind of object, seen from its fields. The model sees it from the XML. */
export class Layout {
  readonly shape: Shape;
  /** Unset for an item of mixed content, which has just one of the elements. */
  readonly content: Group | undefined;
  readonly sources: Map<Field, ValueSource> = new Map();
  /** The elements that have no object, by their paths. */
  readonly inlines: Map<string, ElementParticle> = new Map();
  /** The fields that get a value where the JSON has none. */
  readonly defaults: Assumption[] = [];

  constructor(shape: Shape, content: Group | undefined) {
    this.shape = shape;
    this.content = content;
  }

  addBody(body: Body, path = ''): this {
    const { attributes, anyAttribute, text, texts, items } = body;
    for (const { field, content, constraint, assumed } of attributes) {
      this.#add(field, { kind: 'simple', content, constraint });
      const fallback = constraint?.text ?? assumed;
      if (field && fallback !== undefined && path === '') this.defaults.push({ field, content, text: fallback });
    }
    if (path === '') this.defaults.push(...body.assumed);
    if (anyAttribute) this.#add(anyAttribute.field, { kind: 'attributes', wildcard: anyAttribute.wildcard });
    if (text) this.#add(text.field, { kind: 'simple', content: text.content, nullable: text.nullable });
    for (const { field, content } of texts?.texts ?? []) this.#add(field, { kind: 'simple', content });
    if (!items) return this.#addChildren(body.content, path);
    this.#add(items.field, {
      kind: 'mixed',
      layout: new Layout(items.shape, undefined).#addChildren(body.content, ''),
    });
    return this;
  }

  #addChildren({ children }: Group, path: string): this {
    for (const child of children) this.#addParticle(child, path);
    return this;
  }

  #addParticle(particle: Particle, path: string): void {
    if (particle instanceof Group) {
      const { field, shape } = particle;
      if (shape) this.#add(field, { kind: 'group', layout: new Layout(shape, particle).#addChildren(particle, '') });
      else this.#addChildren(particle, path);
    } else if (particle.kind === 'element' && particle.selections) this.#addChildren(particle.selections, path);
    else if (particle.kind === 'element' && particle.inline) {
      let own = `${path}/${particle.name.localName}${particle.selector}`;
      while (this.inlines.has(own)) own += "'";
      this.inlines.set(own, particle);
      this.addBody(particle.inline.body, own);
    }
  }

  #add(field: Field | undefined, source: ValueSource): void {
    if (field && !this.sources.has(field)) this.sources.set(field, source);
  }
}

const layouts = new WeakMap<ComplexType, Layout>();

export function layoutOf(type: ComplexType): Layout {
  const { body } = type;
  const layout = layouts.get(type) ?? new Layout(body.shape, body.items ? undefined : body.content).addBody(body);
  layouts.set(type, layout);
  return layout;
}

/** An object's own fields by their keys in JSON. A private field loses its `#`, where that name is free. */
export const fieldsByKey: (shape: Shape) => ReadonlyMap<string, Field> = /* @__PURE__ */ memoize(
  (shape) => new Map(shape.own.map((field) => [keyOf(shape, field), field])),
);

/** As `fieldsByKey`, without those of a wide shape that an object plainly lacks. */
export function fieldsHeldBy(shape: Shape, object: object): Iterable<readonly [string, Field]> {
  return shape.wide?.heldBy(object).map((field) => [keyOf(shape, field), field] as const) ?? fieldsByKey(shape);
}

function keyOf({ keys }: Shape, { name }: Field): string {
  return name.startsWith('#') && keys.get(name.slice(1)) !== 'bound' ? name.slice(1) : name;
}

/** The members that are not bound, and have one value in every object of the shape. */
export function constantsOf({ plan, keys }: Shape): [string, string | number | boolean][] {
  return Object.entries({ ...plan.literals, ...plan.discriminants }).filter(([key]) => keys.get(key) !== 'bound');
}

export function isKnownKey(shape: Shape, key: string): boolean {
  return fieldsByKey(shape).has(key) || constantsOf(shape).some(([name]) => name === key);
}
