import { parseStep, STEP_SYNTAX } from '../../../plan/rules/selectors.js';
import { isNCName, XML } from '../../../xml/names.js';
import type { BoundName, Mapping, RegisteredConverter } from '../../mappings/model.js';
import type { DeclaredClass } from '../declared-class.js';
import type { ClassInfo } from '../model.js';
import type { Evaluator } from './constants.js';
import type { DiagnosticCollector } from './diagnostic-collector.js';
import type { NamedMappingIndex } from './named.js';
import type { TextOption } from './options.js';

/** What is needed to read the decorators of one class. */
export interface DecoratorContext {
  /** The class whose source has the decorators. */
  readonly owner: DeclaredClass;
  /** The namespace that its elements have where there is no contract. */
  readonly namespace: string | undefined;
  readonly bindingName: string | undefined;
  /** The binding's name, if the decorators that name no binding are ignored. */
  readonly onlyBinding: string | undefined;
  readonly converters: readonly RegisteredConverter[];
  readonly evaluator: Evaluator;
  readonly report: DiagnosticCollector;
  /** Their members may not be filled in yet. */
  readonly named: NamedMappingIndex;
  /** Its members may not be filled in yet. */
  mappingOf(info: ClassInfo): Mapping;
  /** Whether decorators or a binding file say how a class is bound. */
  isBound(info: ClassInfo): boolean;
  hasSubclasses(info: ClassInfo): boolean;
  /** The exported classes that extend the owner. */
  exportedSubclasses(): readonly ClassInfo[];
}

export function boundName(
  name: TextOption,
  namespace: string | undefined,
  implied: string | undefined,
  report: DiagnosticCollector,
): BoundName {
  const { value, place } = name;
  if (!isNCName(value)) {
    const local = /^(?:\{.*\}|[^:]+:)(.+)$/.exec(value)?.[1];
    const help = local
      ? `write '${local}', and give ${value.startsWith('xml:') ? `'${XML}'` : 'its URI'} as the option namespace`
      : "state a name that XML allows, as in @XmlElement('total')";
    report.error('invalid-name', place, `"${value}" is not a local name in XML`, help);
  }
  return { localName: value, namespace, impliedNamespace: implied, place };
}

/** The name of an element inside a class, which may have a position or tests. */
export function stepName(
  { value, place }: TextOption,
  namespace: string | undefined,
  implied: string | undefined,
  report: DiagnosticCollector,
): BoundName {
  const step = parseStep(value);
  if (typeof step === 'string') {
    report.error('invalid-path', place, step, STEP_SYNTAX);
    return { localName: value, namespace, impliedNamespace: implied, place };
  }
  for (const name of step.selector?.tests.flatMap(({ path }) => path.split('/')) ?? []) {
    if (!isNCName(name.replace(/^@/, '')))
      report.error('invalid-path', place, `"${name}" in "${value}" is not a local name in XML`, STEP_SYNTAX);
  }
  const name = boundName({ value: step.name, place }, namespace, implied, report);
  return step.selector ? { ...name, selector: step.selector } : name;
}
