import { create } from 'xmlbuilder2';
import { GENERATED_XML_HEADER } from '../emit/header.js';

type XmlBuilder = ReturnType<typeof create>;

/**
 * An element of a schema or a WSDL to be written. Unlike a parsed tree, it has no namespaces or positions: its name
 * includes the prefix, and attributes that are undefined are left out.
 */
export interface OutputElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number | true | undefined>>;
  readonly children: readonly (OutputElement | string)[];
}

export function outputElement(
  name: string,
  attributes: OutputElement['attributes'] = {},
  ...children: readonly (OutputElement | string | undefined)[]
): OutputElement {
  return { name, attributes, children: children.filter((child) => child !== undefined) };
}

/** The text of a generated file. */
export function documentOf(root: OutputElement): string {
  const document = create({ version: '1.0', encoding: 'UTF-8', invalidCharReplacement: '\ufffd' });
  append(document.com(GENERATED_XML_HEADER), root);
  return `${document.end({ prettyPrint: true })}\n`;
}

function append(parent: XmlBuilder, { name, attributes, children }: OutputElement): void {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const element = parent.ele(
    name,
    Object.fromEntries(given.map(([key, value]) => [key, attributeText(String(value))])),
  );
  for (const child of children) {
    if (typeof child === 'string') element.txt(ampersands(child));
    else append(element, child);
  }
}

/** xmlbuilder2 leaves alone what looks like a reference, which would turn a literal `&lt;` into `<`. */
function ampersands(text: string): string {
  return text.replaceAll('&', '&amp;');
}

function attributeText(text: string): string {
  return ampersands(text).replace(/[\t\n\r]/g, (space) => `&#${space.charCodeAt(0)};`);
}
