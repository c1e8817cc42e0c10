import type { Place } from '../../contract/source.js';
import type { ComplexType, SchemaType } from '../../contract/xsd/model.js';
import type { ClassInfo, Property } from '../classes/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { isNamed } from '../link/user/implied-names.js';
import { fieldsOf, type Mapping, type Member } from '../mappings/model.js';
import type { UserClasses } from '../mappings/read.js';
import type { InitDecisions, NearMiss } from './decisions.js';
import { type FieldOutcome, keepMajorityMatch, mergeInheritedWarnings, outcomeOfField } from './field-outcomes.js';
import type { BindingForm } from './form.js';
import type { MatchedClasses } from './match-classes.js';
import type { FieldMatch, FieldMatcher } from './match-fields.js';
import { classLikeness, LIKENESS } from './name-likeness.js';
import { pathTo, slotsOf } from './slots.js';
import type { TargetName, Targets } from './targets.js';

/** What init would add to one class's binding. */
export interface Proposal {
  readonly owner: ClassInfo;
  readonly element: TargetName | undefined;
  readonly typeName: TargetName | undefined;
  /** In the class's order, with the inherited ones. */
  readonly fields: readonly FieldMatch[];
  /** The fields that the user has left out, and the inherited ones that are bound only for other subclasses. */
  readonly transient: readonly string[];
  readonly fixed: readonly (readonly [path: string, text: string])[];
  /** It lacks what a document must have, so it can only be read. */
  readonly isOnlyRead?: boolean;
}

export interface ProposalContext extends Pick<UserClasses, 'mappingOf'> {
  readonly targets: Targets;
  readonly matcher: FieldMatcher;
  readonly decisions: InitDecisions;
  readonly form: BindingForm;
}

export interface Proposals {
  readonly proposals: Proposal[];
  readonly diagnostics: Diagnostic[];
  readonly nearMisses: NearMiss[];
}

/** Keeps the matches that hold for every type of a class and are not bound yet, and explains each field that has none. */
export function propose(matched: MatchedClasses, context: ProposalContext): Proposals {
  const { mappingOf, matcher, decisions, targets, form } = context;
  // One decorator on an inherited field speaks for all the classes that have it.
  const shared = new Map<unknown, FieldOutcome[]>();
  for (const [owner, types] of matched.types) {
    const bound = boundIn(mappingOf(owner)?.members ?? [], []);
    for (const [path] of decisions.fixedIn(owner)) bound.add(path);
    for (const property of matcher.fieldsOf(owner).filter(({ name }) => !bound.has(`.${name}`))) {
      const key = form.declarationOf(owner, property) ?? Symbol();
      const verdicts = shared.get(key) ?? [];
      shared.set(key, verdicts);
      verdicts.push(outcomeOfField(owner, property, types, bound, context));
    }
  }
  const settled = [...shared.values()].map(keepMajorityMatch);
  const byOwner = new Map<ClassInfo, FieldOutcome[]>([...matched.types.keys()].map((owner) => [owner, []]));
  for (const verdict of settled.flat()) byOwner.get(verdict.owner)?.push(verdict);
  const decorated = new Set(
    settled.flat().flatMap(({ owner, property, match }) => (match && form.declarationOf(owner, property)) ?? []),
  );
  const proposals = [...byOwner].map(([owner, verdicts]): Proposal => {
    const mapping = mappingOf(owner);
    const matches = new Map(verdicts.map(({ property, match }) => [property, match]));
    const isLeftOut = (property: Property): boolean =>
      decisions.ignores(owner, property.name) ||
      (!matches.get(property) && decorated.has(form.declarationOf(owner, property) ?? {}));
    const leftOut = [...owner.properties.values()].filter(isLeftOut).map(({ name }) => name);
    const strays = mapping ? strayFields(mapping, [...(matched.types.get(owner)?.keys() ?? [])]) : [];
    return {
      owner,
      fields: matcher.fieldsOf(owner).flatMap((property) => matches.get(property) ?? []),
      transient: [...new Set([...leftOut, ...strays])].filter((name) => !mapping?.transient.includes(name)),
      fixed: decisions.fixedIn(owner).filter(([path]) => !boundIn(mapping?.members ?? [], []).has(path)),
      ...namesFor(owner, matched.names.get(owner), targets),
    };
  });
  const told = settled.flatMap((verdicts) =>
    mergeInheritedWarnings(verdicts.filter(({ property }) => property.settable)),
  );
  return {
    proposals: proposals.filter(
      ({ element, typeName, fields, transient, fixed }) =>
        element || typeName || fields.length + transient.length + fixed.length > 0,
    ),
    diagnostics: told.flatMap(({ uncertainty }) => uncertainty ?? []),
    nearMisses: told.flatMap(({ owner, property, choices = [] }) =>
      choices.length > 0 ? { subject: `${owner.name}.${property.name}`, choices } : [],
    ),
  };
}

/** The inherited fields that were bound for other subclasses, and that a newly matched class has no place for. */
function strayFields({ base, members }: Mapping, types: readonly SchemaType[]): string[] {
  return (base?.members ?? []).flatMap((member) => {
    if ((member.kind !== 'element' && member.kind !== 'attribute') || !members.includes(member)) return [];
    const hasPlace = types.some((type) => slotsOf(type).some(({ name }) => isNamed(member, name)));
    return hasPlace ? [] : fieldsOf(member).map(({ name }) => name);
  });
}

export function keyOf({ source, line, column }: Place): string {
  return `${source.path}:${line}:${column}`;
}

function namesFor(
  owner: ClassInfo,
  type: ComplexType | undefined,
  targets: Targets,
): Pick<Proposal, 'element' | 'typeName'> {
  if (!type) return { element: undefined, typeName: undefined };
  const all = targets.elementsOf(type);
  const [element, other] =
    all.length > 1 && type.name
      ? all.filter(({ name }) => classLikeness(owner.name, name.localName) > LIKENESS.qualified)
      : all;
  const isOnlyUse = all.length === 1 && !targets.isNested(type) && !type.base && type.derived.length === 0;
  return {
    element: element && !(other && type.name) ? targets.nameOf(element) : undefined,
    typeName: isOnlyUse ? undefined : targets.nameOf(type),
  };
}

/** The fields as `.name`, the slots that they hold as paths, and the elements that have no object as `path/`. */
function boundIn(members: readonly Member[], path: readonly string[], bound = new Set<string>()): Set<string> {
  for (const member of members) {
    if ('members' in member) boundIn(member.members, path, bound);
    else if (member.field) bound.add(`.${member.field.name}`);
    if (member.kind === 'group' && !bound.has(keyOf(member.place)))
      boundIn(member.mapping.members, path, bound.add(keyOf(member.place)));
    if (member.kind === 'text') bound.add(pathTo({ kind: 'text', name: '', path }));
    if (member.kind !== 'element' && member.kind !== 'attribute') continue;
    const name = member.name.localName;
    const children = member.kind === 'element' && !member.field ? member.children : undefined;
    bound.add(pathTo({ kind: member.kind, name, path }) + (children ? '/' : ''));
    if (children) boundIn(children, [...path, name], bound);
  }
  return bound;
}
