import type { ValuePlan } from '../../plan/simple.js';
import { NamespaceScope } from '../../xml/scope.js';
import { listOf } from '../errors.js';
import { type Datatype, type NameResolver, violation } from './datatype.js';
import { describeValue } from './describe.js';
import { fitsNoMember } from './optional/union-types.js';
import { problemCode } from './problem-code.js';
import { representationsOf } from './representations.js';
import { sameValue } from './same-value.js';
import { WritingScope } from './scopes.js';
import { type PartCodec, ValueError, type ValueReadContext } from './value-codec.js';

export interface UnionMember {
  readonly type: Datatype;
  readonly codec: PartCodec;
}

export function unionCodec(type: Datatype, all: readonly UnionMember[], { only }: ValuePlan): PartCodec {
  const members = all.filter((member) => !only || representationsOf(member.type).some((one) => only.includes(one)));
  const memberFor = (text: string, scope: NameResolver): UnionMember | undefined =>
    all.find((member) => member.type.validate(text, scope) === undefined);

  function read(text: string, reading: ValueReadContext): unknown {
    const member = memberFor(text, reading.scope);
    if (!member) return readInvalid(text, reading);
    if (!members.includes(member)) {
      const held = listOf(
        members.map((one) => one.type.label),
        'or',
      );
      throw new ValueError(
        'inexact-value',
        `${describeValue(text)} is ${member.type.label}, and the field holds only ${held}`,
      );
    }
    const value = member.codec.read(text, reading);
    const problem = violation(type, member.type.normalize(text), reading.scope);
    if (problem !== undefined) reading.reportInvalid(problemCode(type, text, reading.scope), problem);
    return value;
  }

  /** A text that only breaks a member's facets still has a value that the field can hold. */
  function readInvalid(text: string, reading: ValueReadContext): unknown {
    const problem = fitsNoMember(type, text, reading.scope);
    let code = problemCode(type, text, reading.scope);
    // Only a member's own codec knows whether the field is limited to the enumeration.
    if (code === 'unknown-enum-value') code = 'facet-violation';
    for (const { codec } of members) {
      const value = attempt(() => codec.read(text, quietly(reading.scope)));
      if (!(value instanceof ValueError)) {
        reading.reportInvalid('facet-violation', problem);
        return codec.read(text, { ...quietly(reading.scope), reportLoss: (...loss) => reading.reportLoss(...loss) });
      }
      if (value.code === 'unknown-enum-value') code = value.code;
    }
    throw new ValueError(code, problem);
  }

  /** An earlier member may claim the text that a later one wrote. */
  function problemOf(text: string, value: unknown, scope: NameResolver): string | undefined {
    const problem = type.validate(text, scope);
    if (problem !== undefined) return problem;
    const back = attempt(() => read(text, quietly(scope)));
    if (back instanceof ValueError) return back.message;
    if (sameValue(back, value)) return undefined;
    return `${describeValue(value)} would be read back from ${type.label} as ${describeValue(back)}`;
  }

  /** Yields the texts that will do, and collects the reasons against the others. */
  function* texts(value: unknown, scope: WritingScope, reasons: string[]): Generator<string> {
    const writers: PartCodec[] = [];
    for (const { codec } of members) {
      if (!codec.accepts(value)) continue;
      const text = attempt(() => codec.write(value, scope));
      if (text instanceof ValueError) {
        reasons.push(text.message);
        continue;
      }
      writers.push(codec);
      const problem = problemOf(text, value, scope);
      if (problem === undefined) yield text;
      else reasons.unshift(problem);
    }
    for (const codec of writers) {
      for (const text of codec.spellings(value, scope)) if (problemOf(text, value, scope) === undefined) yield text;
    }
  }

  return {
    plain: members.every(({ codec }) => codec.plain),
    accepts: (value) => members.some(({ codec }) => codec.accepts(value)),
    read,
    write(value, writing) {
      // A string that reads back as itself is its own text, and trying each member costs an error for each that fails.
      if (typeof value === 'string' && problemOf(value, value, NamespaceScope.root) === undefined) return value;
      const reasons: string[] = [];
      for (const text of texts(value, new WritingScope(writing), reasons)) return text;
      throw new ValueError(
        reasons.length > 0 ? 'facet-violation' : 'wrong-type',
        [...new Set(reasons)].join('; ') || `no member of ${type.label} takes ${describeValue(value)}`,
      );
    },
    spellings: (value, writing) => texts(value, new WritingScope(writing), []),
  };
}

function quietly(scope: NameResolver): ValueReadContext {
  return { scope, reportInvalid() {}, reportLoss() {} };
}

function attempt<T>(action: () => T): T | ValueError {
  try {
    return action();
  } catch (error) {
    if (error instanceof ValueError) return error;
    throw error;
  }
}
