import type { Class } from '../plan/plan.js';
import { type ClassDeclaration, inBinding } from './declarations.js';
import { declarationsOf, lineageOf } from './metadata.js';
import type { ClassOptions } from './options.js';

/** The options of each decorator of one kind on the class itself, without those of its bases. */
export function classDecoratorsOf(
  owner: Class,
  decorator: ClassDeclaration['decorator'],
  binding: string | undefined,
): ClassOptions[] {
  const ofKind = declarationsOf(owner).filter((declaration) => declaration.decorator === decorator);
  return inBinding(ofKind, binding).map(({ options }) => options);
}

/** The class's `@XmlType`, unless that has the name `''` and so only carries options. */
export function namedType(owner: Class, binding: string | undefined): ClassOptions | undefined {
  return classDecoratorsOf(owner, 'XmlType', binding).find(({ name }) => name !== '');
}

/** What the class itself states, on any of its decorators. */
export function ownOption<Key extends keyof ClassOptions>(
  owner: Class,
  key: Key,
  binding: string | undefined,
): ClassOptions[Key] | undefined {
  const all = [...classDecoratorsOf(owner, 'XmlType', binding), ...classDecoratorsOf(owner, 'XmlElement', binding)];
  return all.find((options) => options[key] !== undefined)?.[key];
}

/** What the class states, or else the nearest of its bases. */
export function inheritedOption<Key extends keyof ClassOptions>(
  owner: Class,
  key: Key,
  binding: string | undefined,
): ClassOptions[Key] | undefined {
  return lineageOf(owner)
    .map((one) => ownOption(one, key, binding))
    .findLast((value) => value !== undefined);
}

/** The field that a parameter of the constructor is. Only `arguments` can tell, since minifiers rename parameters. */
export function parameterName(owner: Class, index: number, binding: string | undefined): string | undefined {
  const name = ownOption(owner, 'arguments', binding)?.[index];
  return typeof name === 'string' && ownOption(owner, 'factory', binding) === undefined ? name : undefined;
}
