import { ELEMENT_OPTIONS } from '../../../decorators/option-table.js';
import { impliedNames, type PublicMembers } from '../../../plan/rules/fields.js';
import type { ClassInfo } from '../model.js';
import { stating } from './class-options.js';
import type { Context } from './context.js';
import type { DecoratedField } from './fields.js';
import { Options } from './options.js';
import { didYouMean } from './report.js';
import type { Use } from './uses.js';

export function publicMembersOf({ properties, methods }: ClassInfo): PublicMembers {
  const data = [...properties.values()].filter(
    ({ name, isPublic, gettable, settable }) => isPublic && gettable && settable && !methods.has(name),
  );
  const accessors = data.filter(({ isAccessor, isAutoAccessor }) => isAccessor || isAutoAccessor);
  const fields = data.filter((property) => !accessors.includes(property));
  return { fields: fields.map(({ name }) => name), accessors: accessors.map(({ name }) => name) };
}

/** The public members that nothing else speaks of, each as if it had a bare `@XmlElement()`. */
export function impliedFields(isTaken: (name: string) => boolean, { owner, report }: Context): DecoratedField[] {
  const options = new Options(new Map(), ELEMENT_OPTIONS, '', report);
  return impliedNames(publicMembersOf(owner), isTaken).flatMap((name) => {
    const property = owner.properties.get(name);
    if (!property) return [];
    const role: Use = { name: 'XmlElement', place: property.place, options, choices: [], bindings: [] };
    return { property, role, modifiers: [], implied: true };
  });
}

/** The members that a class itself leaves out, by `@XmlTransient()` or by its option. */
export function transientIn(uses: readonly Use[], fields: readonly DecoratedField[], context: Context): string[] {
  const { owner, report } = context;
  const listed = stating(uses, 'transient')?.texts('transient') ?? [];
  for (const { value, place } of listed.filter(({ value }) => !owner.properties.has(value))) {
    const help = didYouMean(value, owner.properties.keys(), 'remove it from the list');
    report.error('unknown-field', place, `${owner.name} has no field "${value}"`, help);
  }
  const marked = fields.filter(({ role }) => role.name === 'XmlTransient');
  return [...marked.map(({ property }) => property.name), ...listed.map(({ value }) => value)];
}
