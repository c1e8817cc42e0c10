import { listOf, usageError } from '../../codec/errors.js';
import { escapeLeniently } from '../../xml/escape.js';
import { clark, isNCName, type QName } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import type { SoapFault } from '../fault.js';
import { versionOf } from '../versions.js';
import type { Operation } from './operation.js';
import type { EnvelopeWriter } from './write.js';

const CODES_OF_12: ReadonlyMap<string, string> = new Map([
  ['Client', 'Sender'],
  ['Server', 'Receiver'],
  ...['Sender', 'Receiver', 'MustUnderstand', 'VersionMismatch', 'DataEncodingUnknown'].map(
    (code): [string, string] => [code, code],
  ),
]);

/** Writes the `Fault` element. A bound detail needs the operation that declares it. */
export function writeFault(writer: EnvelopeWriter, fault: SoapFault, operation: Operation | undefined): string {
  const detail = writeDetail(writer, fault, operation) + fault.otherDetails.join('');
  const { prefix, version } = writer;
  return `<${prefix}:Fault>${(version.name === '1.1' ? fault11 : fault12)(fault, detail, prefix)}</${prefix}:Fault>`;
}

/** SOAP 1.2 has five codes, and takes any other as a subcode. */
export function codesOf12({ code, codeNamespace, subcodes }: SoapFault): [string, ...QName[]] {
  const [general = '', ...finer] = code.split('.');
  const standard = versionOf(codeNamespace) && CODES_OF_12.get(general);
  if (!standard) return ['Receiver', { namespace: codeNamespace, localName: code }, ...subcodes];
  return [standard, ...finer.filter(isNCName).map((localName) => ({ namespace: '', localName })), ...subcodes];
}

/** The declared fault whose class is the value's own, or else the nearest of its bases. */
export function faultOfClass(operation: Operation, value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    for (const [name, { type }] of operation.faults) {
      if (type.kind === 'complex' && type.class?.prototype === prototype) return name;
    }
  }
  return undefined;
}

function writeDetail(writer: EnvelopeWriter, fault: SoapFault, operation: Operation | undefined): string {
  const { detail, faultName } = fault;
  if (detail === undefined) return '';
  if (detail instanceof XmlNode && faultName === undefined) return detail.toString();
  const particle = operation?.faults.get(declaredName(operation, fault));
  if (operation && particle) return writer.part(operation, particle, detail);
  const names = [...(operation?.faults.keys() ?? [])];
  const help = names.length > 0 ? `set faultName to ${listOf(names, 'or')}` : 'pass it as an XmlNode in otherDetails';
  throw usageError(`the detail is not that of a fault which the operation declares; ${help}`);
}

/** The name of the declared fault that a detail belongs to, or `''`. */
export function declaredName(operation: Operation, { detail, faultName }: SoapFault): string {
  const [first, second] = operation.faults.keys();
  return faultName ?? faultOfClass(operation, detail) ?? (second ? '' : (first ?? ''));
}

function fault11({ code, codeNamespace, message, language, actor }: SoapFault, detail: string, prefix: string): string {
  const localName = versionOf(codeNamespace)
    ? code.replace(/^Sender\b/, 'Client').replace(/^Receiver\b/, 'Server')
    : code;
  return (
    codeElement('faultcode', { namespace: codeNamespace, localName }, prefix) +
    textElement('faultstring', message, language) +
    textElement('faultactor', actor) +
    (detail && `<detail>${detail}</detail>`)
  );
}

function fault12(fault: SoapFault, detail: string, prefix: string): string {
  const [code, ...subcodes] = codesOf12(fault);
  const nested = subcodes.reduceRight(
    (inner, subcode) =>
      `<${prefix}:Subcode>${codeElement(`${prefix}:Value`, subcode, prefix)}${inner}</${prefix}:Subcode>`,
    '',
  );
  const text = textElement(`${prefix}:Text`, fault.message, fault.language ?? 'en');
  return (
    `<${prefix}:Code><${prefix}:Value>${prefix}:${code}</${prefix}:Value>${nested}</${prefix}:Code>` +
    `<${prefix}:Reason>${text}</${prefix}:Reason>` +
    textElement(`${prefix}:Node`, fault.actor) +
    textElement(`${prefix}:Role`, fault.role) +
    (detail && `<${prefix}:Detail>${detail}</${prefix}:Detail>`)
  );
}

function codeElement(tag: string, code: QName, prefix: string): string {
  if (code.namespace === '') return textElement(tag, code.localName);
  if (!isNCName(code.localName)) throw usageError(`the fault code ${JSON.stringify(clark(code))} is not an XML name`);
  if (versionOf(code.namespace)) return `<${tag}>${prefix}:${code.localName}</${tag}>`;
  return `<${tag} xmlns:code="${escapeLeniently(code.namespace)}">code:${code.localName}</${tag}>`;
}

function textElement(tag: string, text: string | undefined, language?: string): string {
  const attribute = language === undefined ? '' : ` xml:lang="${escapeLeniently(language)}"`;
  return text === undefined ? '' : `<${tag}${attribute}>${escapeLeniently(text)}</${tag}>`;
}
