import type { Converter } from '../../plan/simple.js';
import { type QName, sameName } from '../../xml/names.js';
import type { Body, ComplexType } from '../model/complex-type.js';
import { keptOf } from '../model/kept-link.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle } from '../model/particles.js';
import type { SimpleContent } from '../model/simple-content.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { actualType } from './actual-type.js';
import { instanceAttribute, typeAttribute, writeLooseAttributes } from './attributes.js';
import { writeOccurrence, writeParticle } from './content.js';
import { markContent, tryPutBody } from './fast/elements.js';
import { markNil } from './fast/nil.js';
import { PendingValues } from './pending-values.js';
import type { Tags } from './prefix-map.js';
import { asContent, elementContentOf, elementTextOf, includeOf, planText } from './value.js';
import type { Writer } from './writer.js';

/** Writes the element that the writer has entered. */
export function writeElement(
  writer: Writer,
  particle: ElementParticle,
  value: unknown,
  origin: Origin | undefined,
  parent: PendingValues | undefined,
): string {
  const { type, plan } = particle;
  try {
    if (value === undefined)
      throw new ValueError('missing-value', `${particle.label} needs a value, and got undefined`);
    if (plan.marshaller) return writer.model.feature('writeCustom')(writer, particle, value);
    if (value === null) {
      checkNillable(particle);
      return writer.model.feature('writeNil')(writer, particle, origin);
    }
    if (type.kind === 'simple') {
      return origin
        ? writer.model.feature('writeAsRead')(writer, particle, type, origin)
        : writeSimple(writer, particle, type, value, '');
    }
    if (type.kind === 'anyType') return writer.model.feature('writeUntyped')(writer, particle, value, parent);
    const actual = actualType(writer, particle, type, value, origin);
    const named = actual !== type || (actual.name && origin?.type && sameName(actual.name, origin.type));
    return writeComplex(writer, particle, actual, value, named ? actual.name : undefined, parent);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    return writer.failWith(error, particle.field);
  }
}

export function tagged({ open, start, end }: Tags, attributes: string, content: string): string {
  if (content === '') return `${open}${attributes}/>`;
  return (attributes === '' ? start : `${open}${attributes}>`) + content + end;
}

/** For an element with no children. */
export function taggedLeaf(writer: Writer, particle: ElementParticle, attributes: string, content: string): string {
  return tagged(writer.tagsOf(particle), attributes, content);
}

export function writeSimple(
  writer: Writer,
  particle: ElementParticle,
  content: SimpleContent,
  value: unknown,
  attributes: string,
): string {
  const include =
    writer.xop && content.holdsBytes && writer.model.feature('includeOf')(writer, content, value, particle.constraint);
  if (include) return taggedLeaf(writer, particle, attributes, include);
  const text = elementTextOf(writer, content, value, particle.constraint);
  writer.keys?.text(content, text);
  return taggedLeaf(writer, particle, attributes, elementContentOf(text, particle.plan, content.codec.plain));
}

/** Says again what the document said about a value that has not changed since. */
export function writeAsRead(
  writer: Writer,
  particle: ElementParticle,
  declared: SimpleContent,
  origin: Origin,
): string {
  const attributes =
    typeAttribute(writer, origin.type) + writeLooseAttributes(writer, origin.attributes ?? [], particle.field);
  if (origin.defaulted) return taggedLeaf(writer, particle, attributes, '');
  const named = origin.type && writer.model.namedType(origin.type);
  const content = named?.kind === 'complex' ? named.body.text?.content : named;
  if (!content) return writeSimple(writer, particle, declared, origin.value, attributes);
  writer.needsAudit = true;
  // The named type knows which spellings its patterns allow, but only the declared one knows a converter.
  const { value } = origin;
  const spells = content.kind === 'simple' && !particle.plan.converter && typeof value !== 'string';
  return writeSimple(writer, particle, spells && content.codec.accepts(value) ? content : declared, value, attributes);
}

export function checkNillable(particle: ElementParticle): void {
  if (!particle.nillable)
    throw new ValueError('not-nillable', `the value is null, and ${particle.label} is not nillable`);
  if (particle.constraint?.fixed)
    throw new ValueError('invalid-nil', `the value is null, and ${particle.label} has a fixed value`);
}

function nilAttribute(writer: Writer, particle: ElementParticle): string {
  checkNillable(particle);
  return instanceAttribute(writer, 'nil', 'true');
}

export function writeNil(writer: Writer, particle: ElementParticle, origin: Origin | undefined): string {
  checkNillable(particle);
  const { type } = particle;
  // Even a nil element may not have an abstract type, and null says nothing about which subtype it would be.
  const concrete = type.kind === 'complex' && type.plan.abstract ? plainestSubtype(particle) : undefined;
  if (type.kind === 'complex' && requiresAttributes(concrete ?? type)) writer.needsAudit = true;
  if (type.kind !== 'simple') writer.keys?.requestAudit();
  const constants =
    type.kind === 'complex' && type.body.attributes.length > 0
      ? writer.model.feature('writeConstants')(writer, type.body)
      : '';
  const kept = origin?.attributes ? writeLooseAttributes(writer, origin.attributes, particle.field) : '';
  const others = typeAttribute(writer, origin?.type ?? concrete?.name) + constants + kept;
  if (others === '' && writer.output && !writer.isAtRoot) return markNil(writer, writer.output, particle);
  return taggedLeaf(writer, particle, others + nilAttribute(writer, particle), '');
}

function plainestSubtype({ subtypes }: ElementParticle): ComplexType | undefined {
  const concrete = subtypes.filter(({ name, plan }) => name && !plan.abstract);
  return concrete.find((subtype) => !requiresAttributes(subtype)) ?? concrete[0];
}

function requiresAttributes({ body }: ComplexType): boolean {
  return body.attributes.some(({ required }) => required);
}

export function writeComplex(
  writer: Writer,
  particle: ElementParticle,
  type: ComplexType,
  value: unknown,
  typeName: QName | undefined,
  parent: PendingValues | undefined,
): string {
  const kept = type.plan.unwrap
    ? undefined
    : keptOf(value)?.writeElement(writer, particle, type, value, typeName, parent);
  if (kept !== undefined) return kept;
  const { body } = type;
  const reference = body.sharing && writer.model.feature('referenceTo')(writer, body.sharing, value as object);
  if (reference) return taggedLeaf(writer, particle, (typeName ? typeAttribute(writer, typeName) : '') + reference, '');
  const pending = new PendingValues(writer, body.shape, value, parent);
  const xml = writeEntered(writer, particle, body, pending, typeName);
  pending.finish(writer);
  return xml;
}

/** The root's start tag stays a string, since its declarations are added last. */
export function writeEntered(
  writer: Writer,
  particle: ElementParticle,
  body: Body,
  pending: PendingValues,
  typeName?: QName,
): string {
  const output = writer.isAtRoot ? undefined : writer.output;
  const start = output?.length ?? 0;
  if (output && tryPutBody(writer, output, particle, body, pending, typeName)) return output.mark(start);
  return writeBody(writer, particle, body, pending, typeName);
}

export function writeBody(
  writer: Writer,
  particle: ElementParticle,
  body: Body,
  pending: PendingValues,
  typeName?: QName,
): string {
  let attributes = typeName ? typeAttribute(writer, typeName) : '';
  if (body.attributes.length > 0 || body.anyAttribute)
    attributes += writer.model.feature('writeAttributes')(writer, body, pending);
  const field = body.text?.field;
  if (field && body.text.nullable && pending.peek(field) === null) {
    pending.take(field);
    return taggedLeaf(writer, particle, attributes + nilAttribute(writer, particle), '');
  }

  // Indentation inside text would become part of it.
  const { margin } = writer;
  writer.margin = margin === '' || body.mixed || body.text ? '' : margin + writer.indent;
  let content = body.text ? writer.model.feature('writeText')(writer, particle, body, pending) : '';
  const tags = writer.tagsOf(particle);
  writer.defaultNamespace = tags.inner;
  if (body.items && particle.constraint) writer.needsAudit = true;
  if (body.texts) content = body.texts.write(writer, pending, (child) => writeParticle(writer, child, pending));
  else if (body.items) content += writer.model.feature('writeMixed')(writer, body, pending);
  else if (writer.output && !pending.isSparse) content += markContent(writer, writer.output, body, pending);
  else content += writeOccurrence(writer, body.content, pending);
  if (writer.margin !== '' && content !== '') content += margin;
  writer.margin = margin;
  writer.defaultNamespace = tags.outer;
  return tagged(tags, attributes, content);
}

/** The value of `xmime:contentType`, which has had two namespaces. */
function mediaTypeOf({ attributes }: Body, pending: PendingValues): unknown {
  const found = attributes.find(({ name }) => name.localName === 'contentType' && name.namespace.endsWith('/xmlmime'));
  return found?.field ? pending.values[found.field.index] : found?.constraint?.text;
}

function parsesEmpty(converter: Converter): boolean {
  try {
    converter.parse('');
    return true;
  } catch {
    return false;
  }
}

export function writeText(writer: Writer, particle: ElementParticle, body: Body, pending: PendingValues): string {
  if (!body.text) return '';
  const { field, content, plan, fixed, assumed } = body.text;
  const { constraint } = particle;
  try {
    const index = field ? pending.taken(field) : 0;
    const value = field && pending.take(field);
    if (!field || value === undefined) {
      if (fixed !== undefined) return asContent(planText(writer, content, fixed));
      const optional =
        field?.absent !== 'error' && content.datatype.validate('', writer.model.names.scope) === undefined;
      if (optional && plan.converter && !constraint && assumed === undefined && !parsesEmpty(plan.converter()))
        writer.warn('unwritable-value', 'the field is undefined, and its converter cannot read an empty text', field);
      if (optional || constraint || assumed !== undefined) return '';
      throw new ValueError(
        'missing-value',
        `${particle.label} needs a text, and ${field ? 'the field is undefined' : 'no field is bound to it'}`,
      );
    }
    if (pending.originOf(field, index, value)?.defaulted && (constraint || assumed !== undefined)) return '';
    const include = writer.xop && includeOf(writer, content, value, constraint, mediaTypeOf(body, pending));
    if (include) return include;
    const text = elementTextOf(writer, content, value, constraint);
    writer.keys?.text(content, text);
    if (text === '' && assumed) {
      writer.warn('unwritable-value', `an empty value will be read as the default ${describeValue(assumed)}`, field);
    }
    return elementContentOf(text, plan);
  } catch (error) {
    return writer.failWith(error, field ?? body.shape);
  }
}
