import type { BufferedElement } from '../../xml/buffered-element.js';
import { type QName, XML } from '../../xml/names.js';
import type { SoapFaultOptions } from '../fault.js';
import { attributeOf, elementsOf, toNode } from './buffering.js';

/** A fault as it arrived, with its detail not yet bound. */
export interface ReceivedFault extends SoapFaultOptions {
  readonly reason: string;
  readonly detailElement: BufferedElement | undefined;
}

/** Reads the layout of either version, in any namespace: servers mix them up, and a fault must never be lost. */
export function readFault(fault: BufferedElement): ReceivedFault {
  const others = new Set(elementsOf(fault));
  const take = (localName: string): BufferedElement | undefined => {
    const found = child(fault, localName);
    if (found) others.delete(found);
    return found;
  };
  const codes: QName[] = [];
  const code = child(fault, 'Code');
  for (let level = code && child(code, 'Value') && take('Code'); level; level = child(level, 'Subcode'))
    codes.push(codeOf(child(level, 'Value')));
  let reason = take('faultstring') ?? take('Reason');
  const texts = reason?.tag.localName === 'Reason' ? elementsOf(reason) : [];
  reason = texts.find((text) => languageOf(text)?.startsWith('en')) ?? texts[0] ?? reason;
  const ownText = fault.children.filter((part) => typeof part === 'string').join('');
  return {
    code: codes[0] ?? codeOf(take('faultcode') ?? take('Code')),
    subcodes: codes.slice(1),
    reason: textOf(reason) ?? ownText.trim(),
    language: reason && languageOf(reason),
    actor: textOf(take('faultactor') ?? take('Node')),
    role: textOf(take('Role')),
    detailElement: take('detail'),
    otherElements: [...others, ...texts.filter((text) => text !== reason)].map(toNode),
  };
}

/** Servers also write `faultString`. The exact spelling comes first. */
function child(parent: BufferedElement, localName: string): BufferedElement | undefined {
  const namesakes = elementsOf(parent).filter(({ tag }) => tag.localName.toLowerCase() === localName.toLowerCase());
  return namesakes.find(({ tag }) => tag.localName === localName) ?? namesakes[0];
}

function textOf(element: BufferedElement | undefined): string | undefined {
  return element && toNode(element).text;
}

function languageOf({ tag }: BufferedElement): string | undefined {
  return attributeOf(tag, XML, 'lang');
}

/** Some servers send a number, or a prefix that they never declare. */
function codeOf(element: BufferedElement | undefined): QName {
  const text = textOf(element)?.trim() ?? '';
  return element?.tag.scope.resolve(text) ?? { namespace: '', localName: text };
}
