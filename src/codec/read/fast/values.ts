import { hasValueFlag } from '../../../plan/value-flags.js';
import { NamespaceScope } from '../../../xml/scope.js';
import type { SimpleContent } from '../../model/simple-content.js';
import { isInteger } from '../../values/datatype.js';
import { primitiveOf } from '../../values/facets.js';
import { integerRange } from '../../values/integer-range.js';
import { atomicRepresentations } from '../../values/representations.js';
import type { ValueReadContext } from '../../values/value-codec.js';

/** Gives the value of a text about which nothing is to be said. Any other gives undefined, and is read again. */
export type FastValue = (text: string, scope: NamespaceScope) => unknown;

/** Integers of this many digits are exact in a double. */
const SAFE_DIGITS = 15;

/** Null where reading has effects, as it has with a converter or an ID, or where a list may fill the heap. */
export function fastValueOf(content: SimpleContent): FastValue | null {
  if (content.fastValue === undefined) {
    const { plan, datatype, identity } = content;
    const isExcluded = plan.converter || hasValueFlag(plan) || identity || datatype.item || datatype.members;
    content.fastValue = isExcluded ? null : (direct(content) ?? byCodec(content));
  }
  return content.fastValue;
}

/** For the commonest types, a function that needs no codec for their usual texts. */
function direct({ datatype: type, plan, features }: SimpleContent): FastValue | undefined {
  const kinds = atomicRepresentations(type);
  const kind = plan.as ?? kinds[0];
  if (plan.oneOf || plan.lexical || plan.inferred || !kind || !kinds.includes(kind)) return undefined;
  if (isInteger(type)) {
    if (kind === 'string' || type.facets.enumeration || type.facets.pattern) return undefined;
    const { least, most } = integerRange(type);
    return (text) => {
      const value = shortInteger(text);
      if (!(value >= least && value <= most)) return undefined;
      return kind === 'bigint' ? BigInt(value) : value;
    };
  }
  if (type.checks.length > 0) return undefined;
  if (kind === 'boolean') return (text) => text === 'true' || (text === 'false' ? false : undefined);
  if (kind === 'number') return features.feature('shortDecimal');
  if (kind !== 'string' || type.primitive === 'base64Binary') return undefined;
  if (type.primitive === 'string') return type.normalize;
  // No text of the remaining types has a space in it, so one that passes needs no normalizing.
  const test = type.primitive === 'anyURI' ? undefined : primitiveOf(type)?.test;
  return test && ((text, scope) => (test(text, scope) ? text : undefined));
}

/** Notes that there is something to report, and not what. */
class ProblemFlag implements ValueReadContext {
  scope: NamespaceScope = NamespaceScope.root;
  isRaised = false;

  reportInvalid(): void {
    this.isRaised = true;
  }

  reportLoss(): void {
    this.isRaised = true;
  }
}

const flag = new ProblemFlag();

function byCodec(content: SimpleContent): FastValue {
  return (text, scope) => {
    flag.scope = scope;
    flag.isRaised = false;
    try {
      const value = content.codec.read(text, flag);
      return flag.isRaised ? undefined : value;
    } catch {
      return undefined;
    }
  };
}

/** NaN for anything but a few digits after an optional minus sign. */
function shortInteger(text: string): number {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (text.length === start || text.length > SAFE_DIGITS) return NaN;
  let value = 0;
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return start === 0 ? value : 0 - value;
}

const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: SAFE_DIGITS }, (_, exponent) => Number(`1e${exponent}`));

/** Undefined for anything but a few digits around a point. Both operands are exact, so the quotient is right. */
export function shortDecimal(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > SAFE_DIGITS) return undefined;
  let digits = 0;
  let places = 0;
  for (let index = 0; index < length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && places === 0 && index < length - 1) places = length - 1 - index;
    else return undefined;
  }
  return digits / (POWERS_OF_TEN[places] as number);
}
