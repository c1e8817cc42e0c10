import type { ValueFlags } from '../../plan/value-flags.js';
import { escapeAttribute, escapeText, whyUnwritable } from '../../xml/escape.js';
import type { SimpleContent, ValueConstraint } from '../model/simple-content.js';
import { holdsNames } from '../values/datatype.js';
import { describeValue } from '../values/describe.js';
import { isBytes } from '../values/forms/forms.js';
import { ValueError } from '../values/value-codec.js';
import { type Binary, passesAsBytes, XOP } from '../xop.js';
import type { Writer } from './writer.js';

/** Valid text for a value, not yet escaped. Like the others here, it throws a ValueError. */
export function textOf(writer: Writer, content: SimpleContent, value: unknown, constraint?: ValueConstraint): string {
  const text = content.codec.write(value, writer);
  if (content.identity) writer.needsAudit = true;
  return constraint?.fixed ? writer.model.feature('fixedText')(writer, content, value, text, constraint.text) : text;
}

/** What is written for a value that has `text`, and must be the fixed one. */
export function fixedText(
  writer: Writer,
  { datatype }: SimpleContent,
  value: unknown,
  text: string,
  fixed: string,
): string {
  const { scope } = writer.prefixMap;
  const key = datatype.key(fixed, writer.model.names.scope);
  if (datatype.key(text, scope) !== key) {
    throw new ValueError('fixed-value', `${describeValue(value)} is not the fixed value ${describeValue(fixed)}`);
  }
  // Some validators compare a fixed value by its spelling.
  return typeof value !== 'string' && datatype.key(fixed, scope) === key ? fixed : text;
}

/** As the content of an element, which stands for its default when it is empty. */
export function elementTextOf(
  writer: Writer,
  content: SimpleContent,
  value: unknown,
  constraint: ValueConstraint | undefined,
): string {
  const text = textOf(writer, content, value, constraint);
  if (text === '' && constraint && constraint.text !== '') {
    throw new ValueError(
      'unwritable-value',
      `an empty value would be read as the default ${describeValue(constraint.text)}`,
    );
  }
  return text;
}

/** An `xop:Include` for a value that can travel in a part of its own. Any other is left to be written as text. */
export function includeOf(
  { xop }: Writer,
  content: SimpleContent,
  value: unknown,
  constraint: ValueConstraint | undefined,
  contentType?: unknown,
): string | undefined {
  const isBinary = content.plan.as === 'Blob' ? content.codec.accepts(value) : isBytes(value);
  if (!xop || !isBinary || !passesAsBytes(content, value as Binary, constraint)) return undefined;
  const href = xop.add(value as Binary, typeof contentType === 'string' ? contentType : undefined);
  return href && `<xop:Include xmlns:xop="${XOP}" href="${href}"/>`;
}

/** One of the plan's own values, whose prefix is declared if it is a QName. */
export function planText(writer: Writer, content: SimpleContent, text: string): string {
  if (!holdsNames(content.datatype, text, writer.model.names.scope)) return text;
  return text.replace(/\S+/g, (word) => {
    const name = writer.model.names.scope.resolve(word);
    return name ? writer.qualify(name) : word;
  });
}

/**
 * The markup for a field's valid text inside an element.
 * @param isPlain The text is known to need no escaping.
 */
export function elementContentOf(text: string, flags: ValueFlags, isPlain = false): string {
  if (flags.cdata) return asCdata(text);
  return isPlain ? text : asContent(text);
}

export function asContent(text: string): string {
  return escapeText(text) ?? refuse(text);
}

export function asAttribute(text: string): string {
  return escapeAttribute(text) ?? refuse(text);
}

/** A section can hold neither its own end nor a carriage return, so it is left for those. */
function asCdata(text: string): string {
  asContent(text);
  return `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>').replaceAll('\r', ']]>&#13;<![CDATA[')}]]>`;
}

function refuse(text: string): never {
  throw new ValueError('control-character', whyUnwritable(text));
}
