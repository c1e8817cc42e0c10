import { usageError } from '../../codec/errors.js';
import type { AttributePlan, Class } from '../../plan/plan.js';
import { splitPath } from '../../plan/rules/selectors.js';
import { ownOption } from '../classes.js';
import { lineageOf } from '../metadata.js';
import { parseSelection } from './selections.js';
import type { PlanSite } from './site.js';

/** The path of an element, or of an attribute as `@name`, from the class option `fixed` or `skip`. */
export interface Fieldless {
  readonly name: string;
  /** The first class to name it. A subclass may give it another text. */
  readonly owner: Class;
  /** Undefined where it is skipped. */
  readonly fixed: string | undefined;
}

export function fieldlessOf(type: Class, binding: string | undefined): Fieldless[] {
  const found = new Map<string, Fieldless>();
  for (const owner of lineageOf(type)) {
    const skipped = (ownOption(owner, 'skip', binding) ?? []).map((name) => [name, undefined] as const);
    for (const [name, fixed] of [...Object.entries(ownOption(owner, 'fixed', binding) ?? {}), ...skipped]) {
      found.set(name, { name, fixed, owner: found.get(name)?.owner ?? owner });
    }
  }
  const hasPath = ({ name }: Fieldless): number => Number(splitPath(name).length > 1);
  return [...found.values()].sort((a, b) => hasPath(a) - hasPath(b));
}

export function addFieldless({ name, owner, fixed }: Fieldless, site: PlanSite): void {
  const { planner, content } = site;
  const makeError = (reason: string): Error => usageError(reason, { className: owner.name });
  if (name.startsWith('@')) {
    const attribute = planner.attributeName('', name.slice(1), makeError);
    const constant = fixed === undefined ? {} : fixedAttribute(fixed, site);
    content.addAttribute({ attribute, type: 'xs:string', ...constant }, makeError);
    return;
  }
  const selected = parseSelection(name, { ...site, makeError });
  if (fixed === undefined) content.skip(selected.element);
  else site.siblings.push({ ...selected, type: 'xs:string', fixed, ...site.within });
}

/** In a group that may be absent, the attribute is always written, but a document need not have it. */
function fixedAttribute(fixed: string, { optional }: PlanSite): Partial<AttributePlan> {
  return optional ? { fixed, assumed: fixed } : { fixed, required: true };
}
