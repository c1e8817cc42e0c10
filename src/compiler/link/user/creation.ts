import type { ObjectPlan } from '../../../plan/plan.js';
import { isAssignable } from '../../classes/assignable.js';
import type { ClassInfo, Parameter, Signature } from '../../classes/model.js';
import { code, type Importable, quote, valueUse } from '../../code.js';
import type { BoundField, Mapping } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Finding, Report } from '../findings.js';
import { checkMethods, checkSetters } from './checks/unfilled.js';
import { onlyValueOf } from './member-plan.js';
import { inTermsOf } from './wording.js';

type Argument = string | readonly string[] | null;

export function exportOf(info: ClassInfo, report: Report): Importable | undefined {
  if (!info.export) {
    const message = `${info.name} is not exported, so the generated module cannot import it`;
    report({ code: 'not-exported', message, place: info.place, help: 'put `export` before its declaration' });
  }
  return info.export;
}

/** Says how a class's instances are made from the values of `fields`. */
export function linkCreation(
  mapping: Mapping,
  fields: readonly BoundField[],
  isAbstract: boolean,
  report: Report,
): Draft<ObjectPlan> {
  const { owner, creation, hooks } = mapping;
  const made = creation.class ?? owner;
  const target = owner.kind === 'class' ? exportOf(owner, report) : undefined;
  const plan: Draft<ObjectPlan> = { class: target && code`() => ${valueUse(target)}` };
  if (made.kind === 'interface' && !creation.factory && !creation.function) {
    if (!isAbstract) {
      checkMethods(mapping, made, report);
      checkSetters(mapping, fields, report);
    }
    return { ...plainObject(owner, fields, report), ...hooks };
  }
  if (isAbstract) return { ...plan, ...hooks };

  const problems: Finding[] = [];
  const isHidden = made.construct?.isPublic === false && !creation.function;
  const factory = creation.factory ?? (isHidden ? onlyFactory(made, fields) : undefined);
  const ownSignature = factory ? factory.of.staticMethods.get(factory.method) : made.construct;
  const signature = creation.function ? creation.function.signature : ownSignature;
  if (!factory && !creation.function && (made.abstract || signature?.isPublic === false)) {
    problems.push({
      code: 'no-constructor',
      message: made.abstract
        ? `${made.name} is abstract, and its type in the contract is not`
        : `the constructor of ${made.name} is not public`,
      place: made.abstract ? made.place : signature?.place,
      help: `name a static method that makes an instance, with ${inTermsOf(mapping, "the class decorator's `factory`", 'factory')}`,
    });
  }
  const passed =
    problems.length > 0
      ? []
      : (stated(mapping, signature, fields, problems) ?? matched(made, signature, fields, problems));
  if (!mapping.incomplete) for (const problem of problems) report({ ...problem, when: 'received' });
  const unkept = signature
    ? unkeptFields(passed, signature, signature === made.construct ? made : signature.constructs, fields)
    : [];
  if (creation.arguments && problems.length === 0) reportUnkept(mapping, unkept, report);
  if (creation.arguments && signature) reportMisplaced(mapping, passed, signature, fields, report);
  const kept = passed.flat().filter((name) => !unkept.some((field) => field.name === name));
  if (problems.length === 0)
    checkSetters(
      mapping,
      fields.filter(({ name }) => !kept.includes(name)),
      report,
    );
  const alsoSet = unkept.filter(({ settable }) => settable).map(({ name }) => name);

  const maker = factory?.of ?? (made === owner ? undefined : made);
  const from = maker && exportOf(maker, report);
  const values = passed.map((_, index) => `a${index}`).join(', ');
  // A class that is only sent passes the check without a way to make it, and reading must then not pretend.
  if (problems[0]) plan.factory = code`() => { throw new TypeError(${quote(problems[0].message)}); }`;
  else if (creation.function) plan.factory = code`(${values}) => ${creation.function.callee}(${values})`;
  else if (from && factory) plan.factory = code`(${values}) => ${valueUse(from)}.${factory.method}(${values})`;
  else if (from) plan.factory = code`(${values}) => new ${valueUse(from)}(${values})`;
  return {
    ...plan,
    arguments: passed.length > 0 ? passed : undefined,
    alsoSet: alsoSet.length > 0 ? alsoSet : undefined,
    ...hooks,
  };
}

/**
 * The fields that a parameter takes, and that plainly do not get its value.
 * @param constructed The class whose constructor is all that runs, if that is so.
 */
function unkeptFields(
  passed: readonly Argument[],
  { parameters }: Signature,
  constructed: ClassInfo | undefined,
  fields: readonly BoundField[],
): BoundField[] {
  return fields.filter(({ name, methods }) => {
    const index = passed.findIndex((argument) => [argument].flat().includes(name));
    if (index < 0) return false;
    if (parameters[index]?.unused) return true;
    // There is no telling where an accessor or a method keeps its value.
    const property = methods ? undefined : constructed?.properties.get(name);
    return property !== undefined && !property.isAccessor && constructed?.mayFill(name) === false;
  });
}

/** With no compile step, `arguments` is taken at its word. */
function reportUnkept({ owner }: Mapping, unkept: readonly BoundField[], report: Report): void {
  for (const { name, place } of unkept) {
    const message = `${owner.name}.${name} does not get the argument that is passed for it, so \`unmarshal\` with no compile step loses it`;
    const help = `assign it there, as in \`this.${name} = ${name.replace(/^#/, '')}\``;
    report({ severity: 'warning', when: 'received', code: 'unmatched-parameter', message, place, help });
  }
}

/** A parameter that has the name of one bound field and is given another most likely swaps their values. */
function reportMisplaced(
  { owner }: Mapping,
  passed: readonly Argument[],
  { parameters }: Signature,
  fields: readonly BoundField[],
  report: Report,
): void {
  for (const [index, { name, place }] of parameters.entries()) {
    const [given, meant] = [passed[index], fieldNamed(name, fields)?.name];
    if (typeof given !== 'string' || meant === undefined || meant === given) continue;
    const message = `\`arguments\` passes ${owner.name}.${given} as the parameter ${name}`;
    const help = 'list the fields in the order of the parameters, or rename the parameter';
    report({ severity: 'warning', when: 'received', code: 'unmatched-parameter', message, place, help });
  }
}

/** A plain object has only what reading puts there. */
function plainObject(owner: ClassInfo, fields: readonly BoundField[], report: Report): Draft<ObjectPlan> {
  const discriminants: [string, string | number | boolean][] = [];
  for (const { name, type, place } of owner.properties.values()) {
    if (type.optional || fields.some((field) => field.name === name)) continue;
    const literal = onlyValueOf(type);
    if (literal !== undefined) discriminants.push([name, literal]);
    else if (fields.length > 0) {
      const message = `${owner.name}.${name} must have a value, and nothing is bound to it`;
      report({ code: 'unset-field', when: 'received', message, place, help: 'bind it, or make it optional' });
    }
  }
  return { discriminants: discriminants.length > 0 ? Object.fromEntries(discriminants) : undefined };
}

function onlyFactory(made: ClassInfo, fields: readonly BoundField[]): Mapping['creation']['factory'] {
  const candidates = [...made.staticMethods.values()].filter((method) => {
    const [returned, other] = method.returns.alternatives;
    if (!method.isPublic || other || returned?.kind !== 'object' || returned.info !== made) return false;
    const problems: Finding[] = [];
    return matched(made, method, fields, problems).length > 0 && problems.length === 0;
  });
  const [only, second] = candidates;
  return only && !second ? { of: made, method: only.name, place: only.place } : undefined;
}

function stated(
  { creation, place, owner }: Mapping,
  signature: Signature | undefined,
  fields: readonly BoundField[],
  problems: Finding[],
): Argument[] | undefined {
  if (!creation.arguments) return undefined;
  for (const name of creation.arguments.flat()) {
    if (fields.some((field) => field.name === name)) continue;
    const message = `${owner.name} has no bound field ${name} to pass as an argument`;
    problems.push({ code: 'unmatched-parameter', message, place, help: 'correct the name in `arguments`' });
  }
  for (const [index, parameter] of (problems.length > 0 ? [] : (signature?.parameters ?? [])).entries()) {
    const argument = creation.arguments[index];
    const field = fields.find(({ name }) => name === argument);
    if (typeof argument === 'object') checkBag(owner, parameter, argument, fields, problems);
    else if (field) checkArgument(owner, parameter, field, problems);
    else if (!parameter.optional) {
      const message = `${owner.name} needs ${parameter.name ? `the argument ${parameter.name}` : 'an argument'} to be made, and \`arguments\` ends before it`;
      const help = 'add a field to `arguments`, or give the parameter a default';
      problems.push({ code: 'unmatched-parameter', message, place: parameter.place, help });
    }
  }
  return [...creation.arguments];
}

function matched(
  made: ClassInfo,
  signature: Signature | undefined,
  fields: readonly BoundField[],
  problems: Finding[],
): Argument[] {
  const passed = (signature?.parameters ?? []).map((parameter): Argument => {
    const field = fieldNamed(parameter.name, fields);
    if (field && (!parameter.optional || isAssignable(field.type, parameter.type))) {
      checkArgument(made, parameter, field, problems);
      return field.name;
    }
    if (parameter.optional) return null;
    const bag = propertiesOf(parameter, fields);
    if (bag) {
      checkBag(made, parameter, bag, fields, problems);
      return bag;
    }
    problems.push({
      code: 'unmatched-parameter',
      message: `${made.name} needs ${parameter.name ? `the argument ${parameter.name}` : 'an argument'} to be made, and no bound field has that name`,
      place: parameter.place,
      help: 'bind a field of that name, give the parameter a default, or name a static method as the `factory`',
    });
    return null;
  });
  return passed.slice(0, passed.findLastIndex((argument) => argument !== null) + 1);
}

function checkArgument(made: ClassInfo, parameter: Parameter, field: BoundField, problems: Finding[]): void {
  const { type, optional } = parameter;
  const lacks = (field.type.optional && !type.optional && !optional) || (field.type.nullable && !type.nullable);
  if (!lacks && isAssignable(field.type, type)) return;
  problems.push({
    code: 'parameter-type',
    message: `${made.name}.${field.name} is read as ${field.type.text}, and the parameter that takes it is ${type.text}`,
    place: parameter.place,
    other: { place: field.place, label: 'the field is here' },
    help: 'give both the same type, or name a static method as the `factory`',
  });
}

function checkBag(
  made: ClassInfo,
  { type }: Parameter,
  names: readonly string[],
  fields: readonly BoundField[],
  problems: Finding[],
): void {
  const [only, other] = type.alternatives;
  if (only?.kind !== 'object' || other) return;
  for (const field of fields.filter(({ name }) => names.includes(name))) {
    const property = only.info.properties.get(field.name.replace(/^#/, ''));
    if (property) checkArgument(made, { ...property, optional: false }, field, problems);
  }
}

/** The fields to pass to a parameter that takes several values as one object. */
function propertiesOf({ type }: Parameter, fields: readonly BoundField[]): string[] | undefined {
  const [only, other] = type.alternatives;
  if (only?.kind !== 'object' || other || only.info.kind !== 'interface') return undefined;
  const names: string[] = [];
  for (const property of only.info.properties.values()) {
    const field = fields.find(({ name }) => name.replace(/^#/, '') === property.name);
    if (field) names.push(field.name);
    else if (!property.type.optional) return undefined;
  }
  return names;
}

function fieldNamed(name: string, fields: readonly BoundField[]): BoundField | undefined {
  const bare = (spelled: string): string => spelled.replace(/^[#_]+/, '');
  return (
    fields.find((field) => field.name === name) ??
    fields.find((field) => name !== '' && bare(field.name) === bare(name))
  );
}
