import { pastLimit } from '../../xml/limits.js';
import { placeOf, type SourceNode } from '../documents/tree.js';
import { LIMITS_HELP } from '../limits.js';
import { ContractError } from '../source.js';
import type { ModelGroup } from './model.js';

/** How many particles a group has once each reference in it is spelled out. */
const sizes = new WeakMap<object, number>();

/**
 * Each use of a group needs fields of its own, so groups that use one another twice double at every level.
 * Only the copies count: a group may be as large as it is written.
 */
export function limitExpansion(group: ModelGroup, node: SourceNode, limit: number): void {
  const size = group.particles.reduce((sum, { term }) => sum + 1 + (sizes.get(term) ?? 0), 0);
  sizes.set(group, size);
  if (size <= limit || size - writtenSize(group) <= limit) return;
  const what = group.name ? `the group ${group.name.localName}` : `this <${group.kind}>`;
  const message = `${what} uses other groups so often that it has more than ${limit} copies of their particles`;
  throw new ContractError(pastLimit(message, 'maxGroupCopies'), placeOf(node), LIMITS_HELP);
}

function writtenSize(outermost: ModelGroup): number {
  const groups = new Set([outermost]);
  let size = 0;
  for (const { particles } of groups) {
    size += particles.length;
    for (const { term } of particles) if ('particles' in term) groups.add(term);
  }
  return size;
}
