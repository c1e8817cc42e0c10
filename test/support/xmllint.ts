import { pathToFileURL } from 'node:url';
import type { Contract } from '../../src/contract/contract.js';
import { WSDL } from '../../src/contract/namespaces.js';
import { XML, XS } from '../../src/xml/names.js';
import { parseNode, XmlNode } from '../../src/xml/node.js';
import { execute } from './process.js';
import { TestProject } from './project.js';
import { hasProgram } from './requirements.js';

export function hasXmllint(): boolean {
  return hasProgram('xmllint', '--version');
}

/** What xmllint finds wrong with a document, which is `''` if it is valid. */
export async function schemaErrors(xml: string, schemaPath: string): Promise<string> {
  const args = ['--noout', '--nonet', '--huge', '--schema', schemaPath, '-'];
  const { status, stderr } = await execute('xmllint', args, { input: xml });
  return status === 0 ? '' : stderr || `xmllint ended with ${status}`;
}

/**
 * Copies a contract's schemas, those inside a WSDL too, and gives the location of one that imports them all. For a
 * contract with `xs:redefine`, or with an include that has no namespace, give xmllint the original instead.
 */
export function extractSchemas(contract: Contract): string {
  const project = new TestProject();
  const schemas = contract.sources.flatMap(({ text }) => schemasIn(parseNode(text)));
  const targetOf = (schema: XmlNode): string => schema.attribute('targetNamespace') ?? '';
  if (!schemas.some((schema) => targetOf(schema) === XML)) schemas.push(xmlNamespaceSchema());
  const namespaces = [...new Set(schemas.map(targetOf))];
  // libxml2 reads only the first import of a namespace, so each namespace gets one file that includes all its parts.
  const importsBesides = (own: string): XmlNode[] =>
    namespaces.flatMap((namespace, index) =>
      namespace === own ? [] : xs('import', { namespace, schemaLocation: `namespace${index}.xsd` }),
    );
  schemas.forEach((schema, index) => {
    const definitions = schema.elements.filter(({ localName }) => localName !== 'import' && localName !== 'include');
    schema.children = [...importsBesides(targetOf(schema)), ...definitions];
    project.write({ [`part${index}.xsd`]: schema.toString() });
  });
  namespaces.forEach((targetNamespace, index) => {
    const parts = schemas.flatMap((schema, part) =>
      targetOf(schema) === targetNamespace ? xs('include', { schemaLocation: `part${part}.xsd` }) : [],
    );
    project.write({ [`namespace${index}.xsd`]: xs('schema', { targetNamespace }, parts).toString() });
  });
  project.write({ 'all.xsd': xs('schema', { targetNamespace: 'urn:all' }, importsBesides('urn:all')).toString() });
  return pathToFileURL(project.path('all.xsd')).href;
}

function schemasIn(node: XmlNode, outer: ReadonlyMap<string, string> = new Map()): XmlNode[] {
  node.namespaces = new Map([...outer, ...node.namespaces]);
  if (node.namespace === XS && node.localName === 'schema') return [node];
  return node.namespace === WSDL ? node.elements.flatMap((child) => schemasIn(child, node.namespaces)) : [];
}

function xmlNamespaceSchema(): XmlNode {
  const attributes = ['lang', 'space', 'base', 'id'].map((name) => xs('attribute', { name }));
  return xs('schema', { targetNamespace: XML }, attributes);
}

function xs(localName: string, attributes: Record<string, string>, children: XmlNode[] = []): XmlNode {
  const given = Object.entries(attributes).filter(([, value]) => value !== '');
  return new XmlNode(
    { namespace: XS, localName },
    children,
    given.map(([name, value]) => ({ namespace: '', localName: name, value })),
  );
}
