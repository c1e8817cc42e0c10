import type { Accessor } from '../plan/plan.js';
import type {
  AnyElementOptions,
  AttributeOptions,
  BindingSelector,
  ClassOptions,
  ElementChoice,
  ElementOptions,
  TextOptions,
} from './options.js';

const MODIFIERS = ['XmlList', 'XmlID', 'XmlIDREF'] as const;

export type ModifierName = (typeof MODIFIERS)[number];

export type RoleName =
  | 'XmlElement'
  | 'XmlAttribute'
  | 'XmlText'
  | 'XmlElements'
  | 'XmlElementRef'
  | 'XmlGroup'
  | 'XmlAnyElement'
  | 'XmlAnyAttribute'
  | 'XmlMixed';

export type MemberOptions = ElementOptions & AttributeOptions & TextOptions & AnyElementOptions;

/** One decorator on a class. */
export interface ClassDeclaration {
  readonly decorator: 'XmlElement' | 'XmlType';
  readonly options: ClassOptions;
}

/** One decorator on a member. */
export interface MemberDeclaration {
  readonly decorator: RoleName | ModifierName | 'XmlTransient';
  readonly options: MemberOptions;
  readonly choices?: readonly ElementChoice[];
}

/** A member of one class, and its decorators in source order. */
export interface DecoratedMember {
  /** The name, or the position of a constructor's parameter, which is all that its decorator is told. */
  readonly key: string | number;
  /** Reaches a `#private` member. */
  readonly access?: Accessor;
  readonly declarations: MemberDeclaration[];
}

/** Whether the decorator says what the member is in the XML, rather than modifying one that does. */
export function isRole({ decorator }: MemberDeclaration): boolean {
  return !MODIFIERS.includes(decorator as ModifierName);
}

/** The declarations that apply in a binding. Any that name it override those that name no binding. */
export function inBinding<T extends { readonly options: BindingSelector }>(
  declarations: readonly T[],
  binding: string | undefined,
): T[] {
  const named = declarations.filter(
    ({ options }) => binding !== undefined && [options.binding].flat().includes(binding),
  );
  return named.length > 0 ? named : declarations.filter(({ options }) => options.binding === undefined);
}
