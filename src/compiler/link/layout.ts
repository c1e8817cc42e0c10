// Normalizes a content model, so that models which accept the same elements tend to get the same fields. It works
// bottom-up: a substitution group becomes a choice, plain nested sequences and choices are flattened, and a group of
// one child is replaced by that child with the bounds multiplied, unless that would allow other counts.

import type { Place } from '../../contract/source.js';
import type { ElementDeclaration, ModelGroup, Particle, Wildcard } from '../../contract/xsd/model.js';
import { type Bounds, times } from './draft.js';

/** A content model in its simplest equal form, with substitution groups spelled out as choices. */
export type LayoutNode = LayoutLeaf | GroupNode;
export type LayoutLeaf = ElementNode | AnyNode;

interface Located extends Bounds {
  readonly place: Place | undefined;
  readonly documentation: string | undefined;
}

export interface ElementNode extends Located {
  readonly kind: 'element';
  readonly declaration: ElementDeclaration;
  /** The element that the schema names here, where this one is its substitute. */
  readonly head?: ElementDeclaration;
}

export interface AnyNode extends Located {
  readonly kind: 'any';
  readonly wildcard: Wildcard;
}

export interface GroupNode extends Located {
  readonly kind: ModelGroup['kind'];
  /** The name of its `xs:group`, or of its substitution group's head. */
  readonly name: string | undefined;
  readonly children: readonly LayoutNode[];
  /** Each occurrence is an object of the user's, in a contract that their classes imply. */
  readonly makesObjects?: boolean;
}

export function isGroup(node: LayoutNode): node is GroupNode {
  return 'children' in node;
}

export function leavesOf(nodes: readonly LayoutNode[]): LayoutLeaf[] {
  return nodes.flatMap((node) => (isGroup(node) ? leavesOf(node.children) : node));
}

export function isEmptiable(node: LayoutNode): boolean {
  if (node.min === 0 || !isGroup(node)) return node.min === 0;
  return node.kind === 'choice' ? node.children.some(isEmptiable) : node.children.every(isEmptiable);
}

/** The particles as one sequence. Each call gives new nodes, so that a node stands for one place. */
export function layOut(particles: readonly (Particle | undefined)[]): LayoutNode[] {
  return sequenceOf(particles.flatMap((particle) => (particle && nodeOf(particle)) ?? []));
}

/** Returns undefined for a particle that matches only empty content. */
function nodeOf({ min, max, term, place, documentation }: Particle): LayoutNode | undefined {
  const located = { min, max, place, documentation };
  if (term.kind === 'wildcard') return { kind: 'any', wildcard: term, ...located };
  if (term.kind === 'element') {
    const own = { kind: 'element', declaration: term, place: place ?? term.place, documentation, min, max } as const;
    if (!term.abstract && term.substitutes.length === 0) return own;
    const members: ElementNode[] = term.abstract ? [] : [{ ...own, min: 1, max: 1 }];
    for (const declaration of term.substitutes)
      members.push({
        kind: 'element',
        declaration,
        head: term,
        place: own.place,
        documentation: undefined,
        min: 1,
        max: 1,
      });
    return simplify({ kind: 'choice', name: term.name.localName, children: members, ...located });
  }
  const children = term.particles.map(nodeOf);
  const present = children.filter((child) => child !== undefined);
  const group = { kind: term.kind, name: term.name?.localName, ...located };
  if (term.makesObjects) return { ...group, makesObjects: true, children: present };
  if (term.kind !== 'choice')
    return simplify({ ...group, children: term.kind === 'all' ? present : sequenceOf(present) });
  return simplify(choiceOf({ ...group, min: present.length < children.length ? 0 : min, children: present }));
}

function sequenceOf(nodes: readonly LayoutNode[]): LayoutNode[] {
  return nodes.flatMap((node) => {
    const isPlain = node.kind === 'sequence' && node.min === 1 && node.max === 1 && !node.makesObjects;
    return isPlain ? node.children : node;
  });
}

function choiceOf(choice: GroupNode): GroupNode {
  let { min } = choice;
  const children = choice.children.flatMap((child): readonly LayoutNode[] => {
    if (isGroup(child) && child.makesObjects) return [child];
    // Where the choice repeats without end, a branch need not.
    const absorbed = choice.max === Number.POSITIVE_INFINITY && child.min <= 1;
    const nested = child.kind === 'choice' && child.min <= 1 && (child.max === 1 || absorbed);
    if (!nested && !absorbed) return [child];
    if (child.min === 0) min = 0;
    if (!nested) return [child.min === 1 && child.max === 1 ? child : { ...child, min: 1, max: 1 }];
    const inner = choiceOf({ ...choice, children: child.children });
    if (inner.min === 0) min = 0;
    return inner.children;
  });
  return { ...choice, min, children };
}

function simplify(group: GroupNode): LayoutNode | undefined {
  const [only, second] = group.children;
  if (!only) return group.kind === 'choice' && group.min > 0 ? group : undefined;
  // (a{2})* is not a*, because it cannot have every count.
  const gapless = group.min === group.max || (group.min + 1) * only.min <= times(group.min, only.max) + 1;
  if (second || !gapless || (isGroup(only) && only.makesObjects)) return group;
  const bounds = { min: times(group.min, only.min), max: times(group.max, only.max) };
  if (!isGroup(only)) return { ...only, ...bounds };
  const merged = { ...only, ...bounds, name: only.name ?? group.name };
  return merged.kind === 'choice' ? choiceOf(merged) : merged;
}

/** The branches that lead to a node, by which two nodes can be found to rule each other out. */
export type Branches = ReadonlyMap<GroupNode, LayoutNode>;

export function areExclusive(a: Branches, b: Branches): boolean {
  for (const [choice, branch] of a) if (choice.max === 1 && (b.get(choice) ?? branch) !== branch) return true;
  return false;
}

export function within(branches: Branches, group: GroupNode, child: LayoutNode): Branches {
  return group.kind === 'choice' ? new Map(branches).set(group, child) : branches;
}
