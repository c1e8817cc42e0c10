import { usageError } from '../../codec/errors.js';
import { Doctype } from '../../xml/doctype.js';
import { bodyText, type HttpMessage } from '../http/message.js';
import { embeddable, type RawXml, rawText } from './raw-xml.js';

const START = /<([^\s<>:]+:|)Envelope\s[^>]*>(\s*<\1Header>)?/;

/** For interceptors: a copy of an outgoing message, with these blocks at the start of its SOAP header. */
export function withHeaderBlocks<Message extends HttpMessage>(message: Message, ...blocks: RawXml[]): Message {
  const xml = blocks.map((block) => embeddable(rawText(block, 'a header block'), Doctype)).join('');
  const envelope = bodyText(message);
  if (!START.test(envelope)) throw usageError('this message is not a SOAP envelope, and cannot have a header block');
  const body = envelope.replace(START, (start, prefix: string, header?: string) =>
    header ? start + xml : `${start}<${prefix}Header>${xml}</${prefix}Header>`,
  );
  return { ...message, body };
}
