import type { AttributePlan, Class, ComplexTypePlan, TextPlan, TypeRef, WildcardPlan } from '../../plan/plan.js';
import { type QName, SERIALIZATION, sameName } from '../../xml/names.js';
import type { PlacedTexts } from '../placed-texts.js';
import type { AttributeTable } from '../read/fast/attributes.js';
import type { ContentState } from '../read/fast/content.js';
import type { AttributeIndex } from '../wide/attribute-index.js';
import { WIDE } from '../wide/width.js';
import type { FastBody } from '../write/fast/elements.js';
import { isAmbiguous } from './ambiguity.js';
import type { Model } from './model.js';
import { type ElementParticle, Group, type ParticleSite } from './particles.js';
import { type Field, Shape } from './shape.js';
import { constraintOf, type SimpleContent, type ValueConstraint } from './simple-content.js';

export interface Attribute {
  readonly name: QName;
  /** The text before its value, as ` name="`. It serves only an attribute in no namespace. */
  readonly opening: string;
  readonly required: boolean;
  readonly constraint: ValueConstraint | undefined;
  readonly assumed: string | undefined;
  readonly content: SimpleContent;
  readonly field: Field | undefined;
}

/** Whether the plan alone gives the attribute, in every element of its type. */
export function isConstant({ required, constraint, field }: Attribute): boolean {
  return required && constraint?.fixed === true && !field;
}

export interface TextContent {
  readonly content: SimpleContent;
  readonly field: Field | undefined;
  readonly nullable: boolean;
  readonly plan: TextPlan;
  readonly fixed: string | undefined;
  readonly assumed: string | undefined;
}

export interface Assumption {
  readonly field: Field;
  readonly content: SimpleContent;
  readonly text: string;
}

/** Everything inside an element of a complex type, what it inherits included. */
export interface Body {
  readonly shape: Shape;
  readonly attributes: readonly Attribute[];
  /** Set where there are very many. */
  readonly wideAttributes: AttributeIndex | undefined;
  readonly anyAttribute: { readonly wildcard: WildcardPlan; readonly field: Field | undefined } | undefined;
  readonly text: TextContent | undefined;
  readonly texts: PlacedTexts | undefined;
  readonly content: Group;
  /** The fields that it binds, which for an inline type are some of the enclosing object's. */
  readonly fields: readonly Field[];
  /** The fields that get a value even where their element is absent. */
  readonly assumed: readonly Assumption[];
  /** WCF's `Id` and `Ref`, where the type has both. */
  readonly sharing: readonly [Attribute, Attribute] | undefined;
  readonly hasWildcards: boolean;
  /** The first place that an element fits may turn out to be the wrong one. */
  readonly isAmbiguous: boolean;
  readonly mixed: boolean;
  /** The field that lists mixed content in order, and the shape of the list's objects. */
  readonly items: { readonly field: Field; readonly shape: Shape } | undefined;
  fast: FastBody | undefined;
  /** The fast path's tables, once it has read such an element. */
  start: ContentState | undefined;
  attributeTable: AttributeTable | undefined;
}

export class ComplexType {
  readonly kind = 'complex';
  readonly plan: ComplexTypePlan;
  /** What the plan calls it. */
  readonly ref: TypeRef;
  readonly className: string | undefined;
  readonly class: Class | undefined;
  readonly name: QName | undefined;
  readonly #model: Model;
  #body: Body | undefined;
  #subtypes: readonly ComplexType[] | undefined;

  /** @param host Where an inline type stands in the enclosing object. */
  constructor(plan: ComplexTypePlan, id: string | undefined, model: Model, host?: ParticleSite) {
    this.plan = plan;
    this.ref = id ?? plan;
    this.class = plan.class?.();
    this.className = id?.split('#')[0] ?? this.class?.name;
    this.name = plan.name === undefined ? undefined : model.names.resolve(plan.name);
    this.#model = model;
    if (host) this.#body = this.#compile(host);
  }

  get subtypes(): readonly ComplexType[] {
    this.#subtypes ??= (this.plan.subtypes ?? []).map((id) => this.#model.complexType(id));
    return this.#subtypes;
  }

  get body(): Body {
    this.#body ??= this.#compile({
      model: this.#model,
      shape: new Shape(this.plan, this.className, this.#model),
      repeats: false,
      certain: true,
    });
    return this.#body;
  }

  /** From the first base to this type. */
  #lineage(): ComplexTypePlan[] {
    const base = this.plan.extends;
    return [...(base === undefined ? [] : this.#model.complexType(base).#lineage()), this.plan];
  }

  #compile(at: ParticleSite): Body {
    const model = this.#model;
    const lineage = this.#lineage();
    const { anyAttribute, text, texts, mixed }: ComplexTypePlan = Object.assign({}, ...lineage);
    const { shape, repeats, certain } = at;
    const attributes = lineage
      .flatMap((plan) => plan.attributes ?? [])
      .map((plan) => model.feature('attributeOf')(plan, model, at));
    const itemsField = mixed && shape.field(mixed, { repeats: true, certain: false, label: 'mixed content' });
    const items = itemsField && { field: itemsField, shape: shape.nested(mixed) };
    const content = new Group(
      { sequence: lineage.flatMap((plan) => plan.content ?? []) },
      { model, shape: items?.shape ?? shape, repeats, certain: certain && !items, itemized: items !== undefined },
    );
    const Index = attributes.length > WIDE ? model.optionalFeature('AttributeIndex') : undefined;
    const body = {
      fast: undefined,
      fields: [] as Field[],
      shape,
      attributes,
      wideAttributes: Index && new Index(attributes),
      anyAttribute: anyAttribute && model.feature('anyAttributeOf')(anyAttribute, at),
      text: text && model.feature('textContentOf')(text, at),
      texts: texts && new (model.feature('PlacedTexts'))(texts, content, at),
      content,
      assumed: content.leaves.flatMap((leaf) =>
        leaf.kind === 'element' && mayAssume(leaf) ? model.feature('assumedIn')(leaf) : [],
      ),
      sharing: attributes.length > 1 ? model.feature('sharingOf')(attributes) : undefined,
      hasWildcards: content.leaves.some((leaf) => leaf.kind === 'any'),
      isAmbiguous: isAmbiguous(content),
      mixed: mixed !== undefined,
      items,
      start: undefined,
      attributeTable: undefined,
    };
    const holders = [...attributes, body.anyAttribute, body.text, items];
    const fields = [...holders.flatMap((holder) => holder?.field ?? []), ...(body.texts?.fields ?? [])];
    // A spread would give each body a hidden class of its own, which slows every look at one.
    body.fields = [...fields, ...(items ? [] : content.fields)];
    return body;
  }
}

export function sharingOf(attributes: readonly Attribute[]): Body['sharing'] {
  const [id, ref] = ['Id', 'Ref'].map((localName) =>
    attributes.find(({ name }) => sameName(name, { namespace: SERIALIZATION, localName })),
  );
  return id && ref && [id, ref];
}

function mayAssume({ inline, selections, plan }: ElementParticle): boolean {
  return (inline ?? selections ?? plan.assumed) !== undefined;
}

/** An inline element may be absent with all that is inside it. */
export function assumedIn(leaf: ElementParticle): readonly Assumption[] {
  const { inline, field, plan, selections } = leaf;
  if (selections) return selections.leaves.flatMap((one) => assumedIn(one as ElementParticle));
  if (!inline) {
    if (!field || plan.assumed === undefined) return [];
    const { type } = leaf;
    // An element with attributes may still give its field only its text.
    const content = type.kind === 'complex' && type.plan.unwrap ? type.body.text?.content : type;
    return content?.kind === 'simple' ? [{ field, content, text: plan.assumed }] : [];
  }
  const attributes = inline.body.attributes.flatMap(({ field, content, constraint, assumed }) => {
    const text = constraint?.text ?? assumed;
    return field && text !== undefined ? [{ field, content, text }] : [];
  });
  const { text } = inline.body;
  const own = text?.field && text.assumed !== undefined ? [{ ...text, field: text.field, text: text.assumed }] : [];
  return [...attributes, ...own, ...inline.body.assumed];
}

export function attributeOf(plan: AttributePlan, model: Model, at?: ParticleSite): Attribute {
  const name = model.names.resolve(plan.attribute);
  const required = plan.required === true;
  return {
    name,
    opening: ` ${name.localName}="`,
    required,
    constraint: constraintOf(plan),
    assumed: plan.assumed,
    content: model.simpleContent(plan.type, plan),
    field: at?.shape.field(plan, {
      repeats: at.repeats,
      grouped: at.repeats,
      certain: at.certain && required,
      label: `the attribute ${name.localName}`,
    }),
  };
}

export function anyAttributeOf(
  wildcard: NonNullable<ComplexTypePlan['anyAttribute']>,
  { shape }: ParticleSite,
): Body['anyAttribute'] {
  const use = { repeats: true, certain: false, label: 'any attribute' };
  return { wildcard, field: shape.field({ absent: 'undefined', ...wildcard }, use) };
}

export function textContentOf(plan: TextPlan, { model, shape, repeats, certain }: ParticleSite): TextContent {
  return {
    content: model.simpleContent(plan.type, plan),
    field: shape.field(plan, { repeats, grouped: repeats, certain, label: 'the text' }),
    nullable: plan.nullable === true,
    plan,
    fixed: plan.fixed,
    assumed: plan.assumed,
  };
}
