import type { Settings } from '../../../src/compiler/settings.js';
import { build } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** A schema with qualified local elements, unless `attributes` says otherwise. */
export function schema(namespace: string, content: string, attributes = `xmlns="${namespace}"`): string {
  const form = attributes.includes('elementFormDefault') ? '' : 'elementFormDefault="qualified"';
  const target = namespace && `targetNamespace="${namespace}"`;
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${target} ${attributes} ${form}>${content}</xs:schema>`;
}

/** A global element with a sequence. */
export function element(name: string, content: string, attributes = ''): string {
  return `<xs:element name="${name}"><xs:complexType><xs:sequence>${content}</xs:sequence>${attributes}</xs:complexType></xs:element>`;
}

/** Generates from main.xsd. */
export async function generated(files: Record<string, string>, settings: Settings = {}) {
  const project = new TestProject(files);
  const built = await build(project, { schema: ['main.xsd'], ...settings });
  return { project, ...built, binding: built.exports.binding };
}

export async function joined(pieces: AsyncIterable<string>): Promise<string> {
  let xml = '';
  for await (const piece of pieces) xml += piece;
  return xml;
}
