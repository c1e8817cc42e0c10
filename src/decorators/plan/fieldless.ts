import { usageError } from '../../codec/errors.js';
import type { Class } from '../../plan/plan.js';
import { splitPath } from '../../plan/rules/selectors.js';
import { ownOption } from '../classes.js';
import { lineageOf } from '../metadata.js';
import { selectedBy } from './selections.js';
import type { Site } from './site.js';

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

export function addFieldless({ name, owner, fixed }: Fieldless, site: Site): void {
  const { planner, content } = site;
  const refuse = (reason: string): Error => usageError(reason, { className: owner.name });
  if (name.startsWith('@')) {
    const attribute = planner.attributeName('', name.slice(1), refuse);
    const text =
      fixed === undefined ? {} : site.optional ? { fixed, assumed: fixed } : { fixed, required: true as const };
    content.addAttribute({ attribute, type: 'xs:string', ...text }, refuse);
    return;
  }
  const selected = selectedBy(name, { ...site, refuse });
  if (fixed === undefined) content.skip(selected.element);
  else site.run.push({ ...selected, type: 'xs:string', fixed, ...site.within });
}
