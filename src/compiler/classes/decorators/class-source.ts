import { ts } from '#analyser';
import { conflictingDecorators } from '../../../plan/rules/copies.js';
import type { OptionSite } from '../../edit/model.js';
import type { DeclaredClass } from '../declared-class.js';
import { placeOf } from '../program/places.js';
import { firstOptionsWith } from './class-options.js';
import type { DiagnosticCollector } from './diagnostic-collector.js';
import type { DecoratedField } from './fields.js';
import { type DecoratorUse, decoratorsOf, inBinding, isOwnSource, type UseReader } from './uses.js';
import { MODIFIERS } from './vocabulary.js';

/** The decorators in one class's own source that hold in the chosen binding. */
export interface ClassSource {
  readonly types: readonly DecoratorUse[];
  readonly elements: readonly DecoratorUse[];
  /** The constructor's parameters, then the rest in source order, as at run time. */
  readonly fields: readonly DecoratedField[];
  /** The names of all the bindings that any decorator is part of. */
  readonly bindings: readonly string[];
  /** Some could not be read. */
  readonly failed: boolean;
}

export function readClassSource(
  owner: DeclaredClass,
  reader: UseReader,
  binding: string | undefined,
  report: DiagnosticCollector,
): ClassSource {
  const failures = report.failures;
  const node = owner.classNode;
  const onClass = node ? reader.on(node) : [];
  const [types = [], elements = []] = ['XmlType', 'XmlElement'].map((kind) =>
    inBinding(
      onClass.filter(({ name }) => name === kind),
      binding,
    ),
  );
  const nameIn = ({ options }: DecoratorUse): string =>
    `${options.text('namespace')?.value} ${options.text('name')?.value ?? owner.name}`;
  for (const use of types) {
    const first = types.find((other) => nameIn(other) === nameIn(use));
    if (first && first !== use) conflict(first, use, owner.name, report);
  }

  const members = node?.members ?? [];
  const parameters = members.flatMap((member) => (ts.isFunctionLike(member) ? member.parameters : []));
  const byName = new Map<string, { readonly node: ts.NamedDeclaration; readonly uses: DecoratorUse[] }>();
  for (const member of [...parameters, ...members].filter((each) => decoratorsOf(each).length > 0)) {
    const uses = reader.on(member);
    const name = uses.length > 0 ? nameOf(member, owner, reader, report) : undefined;
    if (name !== undefined) byName.set(name, { node: member, uses: [...(byName.get(name)?.uses ?? []), ...uses] });
  }

  const fields: DecoratedField[] = [];
  for (const [name, { node: member, uses }] of byName) {
    const field = decoratedField(owner, name, uses, binding, report, report.failures > failures);
    if (!field || !isReachable(field, member, [...types, ...elements], owner, report)) continue;
    fields.push(...rolesIn(uses, binding).map((role, index) => ({ ...field, role, copy: index || undefined })));
  }
  const bindings = [...onClass, ...[...byName.values()].flatMap(({ uses }) => uses)].flatMap((use) => use.bindings);
  return { types, elements, fields, bindings, failed: report.failures > failures };
}

/** Where a class takes one more option. One that names no type can take it in a new `@XmlType('')`. */
export function siteOf(
  { classNode, place }: DeclaredClass,
  { types, elements, failed }: ClassSource,
  binding: string | undefined,
): OptionSite | undefined {
  const own = [...types, ...elements].find(({ site }) => site)?.site;
  if (own || failed || types.length > 0 || !classNode || !ts.isClassDeclaration(classNode)) return own;
  const isAmbient = (ts.getCombinedModifierFlags(classNode) & ts.ModifierFlags.Ambient) !== 0;
  return isOwnSource(classNode) && !isAmbient ? { kind: 'class', place, ...(binding && { binding }) } : undefined;
}

function nameOf(
  { name }: ts.NamedDeclaration,
  owner: DeclaredClass,
  reader: UseReader,
  report: DiagnosticCollector,
): string | undefined {
  if (!name) return undefined;
  if (ts.isMemberName(name)) return name.text;
  const found = reader.evaluator.evaluate(ts.isComputedPropertyName(name) ? name.expression : name);
  if (found.kind === 'literal' && owner.properties.has(String(found.value))) return String(found.value);
  return report.error(
    'misplaced-decorator',
    placeOf(name),
    'a member with a computed name cannot be bound',
    'give it a plain name',
  );
}

function rolesIn(uses: readonly DecoratorUse[], binding: string | undefined): readonly DecoratorUse[] {
  return inBinding(
    uses.filter((use) => !MODIFIERS.includes(use.name)),
    binding,
  );
}

/** @param hasFailed A decorator that seems to be missing may be one that could not be read. */
function decoratedField(
  owner: DeclaredClass,
  name: string,
  uses: readonly DecoratorUse[],
  binding: string | undefined,
  report: DiagnosticCollector,
  hasFailed: boolean,
): DecoratedField | undefined {
  const property = owner.properties.get(name);
  const roles = uses.filter((use) => !MODIFIERS.includes(use.name));
  const [role] = rolesIn(uses, binding);
  const modifiers = MODIFIERS.flatMap((kind) =>
    inBinding(
      uses.filter((use) => use.name === kind),
      binding,
    ).slice(0, 1),
  );
  const member = `${owner.name}.${name}`;
  const rivals = conflictingDecorators(rolesIn(uses, binding), ({ name: decorator, options }) => ({
    decorator,
    name: options.text('name')?.value ?? name,
    namespace: options.text('namespace')?.value,
    path: options.text('path')?.value,
  }));
  if (rivals) return conflict(...rivals, member, report);
  const [first] = modifiers;
  const takesModifiers = role
    ? ['XmlElement', 'XmlAttribute', 'XmlText'].includes(role.name)
    : roles.length > 0 || hasFailed;
  if (first && !takesModifiers) {
    const help = role ? `remove @${first.name}` : 'add one of them';
    return report.error(
      'misplaced-decorator',
      first.place,
      `@${first.name} needs @XmlElement, @XmlAttribute or @XmlText beside it`,
      help,
    );
  }
  const [id, reference] = modifiers.filter((use) => use.name !== 'XmlList');
  if (id && reference) return conflict(id, reference, member, report);
  return property && role && { property, role, modifiers };
}

function conflict(first: DecoratorUse, second: DecoratorUse, what: string, report: DiagnosticCollector): undefined {
  const isElements = first.name === 'XmlElement' && second.name === 'XmlElement';
  return report.error(
    'conflicting-decorators',
    second.place,
    first.name === second.name
      ? `${what} has @${first.name} twice`
      : `${what} has both @${first.name} and @${second.name}`,
    `remove one, ${isElements ? 'use @XmlElements for a choice, ' : ''}or give each a binding of its own, as in { binding: 'v2' }`,
    { place: first.place, label: 'the other one' },
  );
}

/** Whether a decorator in this place is told, at run time, all that generated code will ask of it. */
function isReachable(
  { property, role }: DecoratedField,
  node: ts.Node,
  onClass: readonly DecoratorUse[],
  owner: DeclaredClass,
  report: DiagnosticCollector,
): boolean {
  if (property.name.startsWith('#') && ts.isAccessor(node) && property.settable) {
    const message = `a decorator reaches only one half of the accessor ${property.name}`;
    report.error(
      'unreachable-member',
      role.place,
      message,
      'decorate the field that holds the value, or use an accessor without #',
    );
    return false;
  }
  const hasCode = [role, ...role.choices].some(
    ({ options }) => options.source('converter') ?? options.source('marshaller'),
  );
  if (!ts.isParameter(node) || !hasCode) return true;
  const listed = firstOptionsWith(onClass, 'arguments')?.list('arguments')?.[node.parent.parameters.indexOf(node)];
  if (listed?.kind === 'literal' && listed.value === property.name && !firstOptionsWith(onClass, 'factory'))
    return true;
  const names = node.parent.parameters.map(({ name }) => `'${name.getText()}'`).join(', ');
  const message = `decorators cannot see parameter names at run time, so the converter or marshaller of ${property.name} cannot be found`;
  const help = firstOptionsWith(onClass, 'factory')
    ? 'declare it as a field, and decorate that'
    : `state { arguments: [${names}] } in @XmlElement or @XmlType on ${owner.name}`;
  report.error('missing-arguments', property.place, message, help);
  return false;
}
