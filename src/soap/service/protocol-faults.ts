import { type BindingError, createIssue, listOf } from '../../codec/errors.js';
import type { PortPlan, SoapVersion } from '../../plan/service.js';
import { escapeLeniently } from '../../xml/escape.js';
import { clark, type QName } from '../../xml/names.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { SoapFault } from '../fault.js';
import { VERSIONS } from '../versions.js';

/** A fault that SOAP itself defines, with the header blocks that go with it. */
export class ProtocolFault extends SoapFault {
  readonly headerXml: string;

  constructor(reason: string, code: string | QName, headerXml: string, subcodes?: readonly QName[]) {
    super(reason, { code, subcodes });
    this.headerXml = headerXml;
  }
}

/** The fault of an extension, whose codes are subcodes in SOAP 1.2. In SOAP 1.1 the first is the code itself. */
export function senderFault(reason: string, version: SoapVersion, codes: readonly QName[], headerXml = ''): SoapFault {
  return new ProtocolFault(reason, (version === '1.1' && codes[0]) || 'Client', headerXml, codes);
}

export function versionMismatch(ports: readonly PortPlan[]): SoapFault {
  const versions = [...new Set(ports.map((port) => port.soap))];
  const supported = versions.map((version) =>
    naming('up:SupportedEnvelope', { namespace: VERSIONS[version].namespace, localName: 'Envelope' }),
  );
  const upgrade = `<up:Upgrade xmlns:up="${VERSIONS['1.2'].namespace}">${supported.join('')}</up:Upgrade>`;
  return new ProtocolFault(`this service takes only SOAP ${listOf(versions, 'and')}`, 'VersionMismatch', upgrade);
}

/** Each is named with its whole namespace, so the fault could be far larger than the request. */
const MOST_NAMED = 100;

export function notUnderstood(all: readonly QName[], version: SoapVersion): SoapFault {
  const blocks = all.slice(0, MOST_NAMED);
  const headers = version === '1.2' ? blocks.map((block) => naming('soapenv:NotUnderstood', block)).join('') : '';
  const reason = `this service does not understand the mandatory header ${listOf(blocks.map(clark), 'or')}`;
  return new ProtocolFault(reason, 'MustUnderstand', headers);
}

/** Whether the service's own code, such as a setter or a converter, threw while the request was read. */
export function hidesOwnError({ cause }: BindingError): boolean {
  return cause !== undefined && !(cause instanceof XmlSyntaxError);
}

/** Tells the caller the place and the cause, without the service's class names or its advice to the programmer. */
export function badRequest(error: BindingError): SoapFault {
  const reason = hidesOwnError(error)
    ? 'this value is not accepted'
    : error.reason.replace(/; to accept that, .*/s, '');
  const place = { path: error.path, line: error.line ?? 0, column: error.column ?? 0 };
  return new SoapFault(createIssue(error.code, reason, undefined, place).message, { code: 'Client' });
}

function naming(tag: string, { namespace, localName }: QName): string {
  if (namespace === '') return `<${tag} qname="${localName}"/>`;
  return `<${tag} xmlns:q="${escapeLeniently(namespace)}" qname="q:${localName}"/>`;
}
