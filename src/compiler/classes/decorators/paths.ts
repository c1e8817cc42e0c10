import { mergePaths, type PathTree } from '../../../plan/rules/paths.js';
import { selectorText, splitPath } from '../../../plan/rules/selectors.js';
import type { BoundName, Member } from '../../mappings/model.js';
import { isPathStep } from '../../mappings/model.js';
import { type DecoratorContext, stepName } from './context.js';
import type { TextOption } from './options.js';

/** A member, and the elements around it that have no object. */
export interface PlacedMember {
  /** A subclass's member with the same key takes its place. */
  readonly key: string;
  readonly path: readonly BoundName[];
  readonly member: Member;
}

export function stepsOf(path: TextOption | undefined, { namespace, report }: DecoratorContext): BoundName[] {
  return path ? splitPath(path.value).map((value) => stepName({ ...path, value }, undefined, namespace, report)) : [];
}

/** @param inherited The base's members, whose elements are kept where nothing in them has changed. */
export function nest(all: readonly PlacedMember[], inherited: readonly Member[] = []): Member[] {
  const placed = all.map(({ path, member }) => ({ path, item: member }));
  return membersOf(
    mergePaths(
      placed,
      ({ localName, impliedNamespace, selector }) => `${impliedNamespace} ${localName}${selectorText(selector)}`,
    ),
    inherited,
  );
}

function membersOf(trees: readonly PathTree<BoundName, Member>[], inherited: readonly Member[] = []): Member[] {
  return trees.map((tree) => {
    if ('item' in tree) return tree.item;
    const { step: name, inside } = tree;
    const earlier = inherited.filter(isPathStep).find((member) => member.name === name);
    const children = membersOf(inside, earlier?.children);
    const isSame =
      earlier?.children.length === children.length &&
      earlier.children.every((child, index) => child === children[index]);
    return isSame ? earlier : { kind: 'element', step: true, place: name.place, name, mappings: [], children };
  });
}
