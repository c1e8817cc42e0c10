import { type BindingError, usageError } from '../../codec/errors.js';
import type { Accessor, Class } from '../../plan/plan.js';
import { conflictingDecorators } from '../../plan/rules/copies.js';
import { impliedNames, inSourceOrder } from '../../plan/rules/fields.js';
import { ownOption, parameterName } from '../classes.js';
import {
  type DecoratedMember,
  inBinding,
  isRole,
  type MemberDeclaration,
  type ModifierName,
  type RoleName,
} from '../declarations.js';
import { designTypeOf, lineageOf, ownMembersOf } from '../metadata.js';
import { bindsAll, hasClassDecorator, publicMembersOf } from './public-members.js';

/** A member, with the decorators that apply in one named binding. */
export interface BoundMember extends Omit<MemberDeclaration, 'decorator'> {
  readonly role: RoleName;
  readonly modifiers: ReadonlySet<ModifierName>;
  /** The class that declares it. */
  readonly owner: Class;
  readonly name: string;
  /** Its name in the plan, where two classes of one lineage may each have a `#private` member of the same name. */
  readonly field: string;
  readonly access: Accessor | undefined;
  readonly designType: unknown;
  /** Its class binds all its fields, which the classes that it holds follow. */
  readonly bindsAll?: boolean;
  /** What its further decorators state, each of which puts the same value in another place. */
  readonly copies?: readonly Pick<BoundMember, 'role' | 'options'>[];
}

type OwnMember = Omit<BoundMember, 'field'>;

const TEXT_ROLES: readonly string[] = ['XmlElement', 'XmlAttribute', 'XmlText'];

/**
 * Base class first. A member that is declared again keeps its place.
 * @param isInside The class that holds it binds all its fields.
 */
export function boundMembers(owner: Class, binding: string | undefined, isInside = false): BoundMember[] {
  return membersUpTo(owner, binding, !hasClassDecorator(owner) && bindsAll(owner, binding, isInside), false);
}

/** What a subclass gets from a base, of which it may not be possible to make an instance. */
export function inheritedMembers(base: Class, binding: string | undefined, inheritsAllFields: boolean): BoundMember[] {
  return membersUpTo(base, binding, inheritsAllFields, true);
}

function membersUpTo(
  owner: Class,
  binding: string | undefined,
  inheritsAllFields: boolean,
  isBase: boolean,
): BoundMember[] {
  const members = new Map<string, BoundMember>();
  const transient = new Set<string>();
  for (const one of lineageOf(owner)) {
    let own = ownMembersOf(one).flatMap((decorated) => bind(one, decorated, binding) ?? []);
    for (const name of transientIn(one, binding)) {
      transient.add(name);
      members.delete(name);
    }
    if (inheritsAllFields || bindsAll(one, binding, false)) {
      own = withImplied(own, one, binding, isBase || one !== owner, (name) => members.has(name) || transient.has(name));
    }
    for (const member of own) {
      const field = member.access && members.has(member.name) ? `${one.name}${member.name}` : member.name;
      members.set(field, { ...member, field });
    }
  }
  return [...members.values()];
}

/** The members that the class itself leaves out. */
export function transientIn(owner: Class, binding: string | undefined): string[] {
  const marked = ownMembersOf(owner)
    .filter(({ declarations }) => inBinding(declarations.filter(isRole), binding)[0]?.decorator === 'XmlTransient')
    .map(({ key }) => (typeof key === 'number' ? nameOfParameter(owner, key, binding) : key));
  return [...marked, ...(ownOption(owner, 'transient', binding) ?? [])];
}

function withImplied(
  decorated: readonly OwnMember[],
  owner: Class,
  binding: string | undefined,
  isBase: boolean,
  isTaken: (name: string) => boolean,
): OwnMember[] {
  const found = publicMembersOf(owner, binding, isBase);
  const implied = impliedNames(found, (name) => isTaken(name) || decorated.some((one) => one.name === name)).map(
    (name): OwnMember => {
      const designType = designTypeOf(owner, name);
      return { role: 'XmlElement', options: {}, modifiers: new Set(), owner, name, access: undefined, designType };
    },
  );
  return inSourceOrder(decorated, implied, found, ({ name }) => name).map((member) => ({ ...member, bindsAll: true }));
}

export function memberError(member: Pick<BoundMember, 'owner' | 'name'>, reason: string): BindingError {
  return usageError(reason, { className: member.owner.name, fieldName: member.name });
}

function bind(
  owner: Class,
  { key, access, declarations }: DecoratedMember,
  binding: string | undefined,
): OwnMember | undefined {
  const roles = declarations.filter(isRole);
  const [role, ...further] = inBinding(roles, binding);
  if (!role && roles.length > 0) return undefined;
  const name = typeof key === 'number' ? nameOfParameter(owner, key, binding) : key;
  const rivals = conflictingDecorators(inBinding(roles, binding), ({ decorator, options }) => ({
    decorator,
    name: options.name ?? name,
    namespace: options.namespace,
    path: options.path,
  }));
  if (rivals) {
    const reason = `@${rivals[0].decorator} and @${rivals[1].decorator} both bind it; remove one, or give each its own \`binding\``;
    throw memberError({ owner, name }, reason);
  }
  const modifiers = declarations
    .filter((declaration) => !isRole(declaration) && inBinding([declaration], binding).length > 0)
    .map(({ decorator }) => decorator as ModifierName);
  if (modifiers.length > 0 && !TEXT_ROLES.includes(role?.decorator ?? '')) {
    throw memberError({ owner, name }, `@${modifiers[0]} must stand beside @XmlElement, @XmlAttribute or @XmlText`);
  }
  if (!role || role.decorator === 'XmlTransient') return undefined;
  const { decorator, ...stated } = role;
  const designType = designTypeOf(owner, key);
  const copies = further.map(({ decorator, options }) => ({ role: decorator as RoleName, options }));
  return {
    ...stated,
    role: decorator as RoleName,
    modifiers: new Set(modifiers),
    owner,
    name,
    access,
    designType,
    copies,
  };
}

function nameOfParameter(owner: Class, index: number, binding: string | undefined): string {
  const name = parameterName(owner, index, binding);
  if (name !== undefined) return name;
  throw usageError(
    `decorators cannot see the name of constructor parameter ${index + 1}; list the parameters in the class ` +
      'option `arguments`, or, if the class has a `factory`, declare the member as a field',
    { className: owner.name },
  );
}
