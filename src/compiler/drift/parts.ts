import type { Place } from '../../contract/source.js';
import { contentOf } from '../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration, SchemaType, ValueConstraint } from '../../contract/xsd/model.js';
import { clark, type QName } from '../../xml/names.js';
import { type Bounds, times } from '../link/draft.js';
import { type Branches, isGroup, type LayoutNode, layOut, within } from '../link/layout.js';

/** An element or an attribute, with all that its container says about it. */
export interface ContentPart extends Bounds {
  readonly kind: 'element' | 'attribute';
  readonly name: QName;
  readonly type: SchemaType;
  readonly nillable: boolean;
  readonly constraint: ValueConstraint | undefined;
  readonly place: Place | undefined;
  readonly branches: Branches;
  /** The local name of the element that this one is a substitute for. */
  readonly head?: string | undefined;
  /** It may stand anywhere among its siblings. */
  readonly unordered?: boolean;
}

const known = new WeakMap<ComplexType, readonly ContentPart[]>();

/** An element that stands by itself, as in a message's body. */
export function rootPart({ name, type, nillable, constraint, place }: ElementDeclaration): ContentPart {
  return { kind: 'element', name, type, nillable, constraint, place, min: 1, max: 1, branches: new Map() };
}

/** The attributes and then the child elements, each name once. */
export function contentParts(type: ComplexType): readonly ContentPart[] {
  const parts = known.get(type) ?? [...attributeParts(type), ...elementParts(type)];
  known.set(type, parts);
  return parts;
}

export function hasWildcard(type: ComplexType): boolean {
  const isOpen = (node: LayoutNode): boolean => (isGroup(node) ? node.children.some(isOpen) : node.kind === 'any');
  return layOut(contentOf(type)).some(isOpen);
}

export function labelOf({ kind, name }: ContentPart): string {
  return kind === 'element' ? `<${name.localName}>` : `the attribute ${name.localName}`;
}

function attributeParts({ attributes }: ComplexType): ContentPart[] {
  const usual = { kind: 'attribute', nillable: false, max: 1, branches: new Map(), unordered: true } as const;
  return attributes.map(({ name, type, constraint, place, required }) => ({
    ...usual,
    name,
    type,
    constraint,
    place,
    min: Number(required),
  }));
}

function elementParts(type: ComplexType): ContentPart[] {
  const nodes = layOut(contentOf(type));
  const parts = new Map<string, ContentPart>();
  const add = (node: LayoutNode, branches: Branches, unordered: boolean): void => {
    if (isGroup(node)) {
      const isFree = unordered || node.kind === 'all' || (node.kind === 'choice' && node.max > 1);
      for (const child of node.children) add(child, within(branches, node, child), isFree);
    } else if (node.kind === 'element' && !parts.has(clark(node.declaration.name))) {
      const { declaration, place, head } = node;
      const bounds = sum(nodes.map((each) => boundsOf(each, declaration.name)));
      parts.set(clark(declaration.name), {
        ...rootPart(declaration),
        ...bounds,
        place,
        branches,
        unordered,
        head: head?.name.localName,
      });
    }
  };
  for (const node of nodes) add(node, new Map(), false);
  return [...parts.values()];
}

/** How often an element of this name can occur in all. */
function boundsOf(node: LayoutNode, name: QName): Bounds {
  if (!isGroup(node)) {
    const isIt =
      node.kind === 'element' &&
      node.declaration.name.localName === name.localName &&
      node.declaration.name.namespace === name.namespace;
    return isIt ? node : { min: 0, max: 0 };
  }
  const inner = node.children.map((child) => boundsOf(child, name));
  const once =
    node.kind === 'choice' && inner.length > 0
      ? { min: Math.min(...inner.map(({ min }) => min)), max: Math.max(...inner.map(({ max }) => max)) }
      : sum(inner);
  return { min: times(node.min, once.min), max: times(node.max, once.max) };
}

function sum(all: readonly Bounds[]): Bounds {
  return all.reduce((a, b) => ({ min: a.min + b.min, max: a.max + b.max }), { min: 0, max: 0 });
}
