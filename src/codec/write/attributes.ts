import { clark, type QName, XSI } from '../../xml/names.js';
import type { XmlNodeAttribute } from '../../xml/parser.js';
import type { IssueSubject } from '../errors.js';
import type { Attribute, Body } from '../model/complex-type.js';
import { isConstant } from '../model/complex-type.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import type { PendingValues } from './pending-values.js';
import { asAttribute, planText, textOf } from './value.js';
import type { Writer } from './writer.js';

export function writeAttributes(writer: Writer, body: Body, pending: PendingValues): string {
  let xml = '';
  for (const attribute of body.wideAttributes?.withFields(pending.fields) ?? body.attributes) {
    try {
      const text = attributeText(writer, attribute, pending);
      writer.keys?.attributeText(attribute, text);
      if (text === undefined) continue;
      xml += `${openingOf(writer, attribute)}${attribute.field && attribute.content.codec.plain ? text : asAttribute(text)}"`;
    } catch (error) {
      writer.failWith(error, attribute.field ?? body.shape, `@${attribute.name.localName}`);
    }
  }
  const field = body.anyAttribute?.field;
  const others = field && (pending.values[field.index] as unknown[] | undefined);
  if (!others) return xml;
  writer.needsAudit = true;
  return xml + writeLooseAttributes(writer, others, field, body.attributes);
}

/** The attributes that an element has even where it is nil, and so has no object. */
export function writeConstants(writer: Writer, body: Body): string {
  let xml = '';
  for (const attribute of body.attributes.filter(isConstant)) {
    const { content, constraint } = attribute;
    xml += `${openingOf(writer, attribute)}${asAttribute(planText(writer, content, constraint?.text ?? ''))}"`;
  }
  return xml;
}

export function openingOf(writer: Writer, { name, opening }: Attribute): string {
  return name.namespace === '' ? opening : ` ${writer.prefixed(name)}="`;
}

/** An object that has one of WCF's ids is written once, and then as this attribute. */
export function referenceTo(writer: Writer, [id, ref]: NonNullable<Body['sharing']>, object: object): string {
  const given = id.field?.get(object);
  if (typeof given !== 'string') return '';
  writer.shared ??= new Set();
  if (!writer.shared.has(object)) {
    writer.shared.add(object);
    return '';
  }
  writer.keys?.requestAudit();
  return `${openingOf(writer, ref)}${asAttribute(given)}"`;
}

/** Not yet escaped. */
function attributeText(writer: Writer, attribute: Attribute, pending: PendingValues): string | undefined {
  const { field, content, constraint, required } = attribute;
  const index = field ? pending.taken(field) : 0;
  const value = field && pending.take(field);
  if (!field || value === undefined) {
    const given =
      (field ? undefined : attribute.assumed) ?? (required && constraint?.fixed ? constraint.text : undefined);
    if (given !== undefined) return planText(writer, content, given);
    if (required)
      throw new ValueError(
        'missing-value',
        `the attribute ${attribute.name.localName} is required, and ${field ? 'the field is undefined' : 'no field is bound to it'}`,
      );
    return undefined;
  }
  const origin = required ? undefined : pending.originOf(field, index, value);
  if (origin?.defaulted || (origin?.omitted && !(Array.isArray(value) && value.length > 0))) return undefined;
  return textOf(writer, content, value, constraint);
}

/** Attributes that have no field of their own. */
export function writeLooseAttributes(
  writer: Writer,
  attributes: readonly unknown[],
  subject: IssueSubject | undefined,
  declared: readonly Attribute[] = [],
): string {
  const seen = new Set(['xmlns', ...declared.map(({ name }) => clark(name))]);
  let xml = '';
  for (const attribute of attributes) {
    try {
      if (!isAttribute(attribute)) {
        throw new ValueError(
          'wrong-type',
          `expected { namespace, localName, value }, and got ${describeValue(attribute)}`,
        );
      }
      if (seen.has(clark(attribute))) {
        throw new ValueError('second-value', `the attribute ${clark(attribute)} is there already`);
      }
      seen.add(clark(attribute));
      xml += ` ${writer.prefixed(attribute)}="${asAttribute(attribute.value)}"`;
    } catch (error) {
      writer.failWith(error, subject);
    }
  }
  return xml;
}

function isAttribute(value: unknown): value is XmlNodeAttribute {
  const { namespace, localName, value: text } = (value ?? {}) as Partial<XmlNodeAttribute>;
  return typeof namespace === 'string' && typeof localName === 'string' && typeof text === 'string';
}

export function instanceAttribute(writer: Writer, localName: string, value: string): string {
  return ` ${writer.prefixed({ namespace: XSI, localName })}="${value}"`;
}

export function typeAttribute(writer: Writer, type: QName | undefined): string {
  return type ? instanceAttribute(writer, 'type', writer.qualify(type)) : '';
}
