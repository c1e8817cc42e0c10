import type { Settings } from '../../src/compiler/settings.js';
import type { BindingIssue, ReadMode } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { schemaOf } from '../support/contracts.js';
import { TestProject } from '../support/project.js';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** The exports of the module that is generated for the content of a schema. */
export async function generated(content: string, settings: Settings = {}): Promise<Untyped> {
  const project = new TestProject({ 'a.xsd': schemaOf(content) });
  return (await build(project, { schema: ['a.xsd'], ...settings })).exports;
}

export function unqualifiedSchema(content: string): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</xs:schema>`;
}

/** As `generated`, with no namespace. */
export async function unqualified(content: string): Promise<Untyped> {
  return (await build(new TestProject({ 'a.xsd': unqualifiedSchema(content) }), { schema: ['a.xsd'] })).exports;
}

export function element(name: string, type = 'xs:int', more = ''): string {
  return `<xs:element name="${name}" type="${type}" ${more}/>`;
}

/** A global element with a type of its own. */
export function root(name: string, body: string): string {
  return `<xs:element name="${name}"><xs:complexType>${body}</xs:complexType></xs:element>`;
}

export function group(kind: 'sequence' | 'choice' | 'all', children: readonly string[], more = ''): string {
  return `<xs:${kind} ${more}>${children.join('')}</xs:${kind}>`;
}

export function restriction(name: string, base: string, facets: string): string {
  const spelled = facets.replace(/(\w+)=(\S+)/g, '<xs:$1 value="$2"/>');
  return `<xs:simpleType name="${name}"><xs:restriction base="${base}">${spelled}</xs:restriction></xs:simpleType>`;
}

export function read({ binding }: Untyped, xml: string, mode: ReadMode): { value: Untyped; warnings: BindingIssue[] } {
  const warnings: BindingIssue[] = [];
  const value = binding.unmarshal(xml, { mode, onWarning: (warning: BindingIssue) => warnings.push(warning) });
  return { value, warnings };
}
