import { ANY_SHAPE, type XmlLimits } from '../../../xml/limits.js';
import { type QName, sameName, XSI } from '../../../xml/names.js';
import { parseXml, type StartTag } from '../../../xml/parser.js';

export const XSI_TYPE: QName = { namespace: XSI, localName: 'type' };

/**
 * An element of a document that `roundtrip` compares. Unlike the run time's `XmlNode` it has a position and a scope,
 * and unlike a contract's `SourceNode` it drops nothing and keeps where each text stood among the children.
 */
export interface WrittenElement extends StartTag {
  readonly elements: WrittenElement[];
  /** The text before each child, and after the last. */
  readonly texts: string[];
}

/** By default, for a document that has been held to the user's limits already. */
export function parseDocument(
  xml: string,
  limits: XmlLimits = { ...ANY_SHAPE, maxEntityCharacters: Infinity },
): WrittenElement {
  const top = { elements: [] as WrittenElement[], texts: [''] };
  const open = [top];
  parseXml(
    xml,
    {
      open(tag) {
        const element = { ...tag, elements: [], texts: [''] };
        const parent = open.at(-1) ?? top;
        parent.elements.push(element);
        parent.texts.push('');
        open.push(element);
      },
      text(text) {
        const { texts } = open.at(-1) ?? top;
        texts[texts.length - 1] += text;
      },
      close: () => void open.pop(),
    },
    { limits },
  );
  return top.elements[0] as WrittenElement;
}

export function attributeOf({ attributes }: WrittenElement, name: QName): string | undefined {
  return attributes.find((attribute) => sameName(attribute, name))?.value;
}

export function typeNameOf(element: WrittenElement): QName | undefined {
  const text = attributeOf(element, XSI_TYPE)?.trim();
  return text === undefined ? undefined : (element.scope.resolve(text) ?? { namespace: '', localName: text });
}

export function isNil(element: WrittenElement): boolean {
  return /^\s*(true|1)\s*$/.test(attributeOf(element, { namespace: XSI, localName: 'nil' }) ?? '');
}
