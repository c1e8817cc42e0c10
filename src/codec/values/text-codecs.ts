import type { Converter, ValuePlan } from '../../plan/simple.js';
import { isNCName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import { changedBySpaces, wrongKind } from './atomic-codec.js';
import { type Datatype, holdsNames, type NameResolver } from './datatype.js';
import { describeValue } from './describe.js';
import { correctSlip, problemCode } from './problem-code.js';
import { type PartCodec, ValueError, type ValueReadContext } from './value-codec.js';

/** Holds the whole normalized text as one string, whatever the type's variety. */
export function lexicalCodec(type: Datatype): PartCodec {
  return {
    plain: false,
    accepts: (value) => typeof value === 'string',
    read(text, reading) {
      const normal = type.normalize(text);
      const problem = type.validate(text, reading.scope);
      if (problem === undefined) return normal;
      const code = problemCode(type, normal, reading.scope);
      if (type.malformed(normal, reading.scope) !== undefined) throw new ValueError(code, problem);
      reading.reportInvalid(code, problem);
      return normal;
    },
    write(value, writing) {
      if (typeof value !== 'string') throw wrongKind(type, 'a string', value);
      const problem =
        type.normalize(value) === value ? type.validate(value, NamespaceScope.root) : changedBySpaces(type, value);
      if (problem !== undefined) throw new ValueError(problemCode(type, value, NamespaceScope.root), problem);
      // The writer must keep a default namespace away from a name that has no prefix.
      const bare = holdsNames(type, value, NamespaceScope.root) && value.split(' ').find(isNCName);
      if (bare) writing.qualify({ namespace: '', localName: bare });
      return value;
    },
    spellings: (value) => [value as string],
  };
}

const NESTED_ARRAY =
  "the converter gave an array, which is taken for one item; set `collection` if that is intended, or else remove the field's initial value";

/** @param converterOf Not called before the first value, because the converter's module may still be loading. */
export function converterCodec(type: Datatype, converterOf: () => Converter, plan: ValuePlan = {}): PartCodec {
  const texts = lexicalCodec(type);
  let converter: Converter | undefined;
  return {
    plain: false,
    accepts: (value) => value !== undefined && value !== null,
    // The converter has chosen the spelling.
    spellings: () => [],
    read(text, reading) {
      converter ??= converterOf();
      const normal = type.normalize(text);
      if (type.malformed(normal, reading.scope) !== undefined) return readMalformed(converter, type, normal, reading);
      texts.read(text, reading);
      let value: unknown;
      try {
        value = converter.parse(normal);
      } catch (cause) {
        throw refusal('parse', normal, cause);
      }
      if (value === undefined && normal.trim() !== '')
        reading.reportLoss('dropped-content', `the converter gave undefined for ${describeValue(normal)}`);
      // Writing takes null for nil or absence, and never asks the converter.
      if (value === null && normal.trim() !== '' && !plan.mayChange)
        reading.reportLoss(
          'changed-value',
          `the converter gave null for ${describeValue(normal)}; if that is intended, accept changed-value on the field`,
        );
      if (plan.inferred && Array.isArray(value)) reading.reportLoss('ambiguous-content', NESTED_ARRAY);
      const change =
        value !== undefined &&
        value !== null &&
        !plan.mayChange &&
        changeBy(converter, value, type, normal, reading.scope);
      if (change) reading.reportLoss('changed-value', change);
      return value;
    },
    write(value, writing) {
      converter ??= converterOf();
      let text: unknown;
      try {
        text = converter.format(value);
      } catch (cause) {
        throw refusal('format', value, cause);
      }
      if (typeof text !== 'string')
        throw new ValueError('converter-failed', `the converter gave ${describeValue(text)}, not a string`);
      // A clone of a value has lost the `toString` and the private state of its class.
      if (value?.constructor === Object && /\[object Object]|^undefined$/.test(text))
        throw new ValueError(
          'converter-failed',
          `the converter gave ${describeValue(text)}; use an instance, not a copy`,
        );
      return texts.write(text, writing);
    },
  };
}

/**
 * A converter may know a sender's own spelling. Its value is accepted if it formats to valid text. For a boolean in the
 * wrong case, it must also be the value that the sender meant.
 */
function readMalformed(converter: Converter, type: Datatype, text: string, reading: ValueReadContext): unknown {
  const { scope } = reading;
  const code = problemCode(type, text, scope);
  const problem = type.validate(text, scope) as string;
  let value: unknown;
  let again: unknown;
  try {
    value = converter.parse(text);
    again = converter.format(value);
  } catch (cause) {
    throw new ValueError(code, problem, cause);
  }
  if (text === '' || typeof again !== 'string' || type.malformed(again, scope) !== undefined)
    throw new ValueError(code, problem);
  const [slip, meant = again] = correctSlip(type, text, scope) ?? [];
  if (slip === 'boolean-case' && type.key(meant, scope) !== type.key(again, scope)) throw new ValueError(code, problem);
  reading.reportInvalid(code, `${problem}; the converter read it as ${describeValue(again)}`);
  return value;
}

/** Says what a text would be written back as, if that is another value. What writing would refuse is no silent loss. */
function changeBy(
  converter: Converter,
  value: unknown,
  type: Datatype,
  text: string,
  scope: NameResolver,
): string | undefined {
  let again: unknown;
  try {
    again = converter.format(value);
  } catch {
    return undefined;
  }
  if (typeof again !== 'string' || (again === text && type.primitive !== 'QName')) return undefined;
  const { root } = NamespaceScope;
  if (type.validate(again, root) !== undefined || type.key(again, root) === type.key(text, scope)) return undefined;
  const result = again === text ? 'without its namespace' : `as ${describeValue(again)}`;
  return `the converter would write ${describeValue(text)} back ${result}; if that is intended, accept changed-value on the field`;
}

function refusal(verb: string, value: unknown, cause: unknown): ValueError {
  const reason = cause instanceof Error ? cause.message : describeValue(cause);
  return new ValueError(
    'converter-failed',
    `the converter could not ${verb} ${describeValue(value)}: ${reason}`,
    cause,
  );
}
