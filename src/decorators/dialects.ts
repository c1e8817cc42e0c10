import { usageError } from '../codec/errors.js';
import type { Accessor, Class } from '../plan/plan.js';
import type { ClassDeclaration, MemberDeclaration } from './declarations.js';
import { bindingNames, record } from './recording.js';

/** A decorator for a class, in the standard dialect and under `experimentalDecorators`. */
export type XmlClassDecorator = (target: Class<unknown>, context?: { readonly kind: 'class' }) => void;

/** A decorator for a field or an accessor, in the standard dialect and under `experimentalDecorators`. */
export interface XmlMemberDecorator {
  (
    value: unknown,
    context: { readonly kind: 'field' | 'accessor' | 'getter' | 'setter'; readonly static: false },
  ): void;
  (target: object, key: string | undefined, descriptorOrIndex?: PropertyDescriptor | number): void;
}

/** What a standard decorator is told. */
interface StandardContext {
  readonly kind: string;
  readonly name: string | symbol | undefined;
  readonly static?: boolean;
  readonly private?: boolean;
  readonly access?: Partial<Accessor>;
  readonly metadata?: object;
}

type Declaration = ClassDeclaration | MemberDeclaration;

let decoratorCount = 0;

/** Makes the function that records a declaration, whichever dialect calls it. */
export function decoratorFor(declaration: Declaration): XmlClassDecorator & XmlMemberDecorator {
  const creationIndex = decoratorCount++;
  for (const name of [declaration.options.binding ?? []].flat()) bindingNames.add(name);
  return (target: unknown, second?: unknown, third?: PropertyDescriptor | number): void => {
    const context = typeof second === 'object' ? (second as StandardContext) : undefined;
    const isClass = context ? context.kind === 'class' : second === undefined && third === undefined;
    if (isClass) decorateClass(target as Class, declaration);
    else if (context) decorateStandard(context, declaration, creationIndex);
    else decorateLegacy(target as object, second as StandardContext['name'], third, declaration);
  };
}

function decorateClass(owner: Class, declaration: Declaration): void {
  const { decorator } = declaration;
  if (decorator !== 'XmlElement' && decorator !== 'XmlType') {
    throw usageError(`@${decorator} belongs on a field or an accessor, not on a class`, { className: owner.name });
  }
  record((to) => to.recordClass(owner, declaration as ClassDeclaration));
}

function decorateStandard(context: StandardContext, declaration: Declaration, creationIndex: number): void {
  const { kind, name, access, metadata } = context;
  const misuse = misuseOf(declaration, name, context.static === true, kind === 'method');
  const makeError = (reason: string): Error => usageError(reason, { className: undefined, fieldName: String(name) });
  if (misuse) throw makeError(misuse);
  if (!metadata) throw makeError('the toolchain gives decorators no metadata; use TypeScript 5.2 or later');
  if (context.private && kind === 'setter') {
    throw makeError(
      'a decorator on a #private setter cannot reach the getter; decorate the field that holds the value',
    );
  }
  const place = { isField: kind === 'field', creationIndex };
  const member = { key: name as string, place, ...(context.private && { access: access as Accessor }) };
  record((to) => to.recordMember(metadata, member, declaration as MemberDeclaration));
}

function decorateLegacy(
  target: object,
  name: StandardContext['name'],
  detail: PropertyDescriptor | number | undefined,
  declaration: Declaration,
): void {
  const owner: Class = typeof target === 'function' ? target : target.constructor;
  const isParameter = typeof detail === 'number';
  const isMethod = isParameter ? name !== undefined : typeof detail?.value === 'function';
  const misuse = misuseOf(declaration, name, owner === target && name !== undefined, isMethod);
  if (misuse) throw usageError(misuse, { className: owner.name, fieldName: name?.toString() });
  const key = isParameter ? detail : (name as string);
  record((to) => to.recordMember(owner, { key, place: undefined }, declaration as MemberDeclaration));
}

function misuseOf(
  { decorator }: Declaration,
  name: StandardContext['name'],
  isStatic: boolean,
  isMethod: boolean,
): string | undefined {
  if (decorator === 'XmlType') return '@XmlType belongs on a class; for the type of a member, use the option `type`';
  if (isStatic) return `@${decorator} cannot bind a static member; for a constant, use the class option \`fixed\``;
  if (isMethod) return `@${decorator} cannot bind a method; put it on a field or a getter`;
  return typeof name === 'symbol' ? `@${decorator} cannot bind a member that a symbol names` : undefined;
}
