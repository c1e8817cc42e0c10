import { hasValueFlag } from '../../../plan/value-flags.js';
import { NamespaceScope } from '../../../xml/scope.js';
import type { Field } from '../../model/shape.js';
import type { SimpleContent } from '../../model/simple-content.js';
import { isInteger } from '../../values/datatype.js';
import { primitiveOf } from '../../values/facets.js';
import { integerRange } from '../../values/integer-range.js';
import { atomicRepresentations } from '../../values/representations.js';
import type { PendingValues } from '../pending-values.js';
import type { Writer } from '../writer.js';

/** Up to here `integerRange` is exact, and a number is spelled without an exponent. */
const SHORT = 1e15;

const HUNDREDTHS = /* @__PURE__ */ Array.from({ length: 100 }, (_, count) => `${count / 100}`.slice(1));

/** Most are sums of money, which are quicker to look up than to convert. Fifteen digits are always the shortest. */
export function spellFraction(value: number): string {
  const cents = Math.round(value * 100);
  if (value > 1e7 || cents / 100 !== value) return `${value}`;
  return `${value | 0}${HUNDREDTHS[(cents | 0) % 100]}`;
}

/** The values of a simple type that are plainly valid, and are spelled as JavaScript spells them. */
export class Speller {
  readonly #content: SimpleContent;
  /** A converter must not run twice, and an id needs the audit. */
  readonly #declines: boolean;
  #takesAnyString = false;
  #isValid: ((text: string) => boolean) | undefined;
  #takesBooleans = false;
  #spellFraction: typeof spellFraction | undefined;
  #least = Infinity;
  #most = SHORT;

  constructor(content: SimpleContent) {
    const { datatype: type, plan } = content;
    this.#content = content;
    this.#declines = Boolean(plan.converter || content.identity || hasValueFlag(plan));
    if (this.#declines || plan.lexical || plan.oneOf || type.variety !== 'atomic') return;
    const held = plan.as ?? atomicRepresentations(type)[0];
    const { facets, primitive, normalize } = type;
    if (isInteger(type)) {
      if (held !== 'number' || facets.enumeration || facets.pattern) return;
      const { least, most } = integerRange(type);
      this.#least = Math.max(least, -SHORT);
      this.#most = Math.min(most, SHORT);
    } else if (type.checks.length > 0) return;
    else if (held === 'boolean') this.#takesBooleans = true;
    else if (held === 'number') [this.#spellFraction, this.#least] = [content.features.feature('spellFraction'), 1e-5];
    else if (held !== 'string' || primitive === 'base64Binary') return;
    else if (primitive === 'string' || primitive === 'anyURI') {
      this.#takesAnyString = normalize('\t') === '\t';
      this.#isValid = (text) => normalize(text) === text;
    } else {
      const test = primitiveOf(type)?.test;
      this.#isValid = test && ((text) => test(text, NamespaceScope.root));
    }
  }

  /** Valid text, not yet escaped. It gives undefined for a value that is left to the general writer. */
  spell(writer: Writer, value: unknown): string | undefined {
    if (typeof value === 'string') {
      if (this.#takesAnyString || this.#isValid?.(value)) return value;
    } else if (typeof value === 'number') {
      if (value >= this.#least && value <= this.#most) {
        if (Number.isInteger(value)) return `${value}`;
        if (this.#spellFraction) return this.#spellFraction(value);
      }
    } else if (typeof value === 'boolean' && this.#takesBooleans) return value ? 'true' : 'false';
    return this.#spellByCodec(writer, value);
  }

  /** For an attribute, or the text beside it. */
  spellField(writer: Writer, field: Field | undefined, pending: PendingValues): string | undefined {
    const value = field && pending.values[field.index];
    return field && !pending.originOf(field, 0, value) ? this.spell(writer, value) : undefined;
  }

  #spellByCodec(writer: Writer, value: unknown): string | undefined {
    if (this.#declines || value === null || value === undefined || (writer.xop && this.#content.holdsBytes))
      return undefined;
    try {
      return this.#content.codec.write(value, writer);
    } catch {
      return undefined;
    }
  }
}
