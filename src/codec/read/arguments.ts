import type { Field, Shape } from '../model/shape.js';
import type { Reader } from './reader.js';
import { UNRESOLVED } from './references.js';

/** What the constructor or the factory of a shape is called with. */
export function argumentsOf(reader: Reader, shape: Shape, fieldValue: (field: Field) => unknown): never[] {
  const argument = (wanted: string | readonly string[] | null): unknown => {
    if (wanted === null) return undefined;
    if (typeof wanted !== 'string') {
      const entries = wanted.map((name) => [name.replace(/^#/, ''), argument(name)]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    }
    const field = shape.own.find(({ name }) => name === wanted);
    const value = field && fieldValue(field);
    if (value !== UNRESOLVED) return value;
    const reason = 'the constructor needs an object that comes later in the XML, or never';
    throw reader.error('dangling-reference', reason, field);
  };
  return (shape.plan.arguments ?? []).map(argument) as never[];
}
