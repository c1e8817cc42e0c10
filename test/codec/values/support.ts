import { allValueFeatures } from '../../../src/codec/all-values.js';
import { standardFeatures } from '../../../src/codec/standard-binding.js';
import { valueCodec } from '../../../src/codec/values/codec.js';
import type { Datatype } from '../../../src/codec/values/datatype.js';
import { Datatypes } from '../../../src/codec/values/datatypes.js';
import { ValueError } from '../../../src/codec/values/value-codec.js';
import type { Facets, SimpleTypeRef, ValuePlan } from '../../../src/plan/simple.js';
import { NamespaceScope } from '../../../src/xml/scope.js';

export const SEEDED = { seed: 20_261_231, numRuns: 500 } as const;

export const scope: NamespaceScope = NamespaceScope.root.extend(
  new Map([
    ['a', 'urn:a'],
    ['also', 'urn:a'],
    ['b', 'urn:b'],
  ]),
);

const datatypes = new Datatypes(() => undefined, allValueFeatures);

export function typeOf(ref: SimpleTypeRef): Datatype {
  return datatypes.get(ref);
}

export function restrict(builtIn: string, facets: Facets): SimpleTypeRef {
  return { restricts: `xs:${builtIn}`, ...facets };
}

export function problem(ref: SimpleTypeRef, text: string): string | undefined {
  return typeOf(ref).validate(text, scope);
}

export interface Outcome {
  readonly value: unknown;
  readonly departures: string[];
  readonly losses: string[];
}

export function read(ref: SimpleTypeRef, text: string, plan: ValuePlan = {}): Outcome {
  const departures: string[] = [];
  const losses: string[] = [];
  const value = valueCodec(typeOf(ref), plan, standardFeatures).read(text, {
    scope,
    reportInvalid: (_code, message) => departures.push(message),
    reportLoss: (_code, message) => losses.push(message),
  });
  return { value, departures, losses };
}

export function write(ref: SimpleTypeRef, value: unknown, plan: ValuePlan = {}): string {
  return valueCodec(typeOf(ref), plan, standardFeatures).write(value, {
    qualify: ({ namespace, localName }) =>
      namespace === '' ? localName : `${namespace.slice('urn:'.length)}:${localName}`,
  });
}

export function refusal(action: () => unknown): ValueError {
  try {
    action();
  } catch (error) {
    if (error instanceof ValueError) return error;
    throw error;
  }
  throw new Error('the value was not refused');
}
