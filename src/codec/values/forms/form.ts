import type { FeatureSource } from '../../features.js';
import type { ValueReadContext, ValueWriteContext } from '../value-codec.js';

/** How one kind of JavaScript value stands for the texts of an atomic type. Facets are not its concern. */
export interface ValueForm<T = unknown> {
  /** The kind of value, for messages: `a number`. */
  readonly expected: string;
  accepts(value: unknown): value is T;
  /** Gets normalized, well-formed text. Throws a ValueError where the kind cannot hold its value. */
  parse(text: string, reading: ValueReadContext): T;
  /** Gives the plainest text. Throws a ValueError where the type has none for the value. */
  format(value: T, writing: ValueWriteContext): string;
  /** Other texts with the same value as a formatted one, for a pattern that rules that one out. */
  respell?(text: string, features: FeatureSource): Iterable<string>;
}
