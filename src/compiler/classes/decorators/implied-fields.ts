import { ELEMENT_OPTIONS } from '../../../decorators/option-table.js';
import { impliedNames, type PublicMembers } from '../../../plan/rules/fields.js';
import type { ClassInfo } from '../model.js';
import { firstOptionsWith } from './class-options.js';
import type { DecoratorContext } from './context.js';
import { didYouMean } from './diagnostic-collector.js';
import type { DecoratedField } from './fields.js';
import { OptionReader } from './options.js';
import type { DecoratorUse } from './uses.js';

export function publicMembersOf({ properties, methods }: ClassInfo): PublicMembers {
  const data = [...properties.values()].filter(
    ({ name, isPublic, gettable, settable }) => isPublic && gettable && settable && !methods.has(name),
  );
  const accessors = data.filter(({ isAccessor, isAutoAccessor }) => isAccessor || isAutoAccessor);
  const fields = data.filter((property) => !accessors.includes(property));
  return { fields: fields.map(({ name }) => name), accessors: accessors.map(({ name }) => name) };
}

/** The public members that nothing else speaks of, each as if it had a bare `@XmlElement()`. */
export function impliedFields(
  isTaken: (name: string) => boolean,
  { owner, report }: DecoratorContext,
): DecoratedField[] {
  const options = new OptionReader(new Map(), ELEMENT_OPTIONS, '', report);
  return impliedNames(publicMembersOf(owner), isTaken).flatMap((name) => {
    const property = owner.properties.get(name);
    if (!property) return [];
    const role: DecoratorUse = { name: 'XmlElement', place: property.place, options, choices: [], bindings: [] };
    return { property, role, modifiers: [], implied: true };
  });
}

/** The members that a class itself leaves out, by `@XmlTransient()` or by its option. */
export function transientIn(
  uses: readonly DecoratorUse[],
  fields: readonly DecoratedField[],
  context: DecoratorContext,
): string[] {
  const { owner, report } = context;
  const listed = firstOptionsWith(uses, 'transient')?.texts('transient') ?? [];
  for (const { value, place } of listed.filter(({ value }) => !owner.properties.has(value))) {
    const help = didYouMean(value, owner.properties.keys(), 'remove it from the list');
    report.error('unknown-field', place, `${owner.name} has no field "${value}"`, help);
  }
  const marked = fields.filter(({ role }) => role.name === 'XmlTransient');
  return [...marked.map(({ property }) => property.name), ...listed.map(({ value }) => value)];
}
