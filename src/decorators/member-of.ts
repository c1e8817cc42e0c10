import { usageError } from '../codec/errors.js';
import type { Marshaller } from '../codec/marshaller.js';
import type { Class } from '../plan/plan.js';
import type { Converter } from '../plan/simple.js';
import { parameterName } from './classes.js';
import { type DecoratedMember, inBinding, isRole } from './declarations.js';
import { lineageOf, ownMembersOf } from './metadata.js';

/** Picks among the decorators of one member. */
export interface MemberSelector {
  /** The named binding whose decorator is meant. */
  readonly binding?: string | undefined;
  /** The name of one of the choices of `@XmlElements`. */
  readonly element?: string | undefined;
}

/** What the decorators recorded of a member. Asking for a converter or a marshaller that it lacks throws. */
export interface RecordedMember {
  get(object: object): unknown;
  set(object: object, value: unknown): void;
  readonly converter: Converter;
  readonly marshaller: Marshaller;
}

/** Lets a generated stub reach what only the decorators can: `#private` members, converters and marshallers. */
export function memberOf(owner: Class<unknown>, name: string, selector: MemberSelector = {}): RecordedMember {
  const { binding, element } = selector;
  const { access, declarations } = find(owner as Class, name, binding);
  const refuse = (reason: string): never => {
    throw usageError(reason, { className: owner.name, fieldName: name });
  };
  const stale = (what: string): never => refuse(`the decorator has no ${what}; run \`xmlbind generate\` again`);
  const [role] = inBinding(declarations.filter(isRole), binding);
  const chosen =
    role?.choices && element !== undefined ? role.choices.find((one) => one.name === element) : role?.options;
  return {
    get: (object) => (access ? access.get(object) : Reflect.get(object, name)),
    set(object, value) {
      if (!access) (object as Record<string, unknown>)[name] = value;
      else if (access.set) access.set(object, value);
      else refuse('a decorator on a #private getter cannot reach the setter; decorate the field that holds the value');
    },
    get converter() {
      return chosen?.converter ?? stale('converter');
    },
    get marshaller() {
      return role?.options.marshaller ?? stale('marshaller');
    },
  };
}

function find(owner: Class, name: string, binding: string | undefined): DecoratedMember {
  let hasUnnamed = false;
  for (const one of lineageOf(owner).reverse()) {
    for (const member of ownMembersOf(one)) {
      const known = typeof member.key === 'number' ? parameterName(one, member.key, binding) : member.key;
      if (known === name) return member;
      hasUnnamed ||= known === undefined;
    }
  }
  const reason = hasUnnamed
    ? 'decorators cannot see the names of constructor parameters; list the parameters in the class option `arguments`'
    : 'no decorator ran on this member; make sure that the toolchain compiles decorators, and run `xmlbind generate` again';
  throw usageError(reason, { className: owner.name, fieldName: name });
}
