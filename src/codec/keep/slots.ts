import { ANY_SHAPE } from '../../xml/limits.js';
import { sameName } from '../../xml/names.js';
import { parseNode, XmlNode } from '../../xml/node.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { Attribute, Body } from '../model/complex-type.js';
import { keptOf } from '../model/kept-link.js';
import { admits, type ElementParticle, fieldsOf, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import type { SimpleContent } from '../model/simple-content.js';
import { dataAttributes } from '../read/attributes.js';
import { type Container, type ElementPart, isLayout, isNil, type Part, textIn } from './parts.js';
import { asRead } from './tag-writer.js';
import { keyOfValue, valueOfText } from './value-keys.js';

/** One place in the kept XML that gave a field a value. */
export interface Slot {
  readonly field: Field;
  readonly part: Part;
  /** The value was the whole part, or only the text or an attribute of that element. */
  readonly holds: 'part' | 'text' | Attribute;
  /** The innermost part that repeats, if the slot is in one. */
  repeated?: Part;
  /** The part that repeats has no other slot, so it comes, goes and moves with the value. */
  movable?: boolean;
}

/** The slots of one object, in the order of the document. */
export class Slots {
  readonly byField: Map<Field, Slot[]> = new Map();
  readonly #all: Slot[] = [];
  readonly #inside = new Map<Part, readonly Slot[]>();

  constructor(root: Container) {
    this.#collect(root);
    for (const slot of this.#all) {
      if (!this.byField.get(slot.field)?.push(slot)) this.byField.set(slot.field, [slot]);
    }
  }

  /** The slots in a part, at any depth. */
  inside(part: Part): readonly Slot[] {
    return this.#inside.get(part) ?? [];
  }

  find(part: Part, holds: Slot['holds']): Slot | undefined {
    return this.inside(part).find((slot) => slot.part === part && slot.holds === holds);
  }

  #collect(container: Container): void {
    const start = this.#all.length;
    const body = container.kind === 'element' ? container.body : undefined;
    if (container.kind === 'element' && body) this.#collectOwn(container, body);
    for (const part of container.parts) {
      const field = fieldOf(part, body);
      if (field) {
        const slot: Slot = { field, part, holds: 'part' };
        this.#all.push(slot);
        this.#inside.set(part, [slot]);
      } else if (isFlattened(part)) this.#collect(part);
      // In mixed content each element makes an object of its own, so nothing repeats within one.
      const isItemized = container.kind === 'group' && !container.particle;
      const repeats = body?.items ? field !== undefined : !isItemized && (part.particle?.max ?? 1) > 1;
      if (repeats) this.#noteRepetition(part);
    }
    this.#inside.set(container, this.#all.slice(start));
  }

  #collectOwn(part: ElementPart, { attributes, text }: Body): void {
    for (const attribute of attributes) {
      const { field } = attribute;
      if (field && attributeText(part, attribute) !== undefined) this.#all.push({ field, part, holds: attribute });
    }
    if (text?.field) this.#all.push({ field: text.field, part, holds: 'text' });
  }

  #noteRepetition(part: Part): void {
    const slots = this.inside(part);
    const { particle } = part;
    const isAlone = slots.length === 1 && (!particle || particle.kind === 'choice' || fieldsOf(particle).length === 1);
    for (const slot of slots) {
      if (slot.repeated) continue;
      slot.repeated = part;
      slot.movable = isAlone;
    }
  }
}

/** The field that holds a whole part. In mixed content, one field lists all the objects and the texts. */
function fieldOf(part: Part, around: Body | undefined): Field | undefined {
  if (!around?.items) return part.particle?.field;
  const isItem = part.kind === 'group' || (part.kind === 'text' && textIn(part) !== '');
  return isItem ? around.items.field : undefined;
}

/** Whether what is inside a part binds to the object around it. */
export function isFlattened(part: Part): part is Container & { readonly particle: Particle } {
  const { particle } = part;
  if (!particle || particle.field) return false;
  return part.kind === 'group' || (particle.kind === 'element' && particle.inline !== undefined);
}

/** Whether a part has content that no field holds, and that the binding would not write itself. */
export function hasUnbound(part: Part): boolean {
  if (part.kind === 'text') return !isLayout(part);
  if (part.kind === 'group') return part.parts.some(isUnbound);
  const { body } = part;
  const isBound = (given: XmlNode['attributes'][number]): boolean => {
    const attribute = body?.attributes.find(({ name }) => sameName(name, given));
    if (attribute) return attribute.field !== undefined || attribute.constraint?.fixed === true;
    return body?.anyAttribute?.field !== undefined && admits(body.anyAttribute.wildcard, given.namespace);
  };
  const bindsText = !body || body.text?.field !== undefined || body.text?.fixed !== undefined || body.items;
  return (
    !dataAttributes(part.tag).every(isBound) ||
    part.parts.some((inner) => !(inner.kind === 'text' && bindsText) && isUnbound(inner))
  );
}

function isUnbound(part: Part): boolean {
  const { particle } = part;
  if (particle?.field || (part.kind === 'group' && !particle)) return false;
  if (part.kind === 'text' || isFlattened(part)) return hasUnbound(part);
  return !(particle?.kind === 'element' && particle.constraint?.fixed);
}

/** What an attribute's field was read from, which may be its default. */
export function attributeText(part: ElementPart, { name, constraint, assumed }: Attribute): string | undefined {
  return part.tag.attributes.find((given) => sameName(given, name))?.value ?? constraint?.text ?? assumed;
}

/** How a slot's value is spelled, if it is a simple one. */
export function contentOf({ part, holds }: Slot): SimpleContent | undefined {
  if (typeof holds === 'object') return holds.content;
  if (part.kind !== 'element') return undefined;
  if (holds === 'text') return part.body?.text?.content;
  const { particle } = part;
  if (particle?.kind !== 'element' || particle.plan.marshaller) return undefined;
  const { type } = particle;
  if (type.kind === 'complex') return type.plan.unwrap && type.body.text?.field ? type.body.text.content : undefined;
  return type.kind === 'simple' ? type : undefined;
}

/** The key of the value that a slot gave. It equals `keyOf` for a value  that has not changed since. */
export function keyAsRead(slot: Slot, planScope: NamespaceScope): unknown {
  const { part, holds } = slot;
  if (part.kind === 'text') return textIn(part);
  if (part.kind === 'group') return part;
  if (part.lost) return part.lost === 'refused' ? undefined : part;
  if (typeof holds !== 'object' && isNil(part) && !(holds === 'part' && part.body)) return null;
  const content = contentOf(slot);
  if (!content) return holdsNode(part) ? `\0${parseNode(asRead(part, NamespaceScope.root), ANY_SHAPE)}` : part;
  const given =
    typeof holds === 'object' ? part.tag.attributes.find((one) => sameName(one, holds.name))?.value : textIn(part);
  const supplied =
    typeof holds === 'object'
      ? given === undefined && attributeText(part, holds)
      : given === '' && ((part.particle as ElementParticle | undefined)?.constraint?.text ?? part.body?.text?.assumed);
  const value = supplied
    ? valueOfText(content, supplied, planScope)
    : valueOfText(content, given ?? '', part.tag.scope);
  return keyOfValue(content, value);
}

export function keyOf(slot: Slot, value: unknown): unknown {
  const content = contentOf(slot);
  if (content) return keyOfValue(content, value);
  if (!(value instanceof XmlNode)) return keptOf(value)?.part ?? value;
  try {
    return `\0${value}`;
  } catch {
    return value;
  }
}

function holdsNode({ particle, body }: ElementPart): boolean {
  if (particle?.kind === 'any') return body === undefined;
  return particle?.type.kind === 'anyType' && !particle.plan.marshaller;
}
