import type { Place } from '../../contract/source.js';
import { contentOf, textTypeOf } from '../../contract/xsd/derivation.js';
import type { SchemaType } from '../../contract/xsd/model.js';
import { clark } from '../../xml/names.js';
import { isGroup, type LayoutNode, layOut } from '../link/layout.js';

/** A place inside an element that a field can be bound to. */
export interface BindingSlot {
  readonly kind: 'element' | 'attribute' | 'text';
  /** The local name, which is `''` for the text. */
  readonly name: string;
  readonly type: SchemaType;
  readonly repeats: boolean;
  readonly required: boolean;
  readonly place: Place | undefined;
  /** The elements around it that would have no object. */
  readonly path: readonly string[];
  /** One of those may repeat, so a single field assumes that it does not. */
  readonly isAssumed?: boolean;
}

const DEEPEST_PATH = 2;
const known = new WeakMap<SchemaType, readonly BindingSlot[]>();
const knownInside = new WeakMap<BindingSlot, readonly BindingSlot[]>();

/** The attributes, the child elements and the text of a type. */
export function slotsOf(type: SchemaType): readonly BindingSlot[] {
  const slots = known.get(type) ?? [...attributesOf(type), ...elementsOf(type), ...textOf(type)];
  known.set(type, slots);
  return slots;
}

/** What lies inside an element, for a class that is flatter than the XML. */
export function slotsInside(outer: BindingSlot): readonly BindingSlot[] {
  const slots = knownInside.get(outer) ?? findInside(outer);
  knownInside.set(outer, slots);
  return slots;
}

function findInside(outer: BindingSlot): BindingSlot[] {
  const { kind, type, repeats, path } = outer;
  if (kind !== 'element' || type.kind !== 'complex' || itemOf(type)) return [];
  if (path.length === DEEPEST_PATH || (repeats && path.length > 0)) return [];
  const inner = slotsOf(type).map((slot) => ({ ...slot, path: [...path, outer.name], isAssumed: repeats }));
  return repeats ? inner : [...inner, ...inner.flatMap(findInside)];
}

/** The slot at a path that the user has written, whose steps may have positions and tests. */
export function slotAt(type: SchemaType, path: string): BindingSlot | undefined {
  const steps = stepsOf(path);
  let slot: BindingSlot | undefined;
  for (const step of steps) {
    const bare = step.replace(/\[.*/s, '');
    slot = slotsOf(slot?.type ?? type).find((one) => pathTo(one) === bare);
    if (!slot) return undefined;
  }
  const last = steps.at(-1) ?? '';
  return slot && { ...slot, name: slot.kind === 'element' ? last : slot.name, path: steps.slice(0, -1) };
}

/** The item of a wrapper type: the one repeating element that is all its content. */
export function itemOf(type: SchemaType): BindingSlot | undefined {
  const [only, other] = slotsOf(type).filter(({ kind }) => kind !== 'attribute');
  return only?.repeats && !other ? only : undefined;
}

/** As in XPath: `address/@type`. */
export function pathTo({ kind, name, path }: Pick<BindingSlot, 'kind' | 'name' | 'path'>): string {
  const lastStep = { element: name, attribute: `@${name}`, text: 'text()' }[kind];
  return [...path, lastStep].join('/');
}

export function labelOf(slot: BindingSlot): string {
  if (slot.path.length > 0) return pathTo(slot);
  return { element: `<${slot.name}>`, attribute: `the attribute ${slot.name}`, text: 'the text' }[slot.kind];
}

function attributesOf(type: SchemaType): BindingSlot[] {
  return (type.kind === 'complex' ? type.attributes : []).map(({ name, type, required, constraint, place }) => ({
    kind: 'attribute',
    name: name.localName,
    type,
    repeats: false,
    required: required && !constraint,
    place,
    path: [],
  }));
}

function elementsOf(type: SchemaType): BindingSlot[] {
  const slots = new Map<string, BindingSlot>();
  const add = (node: LayoutNode, inRepeating: boolean, inRequired: boolean): void => {
    const repeats = inRepeating || node.max > 1;
    const required = inRequired && node.min > 0;
    if (isGroup(node)) for (const child of node.children) add(child, repeats, required && node.kind !== 'choice');
    if (node.kind !== 'element') return;
    for (const { name, type } of [node.declaration, ...(node.head ? [node.head] : [])]) {
      if (slots.has(clark(name))) continue;
      slots.set(clark(name), {
        kind: 'element',
        name: name.localName,
        type,
        repeats,
        required,
        place: node.place,
        path: [],
      });
    }
  };
  for (const node of type.kind === 'complex' ? layOut(contentOf(type)) : []) add(node, false, true);
  return [...slots.values()];
}

function textOf(owner: SchemaType): BindingSlot[] {
  const type = textTypeOf(owner);
  return type ? [{ kind: 'text', name: '', type, repeats: false, required: true, place: owner.place, path: [] }] : [];
}

/** A slash inside a test does not end a step. */
export function stepsOf(path: string): string[] {
  return path.match(/(?:[^/[]|\[(?:'[^']*'|"[^"]*"|[^\]'"])*\])+/g) ?? [];
}
