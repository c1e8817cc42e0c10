import { usageError } from '../codec/errors.js';
import type { MemberDeclaration } from './declarations.js';
import { decoratorFor, type XmlClassDecorator, type XmlMemberDecorator } from './dialects.js';
import type {
  AnyElementOptions,
  AttributeOptions,
  BindingSelector,
  ChoiceOptions,
  ClassOptions,
  Converting,
  ElementChoice,
  ElementOptions,
  FieldOptions,
  GroupOptions,
  NameOptions,
  TextOptions,
} from './options.js';

/** On a class, makes it a global element, which can be a document's root. On a member, binds it to a child element. */
export function XmlElement<T>(
  options?: Converting<ElementOptions, T> | ClassOptions,
): XmlClassDecorator & XmlMemberDecorator;
/** On a class, makes it a global element, which can be a document's root. On a member, binds it to a child element. */
export function XmlElement<T>(
  name: string | undefined,
  options?: Converting<ElementOptions, T> | ClassOptions,
): XmlClassDecorator & XmlMemberDecorator;
export function XmlElement(first?: string | NameOptions, second?: NameOptions): XmlClassDecorator & XmlMemberDecorator {
  return named('XmlElement', first, second);
}

/** Binds a class to a named schema type. A subclass needs it to be written and read with `xsi:type`. */
export function XmlType(options?: ClassOptions): XmlClassDecorator;
/** Binds a class to a named schema type. Pass `''` as the name to give the class options without naming a type. */
export function XmlType(name: string | undefined, options?: ClassOptions): XmlClassDecorator;
export function XmlType(first?: string | ClassOptions, second?: ClassOptions): XmlClassDecorator {
  return named('XmlType', first, second);
}

/** Binds a member to an attribute. */
export function XmlAttribute<T>(options?: Converting<AttributeOptions, T>): XmlMemberDecorator;
/** Binds a member to an attribute. */
export function XmlAttribute<T>(
  name: string | undefined,
  options?: Converting<AttributeOptions, T>,
): XmlMemberDecorator;
export function XmlAttribute(first?: string | AttributeOptions, second?: AttributeOptions): XmlMemberDecorator {
  return named('XmlAttribute', first, second);
}

/** Binds a member to the text of its class's element. */
export function XmlText<T>(options: Converting<TextOptions, T> = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlText', options });
}

/**
 * Binds a member to a choice of elements. The value's type decides which is written, and an array keeps their order.
 */
export function XmlElements(choices: readonly ElementChoice[], options: ChoiceOptions = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlElements', options, choices });
}

/** Binds a member to the global element of its value's class, which may be a subclass of its type. */
export function XmlElementRef(options: ChoiceOptions = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlElementRef', options });
}

/** Binds a nested object that has no element of its own. In an array, each is one occurrence of a repeating group. */
export function XmlGroup(options: GroupOptions = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlGroup', options });
}

/** Keeps the elements that no other member binds, as `XmlNode`s or as objects of the classes that are bound to them. */
export function XmlAnyElement(options: AnyElementOptions = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlAnyElement', options });
}

/** Keeps the attributes that no other member binds, in an array of `XmlNodeAttribute`. */
export function XmlAnyAttribute(options: BindingSelector = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlAnyAttribute', options });
}

/** Binds mixed content to an array of strings and of objects of `type`, each of which holds one element. */
export function XmlMixed(options: FieldOptions = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlMixed', options });
}

/** Leaves out a member that `fields: 'all'` or a base class would otherwise bind. */
export function XmlTransient(options: BindingSelector = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlTransient', options });
}

/**
 * Writes an array as one text, with spaces between its items. Use it with `@XmlElement`, `@XmlAttribute` or `@XmlText`.
 */
export function XmlList(options: BindingSelector = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlList', options });
}

/**
 * Makes the member the object's id, which `@XmlIDREF` refers to. Use it with `@XmlElement`, `@XmlAttribute` or
 * `@XmlText`.
 */
export function XmlID(options: BindingSelector = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlID', options });
}

/**
 * Writes only the `@XmlID` of the object that the member holds, and finds that object again on reading. Use it with
 * `@XmlElement`, `@XmlAttribute` or `@XmlText`.
 */
export function XmlIDREF(options: BindingSelector = {}): XmlMemberDecorator {
  return decoratorFor({ decorator: 'XmlIDREF', options });
}

function named(
  decorator: 'XmlType' | MemberDeclaration['decorator'],
  first: string | NameOptions | undefined,
  second: NameOptions | undefined,
): XmlClassDecorator & XmlMemberDecorator {
  if (typeof first === 'function' || typeof second === 'string' || (second && 'kind' in second)) {
    throw usageError(`@${decorator} needs parentheses: write @${decorator}()`);
  }
  return decoratorFor({
    decorator,
    options: typeof first === 'string' ? { ...second, name: first } : (first ?? second ?? {}),
  });
}
