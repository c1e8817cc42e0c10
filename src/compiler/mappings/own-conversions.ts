// The conversions that a type offers by itself, which decorators and binding files share.

import type { ClassInfo, Primitive } from '../classes/model.js';
import { type Code, code, quote } from '../code.js';

/** Writes an enum by its members' names. `parse` wraps the expression for the text, and `format` uses `value`. */
export function memberNameHalves({ memberNames = [], literals = [] }: Primitive): {
  parse: (text: Code) => Code;
  format: Code;
} {
  const names = `[${memberNames.map(quote).join(', ')}]`;
  const values = `[${literals.map((one) => (typeof one === 'string' ? quote(one) : one)).join(', ')}]`;
  return {
    parse: (text) =>
      code`${values}[${names}.indexOf(${text})] ?? ${refusal(`expected one of ${memberNames.join(', ')}`)}`,
    format: code`${names}[${values}.indexOf(value)] ?? ${refusal('it is no member of the enum')}`,
  };
}

/** Writes `value` by its `toString`. A copy that has lost its class would give "[object Object]". */
export const OWN_TEXT: Code = code`Object(value).toString === Object.prototype.toString ? ${refusal('it is a plain object, with no toString of its own')} : String(value)`;

/** Whether `new Class(text)` can be called. */
export function takesText({ construct }: ClassInfo): boolean {
  const [first, ...rest] = construct?.isPublic ? construct.parameters : [];
  const isText = first?.type.alternatives.some((one) => one.kind === 'primitive' && one.representation === 'string');
  return isText === true && rest.every(({ optional }) => optional);
}

export function refusal(message: string): string {
  return `((): never => { throw new Error(${quote(message)}); })()`;
}
