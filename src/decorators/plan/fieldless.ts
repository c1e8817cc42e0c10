import { usageError } from '../../codec/errors.js';
import type { Class } from '../../plan/plan.js';
import { ownOption } from '../classes.js';
import { lineageOf } from '../metadata.js';
import type { Site } from './site.js';

/** An element, or an attribute as `@name`, from the class option `fixed` or `skip`. */
interface Fieldless {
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
  return [...found.values()];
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
  const element = planner.elementName(site.namespace, name, refuse);
  if (fixed === undefined) content.skip(element);
  else site.run.push({ element, type: 'xs:string', fixed, ...site.within });
}
