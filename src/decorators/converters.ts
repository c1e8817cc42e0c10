import { usageError } from '../codec/errors.js';
import type { Registration } from '../plan/rules/converters.js';
import type { Converter } from '../plan/simple.js';
import type { FieldType } from './option-table.js';

/** A converter, with what it is registered for. */
export interface ConverterRegistration<T = unknown> extends Converter<T> {
  /**
   * The class or the enum that it converts. You need this only with no compile step, since the compiler reads the
   * return type of `parse`.
   */
  readonly type?: FieldType | ((...values: never[]) => T);
  /**
   * The simple types that it is for, such as `xs:decimal`, `Amount` or `{urn:shop}Amount`, and their restrictions.
   * Generated classes use it there.
   */
  readonly schemaType?: string | readonly string[];
}

export interface Registered extends Registration {
  readonly converter: ConverterRegistration;
}

const registry: Registered[] = [];

/**
 * Registers the default converter for every field of its type. A field's own `converter` overrides it. For the compiler
 * to find it, export the result from a file among `--classes` or `--converters`.
 */
export function registerConverter<T>(converter: ConverterRegistration<T>): Converter<T> {
  if (typeof converter?.parse !== 'function' || typeof converter.format !== 'function')
    throw usageError('registerConverter takes an object with the methods `parse` and `format`');
  // A module that is loaded again, as by a development server, registers the same converter again.
  const source = ({ schemaType, parse, format }: ConverterRegistration): string => `${schemaType} ${parse} ${format}`;
  if (!registeredFor(converter.type).some((known) => source(known.converter) === source(converter)))
    registry.push({ converter, schemaTypes: [converter.schemaType ?? []].flat() });
  return converter;
}

export function registeredFor(type: ConverterRegistration['type']): Registered[] {
  // A function such as `dayjs` is not the constructor of its results, but has their prototype.
  const identity = (one: unknown): unknown => (typeof one === 'function' ? (one.prototype ?? one) : one);
  return type ? registry.filter(({ converter }) => identity(converter.type) === identity(type)) : [];
}

/** Changes with each registration, which a plan that was made before then lacks. */
export function registrationCount(): number {
  return registry.length;
}
