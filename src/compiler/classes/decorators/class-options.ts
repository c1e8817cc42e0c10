import { splitPath } from '../../../plan/rules/selectors.js';
import type { Creation, Hooks } from '../../mappings/model.js';
import { type ClassInfo, classesOf, inherits } from '../model.js';
import { placeOf } from '../program/places.js';
import type { Constant } from './constants.js';
import { boundName, type DecoratorContext, stepName } from './context.js';
import { type DiagnosticCollector, didYouMean } from './diagnostic-collector.js';
import { type OptionReader, type TextOption, textOf } from './options.js';
import type { PlacedMember } from './paths.js';
import type { DecoratorUse } from './uses.js';
import type { OptionName } from './vocabulary.js';

const HOOKS = ['beforeRead', 'afterRead', 'beforeWrite'] as const;

/** The options of the first of a class's decorators that states this one. */
export function firstOptionsWith(uses: readonly DecoratorUse[], name: OptionName): OptionReader | undefined {
  return uses.find(({ options }) => options.source(name))?.options;
}

export function hooksOf(uses: readonly DecoratorUse[], inherited: Hooks, { owner, report }: DecoratorContext): Hooks {
  const hooks = { ...inherited };
  for (const hook of HOOKS) {
    const name = firstOptionsWith(uses, hook)?.text(hook);
    if (!name) continue;
    const method = owner.methods.get(name.value);
    if (!method) {
      const otherwise = owner.staticMethods.has(name.value)
        ? 'a hook runs on an instance, so remove static'
        : `add ${name.value}() to the class`;
      report.error(
        'unknown-method',
        name.place,
        `${owner.name} has no method "${name.value}"`,
        didYouMean(name.value, owner.methods.keys(), otherwise),
      );
    } else if (name.value.startsWith('#')) {
      report.error(
        'invalid-hook',
        name.place,
        `${name.value} cannot be called from outside ${owner.name}`,
        'make it private, without the #',
      );
    } else if (method.async || method.parameters.slice(1).some(({ optional }) => !optional)) {
      const [fault, help] = method.async
        ? ['is asynchronous, and a hook is not awaited', 'make it synchronous']
        : ['needs more than the one argument that a hook gets', 'let it take nothing, or only the enclosing object'];
      report.error('invalid-hook', name.place, `${owner.name}.${name.value} ${fault}`, help, {
        place: method.place,
        label: 'declared here',
      });
    } else hooks[hook] = name.value;
  }
  return hooks;
}

export function creationOf(uses: readonly DecoratorUse[], { owner, report }: DecoratorContext): Creation {
  const factory = firstOptionsWith(uses, 'factory')?.text('factory');
  const field = (item: Constant): string[] => {
    const name = textOf(item, 'an item of arguments', report);
    if (!name) return [];
    const found = [name.value, `#${name.value}`].find((each) => owner.properties.has(each));
    if (found !== undefined) return [found];
    const help = didYouMean(name.value, owner.properties.keys(), 'name the field whose value the parameter takes');
    report.error('unknown-field', name.place, `${owner.name} has no field "${name.value}"`, help);
    return [];
  };
  const failures = report.failures;
  const stated = firstOptionsWith(uses, 'arguments')?.list('arguments');
  const names = stated?.flatMap((item): (string | string[])[] =>
    item.kind === 'list' ? [item.items.flatMap(field)] : field(item),
  );
  return {
    arguments: report.failures === failures ? names : undefined,
    factory: factory && factoryOf(factory, owner, report),
  };
}

function factoryOf(
  { value: method, place }: TextOption,
  owner: ClassInfo,
  report: DiagnosticCollector,
): Creation['factory'] {
  const signature = owner.staticMethods.get(method);
  if (!signature) {
    const otherwise = owner.methods.has(method)
      ? `make ${method} static`
      : `add static ${method}(…): ${owner.name} to the class`;
    const help = didYouMean(method, owner.staticMethods.keys(), otherwise);
    return report.error('unknown-method', place, `${owner.name} has no static method "${method}"`, help);
  }
  const { returns } = signature;
  const made = classesOf(returns);
  const makesIt = (info: ClassInfo): boolean => inherits(info, owner.generic ?? owner);
  const isOpen = returns.alternatives.some(({ kind }) => kind === 'unknown' || kind === 'unresolved');
  const isRight =
    !returns.optional &&
    !returns.nullable &&
    returns.alternatives.every(({ kind }) => kind === 'object') &&
    made.every(makesIt);
  if (!signature.async && (isOpen || isRight)) return { of: owner.generic ?? owner, method, place };
  return report.error(
    'invalid-factory',
    place,
    `${owner.name}.${method} returns ${signature.async ? 'a Promise' : returns.text}, not ${owner.name}`,
    `make it return ${owner.name} synchronously, and throw to refuse the XML`,
    { place: signature.place, label: 'declared here' },
  );
}

/** The members that `fixed` and `skip` stand for. */
export function membersWithoutFields(
  uses: readonly DecoratorUse[],
  { namespace, report }: DecoratorContext,
): PlacedMember[] {
  const placed = ({ value, place }: TextOption, fixed?: string): PlacedMember => {
    const steps = splitPath(value);
    const last = steps.pop() ?? '';
    const isAttribute = last.startsWith('@');
    const text = { value: last.replace(/^@/, ''), place };
    const member = isAttribute
      ? ({ kind: 'attribute', name: boundName(text, undefined, undefined, report), place, fixed } as const)
      : ({ kind: 'element', name: stepName(text, undefined, namespace, report), place, fixed, mappings: [] } as const);
    const path = steps.map((step) => stepName({ value: step, place }, undefined, namespace, report));
    return { key: `<${value}>`, path, member };
  };
  const fixed = [...(firstOptionsWith(uses, 'fixed')?.record('fixed') ?? [])].flatMap(([value, entry]) => {
    const text = textOf(entry.value(), `the fixed text of ${value}`, report);
    return text ? placed({ value, place: placeOf(entry.key) }, text.value) : [];
  });
  return [...fixed, ...(firstOptionsWith(uses, 'skip')?.texts('skip') ?? []).map((name) => placed(name))];
}
