import { usageError } from '../../codec/errors.js';
import type { Class } from '../../plan/plan.js';
import { bindsAllFields, type PublicMembers } from '../../plan/rules/fields.js';
import { inheritedOption, ownOption } from '../classes.js';
import { declarationsOf, isDecorated, lineageOf } from '../metadata.js';

/** @param isInside The class that holds it binds all its fields. */
export function bindsAll(owner: Class, binding: string | undefined, isInside: boolean): boolean {
  return bindsAllFields({
    stated: inheritedOption(owner, 'fields', binding),
    isInside,
    hasClassDecorator: hasClassDecorator(owner),
    isValue: () => isValueClass(owner),
  });
}

/** It has no decorators and a `toString` of its own, as a decimal or a URL does. */
export function isValueClass(owner: Class): boolean {
  return !isDecorated(owner) && owner.prototype.toString !== Object.prototype.toString;
}

export function hasClassDecorator(owner: Class): boolean {
  return lineageOf(owner).some((one) => declarationsOf(one).some(({ options }) => options.name !== ''));
}

/** @param isBase A subclass is being bound, whose instance shows these fields too. */
export function publicMembersOf(owner: Class, binding: string | undefined, isBase: boolean): PublicMembers {
  const accessors = lineageOf(owner).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { get, set }]) =>
      get && set ? [name] : [],
    ),
  );
  const factory = ownOption(owner, 'factory', binding);
  try {
    const sample: object = factory ? Reflect.get(owner, factory).call(owner) : new (owner as new () => object)();
    return { fields: Object.keys(sample).filter((key) => typeof Reflect.get(sample, key) !== 'function'), accessors };
  } catch {
    if (isBase) return { fields: [], accessors: [] };
    throw usageError(
      "without the compiler, `fields: 'all'` takes the fields from an instance that is made with no arguments, and " +
        "making one failed; state `fields: 'decorated'` and decorate the fields, or run `xmlbind generate`",
      { className: owner.name },
    );
  }
}
