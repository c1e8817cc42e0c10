import type { Contract } from '../../contract/contract.js';
import type { Operation } from '../../contract/wsdl/model.js';
import type { ElementDeclaration, SchemaType } from '../../contract/xsd/model.js';
import { type ElementPlan, PLAN_FORMAT, type Plan, type TypePlan } from '../../plan/plan.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import type { Mapping, Mappings } from '../mappings/model.js';
import type { Settings } from '../settings.js';
import { markCdata } from './cdata.js';
import { unknownSchemaTypes } from './converter-types.js';
import { directionsOf, passDirections } from './directions.js';
import type { Draft } from './draft.js';
import { PendingFindings } from './findings.js';
import { flagLosses } from './generated/flag-losses.js';
import { type ElementBinding, Generator } from './generated/generator.js';
import type { Declaration } from './generated/model.js';
import { isEnumeration } from './generated/type-names.js';
import type { NamePool } from './identifiers.js';
import { passKeep } from './keep.js';
import { type Bindable, Reach } from './operation-reach.js';
import { PlanBuilder } from './plan-builder.js';
import { documentsPlan, statedPrefixes } from './prefixes.js';
import { selectServices } from './selection.js';
import { unsupportedPolicies } from './service/policy.js';
import { type LinkedService, linkServices } from './services.js';
import { acceptedByProject } from './user/checks/accepted.js';
import { type UserContext, UserTypes } from './user/user-types.js';

export interface LinkInput {
  readonly contract: Contract;
  /** The schema types that were inferred for the mappings. It is set only when there is no real contract. */
  readonly impliedTypes?: UserContext['impliedTypes'];
  readonly mappings: Mappings;
  readonly settings: Settings;
}

export interface Linked {
  readonly plan: Draft<Plan>;
  readonly declarations: readonly Declaration[];
  readonly services: readonly LinkedService[];
  /** The names that the declarations have taken. */
  readonly names: NamePool;
  /** The types that the user's classes are linked to. */
  readonly bindings: ReadonlyMap<SchemaType, readonly Mapping[]>;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Matches the user's classes to the contract, generates classes for the rest, and makes one plan of both.
 *
 * Types are linked on demand. `UserTypes` links a type that has a class of the user's and `Generator` any other, and
 * each asks the other for the types inside. The steps are:
 * 1. Link the messages of the selected operations.
 * 2. Link what no operation reaches: all of it, or with `prune` only what the user's classes name.
 * 3. Assemble the plan.
 * 4. Work out whether each type is sent or received, and turn the findings that apply that way into diagnostics.
 */
export function link({ contract, impliedTypes, mappings, settings }: LinkInput): Linked {
  const { prune = false } = settings;
  const accept = acceptedByProject(settings);
  const { converters = [] } = mappings;
  const findings = new PendingFindings({
    accept,
    hasBindingFiles: Boolean(settings.binding?.length),
    hasOperations: contract.services.length > 0,
  });
  const builder = new PlanBuilder(new Map([...contract.prefixes, ...mappings.prefixes]), findings.about());
  const users = new UserTypes(
    { schema: contract.schema, mappings, builder, findings, impliedTypes, prune, accept },
    () => generator,
  );
  const generator: Generator = new Generator(contract, builder, users, settings, converters);
  const roots = new Map<ElementDeclaration, { use: ElementBinding; plan: Draft<ElementPlan> }>();
  const root = (declaration: ElementDeclaration): ElementBinding => {
    const use = roots.get(declaration)?.use ?? generator.root(declaration);
    if (!roots.has(declaration))
      roots.set(declaration, { use, plan: builder.element({ declaration, min: 1, max: 1 }, use.holding) });
    return use;
  };

  const reach = new Reach();
  const bound = [...users.named.byElement.keys(), ...users.named.byType.keys()];
  const isNeeded = (operation: Operation): boolean => {
    const reached = prune ? reach.ofBodies(operation) : undefined;
    return !reached || bound.some((one) => reached.has(one));
  };
  const selected = selectServices(contract.services, settings);
  const services = linkServices(selected, { contract, generator, settings, root, isNeeded }).filter(
    ({ methods }) => methods.length > 0,
  );
  const methods = services.flatMap((service) => service.methods);
  for (const service of services) unsupportedPolicies(service.ports, service.methods).forEach(findings.about());
  const hasChosen = (settings.operation?.length ?? 0) > 0;
  if (prune) {
    const offered = reach.ofMessages(selected.flatMap(({ ports }) => ports.flatMap(({ operations }) => operations)));
    const kept = reach.ofMessages(methods.map(({ operation }) => operation));
    // A class that serves only dropped operations would be checked as a document, in both directions.
    linkBound({ generator, users, root }, (one) => kept.has(one) || !offered.has(one));
  } else if (!hasChosen) linkRest(contract, { generator, users, root });
  generator.finish();
  // Linking one may add more.
  for (const element of users.admitted) {
    root(element);
    generator.finish();
  }
  if (prune) generator.listKeptSubtypes();
  users.finish();
  if (!impliedTypes) unknownSchemaTypes(converters, contract.schema).forEach(findings.about());
  generator.values.ties.forEach(findings.about());
  const kept = passKeep(builder.types, users.directions, users.untyped);
  findings.keep(kept);
  flagLosses(settings, generator.values.hasDates, methods).forEach(findings.about());

  const main = [...mappings.prefixes].find(([, prefix]) => prefix === '')?.[0] ?? [...roots.keys()][0]?.name.namespace;
  const attributes = builder.isOpen
    ? [...contract.schema.attributes.values()].map((one) => builder.attribute(one))
    : [];
  const types: Record<string, Draft<TypePlan>> = Object.fromEntries(builder.types);
  const settled = builder.prefixes.settle(main);
  const plan: Draft<Plan> = {
    format: PLAN_FORMAT,
    listsUnbound: true,
    ...settled,
    prefixes: statedPrefixes(settings.prefixes, settled.namespaces, mappings, findings.about()),
    documents: documentsPlan(settled.namespaces, contract, mappings),
    partial: prune || hasChosen || undefined,
    pruned: prune || undefined,
    implied: (impliedTypes && kept.size > 0) || undefined,
    keptSubtypes: builder.keptSubtypes,
    elements: [...roots.values()].map(({ plan }) => plan),
    attributes,
    types,
  };
  const directions = directionsOf(builder.types, services, users.directions, users.untyped, settings.role ?? 'client');
  passDirections(builder.types, users.directions, directions);
  if (!hasChosen && !hasErrors(findings.settle(directions, false))) users.unused().forEach(findings.about());
  const diagnostics = findings.settle(directions, !impliedTypes);
  // After an error, a field may be missing for that reason.
  if (!hasErrors(diagnostics) && !hasErrors(contract.problems)) markCdata(settings.cdata ?? [], builder.types);
  return {
    plan,
    declarations: generator.declarations,
    services,
    names: generator.names.pool,
    bindings: users.bindings,
    diagnostics,
  };
}

interface Linkers {
  readonly generator: Generator;
  readonly users: UserTypes;
  readonly root: (element: ElementDeclaration) => ElementBinding;
}

/** Links the global elements and the types that the user's classes name, and nothing else. */
function linkBound({ users, root }: Linkers, isWanted: (one: Bindable) => boolean): void {
  for (const element of users.named.byElement.keys()) if (!element.abstract && isWanted(element)) root(element);
  for (const type of users.named.byType.keys()) if (isWanted(type)) users.forType(type);
}

/** Whatever no operation reaches may still be a document of its own, or be named by an `xsi:type`. */
function linkRest({ schema }: Contract, { generator, users, root }: Linkers): void {
  for (const element of schema.elements.values()) if (!element.abstract) root(element);
  users.linkNamedTypes();
  generator.finish();
  const { builder } = generator;
  const types = [...schema.types.values()];
  for (const type of types) {
    if (type.kind === 'any' || type.kind === 'complex') continue;
    builder.simpleType(type);
    if (users.isEmpty && isEnumeration(type)) generator.values.of(type);
  }
  const complex = types.filter((type) => type.kind === 'complex').filter((type) => !users.hasLinked(type));
  for (const type of complex) if (!generator.isWrapper(type)) generator.type(type);
  generator.finish();
  if (builder.isOpen) for (const type of complex) generator.type(type);
}
