import { listOf, usageError } from '../../codec/errors.js';
import type { Model } from '../../codec/model/model.js';
import type { Origin } from '../../codec/model/origins.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import { draftDocument, writeDocument } from '../../codec/write/document.js';
import { Output, writtenText } from '../../codec/write/fast/output.js';
import { type PrefixMap, prefixMapOf } from '../../codec/write/prefix-map.js';
import { declarationsIn, warnOfUnknown } from '../../codec/write/prefix-options.js';
import type { WriteOptions } from '../../codec/write/writer.js';
import type { Exchange } from '../interceptor.js';
import { VERSIONS, type Version, versionOf } from '../versions.js';
import type { Message, Operation } from './operation.js';
import { embeddable, type RawXml, rawText } from './raw-xml.js';

/** The header blocks of a message that is sent. */
export interface OutgoingHeaders {
  readonly headers?: object | undefined;
  readonly mustUnderstand?: readonly PropertyKey[] | undefined;
  readonly otherHeaders?: readonly RawXml[] | undefined;
}

/** A prefix that is requested for either version's envelope serves for both. */
export function envelopePrefix({ namespace }: Version, { prefixes }: WriteOptions): string {
  if (!prefixes) return 'soapenv';
  const requested = declarationsIn(prefixes).filter(([, one]) => versionOf(one));
  let [prefix] = requested.find(([, one]) => one === namespace) ?? requested[0] ?? ['soapenv'];
  if (prefix === '')
    throw usageError('in `prefixes`, the envelope needs a prefix, since mustUnderstand and fault codes use it');
  while (requested.length === 0 && prefix in prefixes) prefix += '_';
  return prefix;
}

/** For a header block that an interceptor adds, and that must declare all its prefixes. */
export function mandatoryAttribute({ soap, writing }: Pick<Exchange, 'soap' | 'writing'>): string {
  const prefix = envelopePrefix(VERSIONS[soap], writing);
  return ` xmlns:${prefix}="${VERSIONS[soap].namespace}" ${prefix}:mustUnderstand="1"`;
}

/** Writes the pieces of one envelope. Each piece declares its own namespaces, apart from the envelope's. */
export class EnvelopeWriter {
  readonly version: Version;
  readonly prefix: string;
  readonly prefixMap: PrefixMap;
  readonly #model: Model;
  readonly #options: WriteOptions;

  /** @param options Their `prefixes` include the plan's. */
  constructor(model: Model, version: Version, options: WriteOptions) {
    this.version = version;
    this.prefix = envelopePrefix(version, options);
    this.#model = model;
    this.#options = options;
    this.prefixMap = prefixMapOf(model, options.prefixes);
  }

  envelope(headers: string, body: string): string {
    const xml = this.wrap(headers, body);
    this.#checkPrefixes(xml);
    return xml;
  }

  /** A whole request or reply. It is bytes only if `asBytes` is set. */
  message(
    message: Message,
    headers: OutgoingHeaders,
    values: readonly unknown[],
    asBytes: boolean,
  ): string | Uint8Array {
    const body = Output.lend((output) => {
      const xml = this.wrap(this.headers(message, headers), this.body(message, values, undefined, output));
      return asBytes ? output.toBytes(xml, true) : output.toText(xml);
    });
    this.#checkPrefixes(body);
    return body;
  }

  #checkPrefixes(body: string | Uint8Array): void {
    if (!this.#options.prefixes) return;
    const isKnown = (one: string): boolean => versionOf(one) !== undefined || writtenText(body).includes(`="${one}"`);
    warnOfUnknown(this.#model, this.#options, isKnown);
  }

  /** It never throws, so that a fault can always be sent. */
  wrap(headers: string, body: string): string {
    const { prefix } = this;
    const start = `<?xml version="1.0" encoding="UTF-8"?><${prefix}:Envelope xmlns:${prefix}="${this.version.namespace}">`;
    const header = headers && `<${prefix}:Header>${headers}</${prefix}:Header>`;
    return `${start}${header}<${prefix}:Body>${body}</${prefix}:Body></${prefix}:Envelope>`;
  }

  body(
    { operation, parts }: Message,
    values: readonly unknown[],
    origins?: readonly (Origin | undefined)[],
    output?: Output,
  ): string {
    let xml = '';
    for (const [index, particle] of parts.entries())
      xml += this.part(operation, particle, values[index], origins?.[index], output);
    return xml;
  }

  headers(message: Message | undefined, { headers, mustUnderstand, otherHeaders }: OutgoingHeaders): string {
    let xml = '';
    if (message && headers) {
      for (const [name, value] of Object.entries(headers)) {
        if (value === undefined) continue;
        const block = this.part(message.operation, declaredHeader(message, name), value);
        xml += mustUnderstand?.includes(name)
          ? block.replace(/^<[^\s/>]+/, `$& ${this.prefix}:mustUnderstand="1"`)
          : block;
      }
    }
    for (const block of otherHeaders ?? [])
      xml += embeddable(rawText(block, 'each of otherHeaders'), this.#model.optionalFeature('Doctype'));
    return xml;
  }

  /** With `output`, the XML may have marks for bytes in that. */
  part(
    { model, plan, encoding }: Operation,
    particle: ElementParticle,
    value: unknown,
    origin?: Origin,
    output?: Output,
  ): string {
    let xml: string;
    if (plan.raw) {
      const text = rawText(value, particle.label);
      model.feature('auditText')(model, particle, text, this.#options);
      xml = embeddable(text, model.feature('Doctype'));
    } else {
      // MTOM is defined for literal messages only.
      // A spread with properties after it takes V8 much longer.
      const options = Object.assign({}, this.#options, {
        xop: encoding ? undefined : this.#options.xop,
        origin,
        prefixMap: this.prefixMap,
      });
      const given = value === undefined ? nothing(particle) : value;
      xml =
        output && !encoding
          ? draftDocument(model, particle, given, options, output)
          : writeDocument(model, particle, given, options);
    }
    return encoding ? encoding.encode(model, particle, xml, this) : xml;
  }
}

/** What a part has when no value is given, so that a request with no parameters needs no argument. */
function nothing({ type }: ElementParticle): unknown {
  return type.kind === 'complex' && !type.plan.unwrap ? {} : undefined;
}

function declaredHeader({ operation, direction, headers }: Message, name: string): ElementParticle {
  const particle = headers.get(name);
  if (particle) return particle;
  const known = headers.size > 0 ? `${listOf([...headers.keys()], 'or')}, or ` : '';
  throw usageError(
    `the ${direction} of ${operation.name} has no SOAP header ${name}; use ${known}otherHeaders for an undeclared one, or httpHeaders for HTTP`,
  );
}
