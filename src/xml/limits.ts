import { XmlSyntaxError } from './syntax-error.js';

/** Limits that protect the parser from a hostile document. Set one to `Infinity` to turn it off. */
export interface XmlLimits {
  /**
   * How deep elements may nest.
   * @defaultValue 1,000
   */
  readonly maxDepth?: number | undefined;
  /**
   * The most attributes of one element, with its namespace declarations.
   * @defaultValue 10,000
   */
  readonly maxAttributes?: number | undefined;
  /**
   * The most characters in a name or a namespace. Up to 256 are always accepted.
   * @defaultValue 1,000
   */
  readonly maxNameLength?: number | undefined;
  /**
   * The most characters that the entities and attribute defaults of a DOCTYPE may expand to in total.
   * @defaultValue 10,000,000
   */
  readonly maxEntityCharacters?: number | undefined;
}

export const DEFAULT_DEPTH = 1000;
export const DEFAULT_ATTRIBUTES = 10_000;
export const DEFAULT_NAME_LENGTH = 1000;
export const DEFAULT_ENTITY_CHARACTERS = 10_000_000;

/** No limits, for XML that this program has written, or has already held to the user's limits. */
export const ANY_SHAPE: XmlLimits = { maxDepth: Infinity, maxAttributes: Infinity, maxNameLength: Infinity };

/** The document may be well-formed, and is past a limit. */
export class XmlLimitError extends XmlSyntaxError {
  override readonly name: string = 'XmlLimitError';
}

/** Ends a refusal with the option that lifts it. */
export function pastLimit(reason: string, option: string): string {
  return `${reason}; raise ${option} to accept it`;
}

export function tooDeep(maxDepth: number): string {
  return pastLimit(`elements nest more than ${maxDepth} deep`, 'maxDepth');
}

/** A limit that is NaN or a text would stop nothing. Every option that starts with `max` is one. */
export function badLimit(options: object): string | undefined {
  for (const name in options) {
    const value = (options as Record<string, unknown>)[name];
    const isSound = value === undefined || (typeof value === 'number' && value >= 0);
    if (!isSound && name.startsWith('max')) return `${name} must be a number that is not negative`;
  }
  return undefined;
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/**
 * Throws a stack overflow where the stack is nearly used up. V8 ends the process if it has to compile a regular
 * expression there.
 */
export function needStack(frames = 1000): number {
  return frames === 0 ? 0 : needStack(frames - 1) + 1;
}

/**
 * The key of a function among a service's limits. It is told how many bytes some work may take, and throws if the heap
 * is too full.
 */
export const RESERVE: unique symbol = Symbol();

export interface MeteredLimits extends XmlLimits {
  readonly [RESERVE]?: ((bytes: number) => void) | undefined;
}

export function reserve(limits: MeteredLimits | undefined, bytes: number): void {
  limits?.[RESERVE]?.(bytes);
}

/** One text can fill the heap too, since a parser joins a piece to it for each reference and line end. */
export function reserveForText(limits: MeteredLimits | undefined, text: string): void {
  reserve(limits, text.length * 16);
}
