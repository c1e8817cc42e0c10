import type { WildcardPlan } from '../../plan/plan.js';
import { clark, sameName, XSI } from '../../xml/names.js';
import type { StartTag, XmlNodeAttribute } from '../../xml/parser.js';
import type { IssueSubject } from '../errors.js';
import type { Attribute, Body } from '../model/complex-type.js';
import { globalAttribute } from '../model/look-ups.js';
import { admits } from '../model/particles.js';
import type { ObjectBuilder } from './builder.js';
import { tryFastAttributes } from './fast/attributes.js';
import type { Reader } from './reader.js';
import { READ_AS_MEANT } from './tolerance.js';
import { readValue } from './value.js';

const INSTANCE_ATTRIBUTES = new Set(['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation']);
const PREFIXED_NAME = /^([^:]+):[^\s:/]+$/;

/** The attributes that are data, rather than instructions to a validator. */
export function dataAttributes(tag: StartTag): readonly XmlNodeAttribute[] {
  if (tag.attributes.length === 0) return tag.attributes;
  return tag.attributes.filter(({ namespace, localName }) => namespace !== XSI || !INSTANCE_ATTRIBUTES.has(localName));
}

export function instanceAttribute(tag: StartTag, name: string): string | undefined {
  for (const { namespace, localName, value } of tag.attributes) {
    if (localName === name && namespace === XSI) return value.trim();
  }
  return undefined;
}

export function readAttributes(reader: Reader, tag: StartTag, body: Body, builder: ObjectBuilder | undefined): void {
  if (body.attributes.length > 0 || body.anyAttribute)
    reader.model.feature('readDeclaredAttributes')(reader, tag, body, builder);
  else for (const attribute of dataAttributes(tag)) rejectAttribute(reader, attribute, body.shape);
}

export function readDeclaredAttributes(
  reader: Reader,
  tag: StartTag,
  body: Body,
  builder: ObjectBuilder | undefined,
): void {
  if (reader.isFast && builder && tryFastAttributes(reader, tag, body, builder)) return;
  let given = dataAttributes(tag);
  let matched = 0;
  const declared = body.wideAttributes?.withNames(given) ?? body.attributes;
  for (const attribute of declared) {
    // Attributes usually come in the order of the schema.
    let found = given[matched];
    if (!found || !sameName(found, attribute.name))
      found = given.find((candidate) => sameName(candidate, attribute.name));
    if (found) matched++;
    else if (given.length > matched) {
      const namesake = given.find((other) => other.localName === attribute.name.localName && isUndeclared(other, body));
      if (namesake) {
        given = given.filter((other) => other !== namesake);
        reader.attribute = namesake;
        const reason = `the attribute ${clark(namesake)} should be ${clark(attribute.name)}`;
        if (reader.recovers('wrong-namespace', reason, READ_AS_MEANT, attribute.field)) found = namesake;
        reader.attribute = undefined;
      }
    }
    readAttribute(reader, tag, attribute, found?.value, builder);
  }
  if (matched === given.length) return;
  for (const other of given) {
    if (declared.some((attribute) => sameName(attribute.name, other))) continue;
    const { wildcard, field } = body.anyAttribute ?? {};
    if (wildcard && admits(wildcard, other.namespace)) {
      validateAdmitted(reader, tag, other, wildcard.any);
      if (field && builder) {
        builder.add(field, other);
        reportPrefix(reader, tag, other, field);
      }
    } else rejectAttribute(reader, other, body.shape);
  }
}

function isUndeclared(attribute: XmlNodeAttribute, { attributes, anyAttribute }: Body): boolean {
  const isAdmitted = anyAttribute !== undefined && admits(anyAttribute.wildcard, attribute.namespace);
  return !isAdmitted && !attributes.some(({ name }) => sameName(name, attribute));
}

/** A value that is kept as text may be a name, which means nothing without the declaration of its prefix. */
function reportPrefix(reader: Reader, tag: StartTag, attribute: XmlNodeAttribute, subject: IssueSubject): void {
  const prefix = PREFIXED_NAME.exec(attribute.value)?.[1];
  if (!prefix || prefix === 'xml' || !tag.scope.namespaceOf(prefix)) return;
  reader.attribute = attribute;
  reader.reportLoss('dropped-content', `no field holds the namespace of the value's prefix ${prefix}`, subject);
  reader.attribute = undefined;
}

export function rejectAttribute(reader: Reader, attribute: XmlNodeAttribute, subject?: IssueSubject): void {
  reader.attribute = attribute;
  reader.reportInvalid('unknown-attribute', `unknown attribute ${clark(attribute)}`, subject);
  reader.attribute = undefined;
}

/** Validates an attribute that a wildcard admitted. */
export function validateAdmitted(
  reader: Reader,
  tag: StartTag,
  attribute: XmlNodeAttribute,
  process: WildcardPlan['any'],
): void {
  if (process === 'skip') return;
  const declared = globalAttribute(reader.model, attribute);
  if (declared) {
    readAttribute(reader, tag, declared, attribute.value, undefined);
    return;
  }
  reader.attribute = attribute;
  if (process === 'strict') reader.reportUndeclared(`the attribute ${clark(attribute)}`);
  reader.identity?.value(attribute, attribute.value, undefined, tag.scope);
  reader.attribute = undefined;
}

function readAttribute(
  reader: Reader,
  tag: StartTag,
  attribute: Attribute,
  given: string | undefined,
  builder: ObjectBuilder | undefined,
): void {
  const { field, constraint, name } = attribute;
  if (given === undefined && attribute.required && (constraint || !builder?.misses(field))) {
    reader.reportInvalid('missing-content', `the attribute ${name.localName} is missing`, field);
  }
  const text = given ?? constraint?.text ?? attribute.assumed;
  if (text === undefined) return;
  reader.attribute = name;
  const scope = given === undefined ? reader.model.names.scope : tag.scope;
  const keeps = field !== undefined && builder !== undefined;
  const value = readValue(reader, attribute.content, { text, scope, subject: field, constraint }, keeps);
  if (keeps) builder.add(field, value, given === undefined ? { value, defaulted: true } : undefined);
  reader.attribute = undefined;
}
