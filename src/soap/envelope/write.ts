import { listOf, usageError } from '../../codec/errors.js';
import type { Origin } from '../../codec/model/origins.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import { validateDocument } from '../../codec/read/document.js';
import { writeDocument } from '../../codec/write/document.js';
import type { WriteOptions } from '../../codec/write/writer.js';
import type { Version } from '../versions.js';
import type { Message, Operation } from './operation.js';
import { embeddable, type RawXml, rawText } from './raw-xml.js';

/** The header blocks of a message that is sent. */
export interface OutgoingHeaders {
  readonly headers?: object | undefined;
  readonly mustUnderstand?: readonly PropertyKey[] | undefined;
  readonly otherHeaders?: readonly RawXml[] | undefined;
}

/** Writes the pieces of one envelope. Each piece declares its own namespaces, apart from `soapenv`. */
export class EnvelopeWriter {
  readonly version: Version;
  readonly #options: WriteOptions;

  constructor(version: Version, options: WriteOptions = {}) {
    this.version = version;
    this.#options = options;
  }

  envelope(headers: string, body: string): string {
    const start = `<?xml version="1.0" encoding="UTF-8"?><soapenv:Envelope xmlns:soapenv="${this.version.namespace}">`;
    const header = headers && `<soapenv:Header>${headers}</soapenv:Header>`;
    return `${start}${header}<soapenv:Body>${body}</soapenv:Body></soapenv:Envelope>`;
  }

  body({ operation, parts }: Message, values: readonly unknown[], origins?: readonly (Origin | undefined)[]): string {
    let xml = '';
    for (const [index, particle] of parts.entries())
      xml += this.part(operation, particle, values[index], origins?.[index]);
    return xml;
  }

  headers(message: Message | undefined, { headers, mustUnderstand, otherHeaders }: OutgoingHeaders): string {
    let xml = '';
    if (message && headers) {
      for (const [name, value] of Object.entries(headers)) {
        if (value === undefined) continue;
        const block = this.part(message.operation, declaredHeader(message, name), value);
        xml += mustUnderstand?.includes(name) ? block.replace(/^<[^\s/>]+/, '$& soapenv:mustUnderstand="1"') : block;
      }
    }
    for (const block of otherHeaders ?? []) xml += embeddable(rawText(block, 'each of otherHeaders'));
    return xml;
  }

  part({ model, plan, encoding }: Operation, particle: ElementParticle, value: unknown, origin?: Origin): string {
    let xml: string;
    if (plan.raw) {
      const text = rawText(value, particle.label);
      validateDocument(model, particle, text, { mode: 'strict' });
      xml = embeddable(text);
    } else {
      // MTOM is defined for literal messages only.
      const options = { ...this.#options, xop: encoding ? undefined : this.#options.xop, origin };
      xml = writeDocument(model, particle, value === undefined ? nothing(particle) : value, options);
    }
    return encoding ? encoding.encode(model, particle, xml, this.version) : xml;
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
