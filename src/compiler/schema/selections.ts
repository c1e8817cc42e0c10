import type { PathTree, Placed } from '../../plan/rules/paths.js';
import { type ElementMember, fieldsOf, type Member } from '../mappings/model.js';
import { ownContent } from '../mappings/own-content.js';

/** The members inside the element of a member that is not a step. */
export function membersInside(member: ElementMember): readonly Member[] {
  const content = ownContent({ ...member, holds: undefined });
  return content?.kind === 'text' ? [content] : (member.children ?? member.mappings.flatMap(({ members }) => members));
}

/** A member for what each test of an element looks at. It has no fixed text, since other occurrences differ. */
export function testedMembers({ name: { selector, place, impliedNamespace } }: ElementMember): Member[] {
  const memberAt = ([step = '', ...rest]: readonly string[]): Member => {
    const name = { localName: step.replace(/^@/, ''), namespace: undefined, place };
    const text = { place, schemaType: 'string', required: false };
    if (step.startsWith('@')) return { kind: 'attribute', name, ...text };
    const element = { kind: 'element', name: { ...name, impliedNamespace }, mappings: [] } as const;
    return {
      ...element,
      ...text,
      ...(rest.length > 0 ? { step: true, children: [memberAt(rest)] } : { children: [{ kind: 'text', ...text }] }),
    };
  };
  return selector?.tests.map(({ path }) => memberAt(path.split('/'))) ?? [];
}

export function flattened<Step, Item>(trees: readonly PathTree<Step, Item>[]): Placed<Step, Item>[] {
  return trees.flatMap((tree) =>
    'item' in tree
      ? { path: [], item: tree.item }
      : flattened(tree.inside).map(({ path, item }) => ({ path: [tree.step, ...path], item })),
  );
}

/** The first member for each place. A step gives way to a field that holds its whole element. */
export function distinct<Step extends Item, Item extends { readonly member: Member }>(
  all: readonly Placed<Step, Item>[],
  keyOf: (step: Step) => string,
): Placed<Step, Item>[] {
  const placeOf = ({ path, item }: Placed<Step, Item>): string => {
    const { member } = item;
    const own =
      member.kind === 'element' ? keyOf(item as Step) : 'name' in member ? `@${member.name.localName}` : member.kind;
    return [...path.map(keyOf), own].join('/');
  };
  const places: string[] = [];
  return all.filter((placed) => {
    const place = placeOf(placed);
    const isInside = (known: string): boolean =>
      place.startsWith(`${known}/`) && fieldsOf(placed.item.member).length === 0;
    if (places.some((known) => known === place || isInside(known))) return false;
    return places.push(place);
  });
}
