import type { Representation, ValuePlan } from '../../plan/simple.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { FeatureSource } from '../features.js';
import { memoize } from '../memoize.js';
import { type Datatype, type NameResolver, violation } from './datatype.js';
import { describeValue } from './describe.js';
import { formOf } from './forms/forms.js';
import { problemCode } from './problem-code.js';
import { atomicRepresentations } from './representations.js';
import { type PartCodec, ValueError, type ValueReadContext, type ValueWriteContext } from './value-codec.js';

/** Many elements may share one long enumeration. */
const setOf = memoize((literals: readonly string[]) => new Set(literals));

export function atomicCodec(type: Datatype, plan: ValuePlan, features: FeatureSource): PartCodec {
  const representation = plan.as ?? (atomicRepresentations(type)[0] as Representation);
  if (!atomicRepresentations(type).includes(representation)) {
    throw new TypeError(`${type.label} cannot be held as ${representation}`);
  }
  const form = formOf(type, representation, features);
  const isString = representation === 'string';
  // The field's type is then a union of these literals, and can hold nothing else.
  const literals = type.primitive === 'string' && !plan.as && !plan.oneOf ? type.facets.enumeration : undefined;
  const allowed = literals && setOf(literals);

  function read(text: string, reading: ValueReadContext): unknown {
    const normal = type.normalize(text);
    const unreadable = type.malformed(normal, reading.scope);
    if (unreadable !== undefined) throw new ValueError(problemCode(type, normal, reading.scope), unreadable);
    if (allowed && !allowed.has(normal))
      throw new ValueError('unknown-enum-value', features.feature('notOneOf')(normal, literals));
    const value = form.parse(normal, reading);
    const problem = violation(type, normal, reading.scope);
    if (problem === undefined) return value;
    // A member that another facet rules out is not among the literals either.
    if (allowed) throw new ValueError('unknown-enum-value', problem);
    reading.reportInvalid(problemCode(type, normal, reading.scope), problem);
    return value;
  }

  function scopeFor(value: unknown): NameResolver {
    return representation === 'QName' ? ({ resolve: () => value } as NameResolver) : NamespaceScope.root;
  }

  function problemOf(text: string, value: unknown): string | undefined {
    if (isString && type.normalize(text) !== text) return changedBySpaces(type, text);
    const scope = scopeFor(value);
    return type.malformed(text, scope) ?? violation(type, text, scope);
  }

  function* respellings(text: string, value: unknown): Generator<string> {
    // Only a pattern can tell two spellings of a value apart.
    if (type.patterns.length === 0 && problemOf(text, value) !== undefined) return;
    for (const other of form.respell?.(text, features) ?? []) if (problemOf(other, value) === undefined) yield other;
  }

  function write(value: unknown, writing: ValueWriteContext): string {
    if (!form.accepts(value)) throw wrongKind(type, form.expected, value);
    const text = form.format(value, writing);
    const problem = problemOf(text, value);
    if (problem === undefined) return text;
    for (const other of respellings(text, value)) return other;
    throw new ValueError(problemCode(type, text, scopeFor(value)), problem);
  }

  return {
    plain: type.primitive !== 'string' && type.primitive !== 'anyURI',
    accepts: form.accepts,
    read: plan.inferred ? features.feature('inferredRead')(representation, read) : read,
    write,
    *spellings(value, writing) {
      const text = form.format(value, writing);
      if (problemOf(text, value) === undefined) yield text;
      yield* respellings(text, value);
    },
  };
}

export function wrongKind(type: Datatype, expected: string, value: unknown): ValueError {
  return new ValueError('wrong-type', `expected ${expected} for ${type.label}, not ${describeValue(value)}`);
}

export function changedBySpaces(type: Datatype, text: string): string {
  return `${describeValue(text)} would be read back as ${describeValue(type.normalize(text))}: ${type.label} does not keep that whitespace`;
}
