import { type InitResult, init } from '../../../src/compiler/commands/init.js';
import type { Settings } from '../../../src/compiler/settings.js';
import { schemaOf, wsdlOf } from '../../support/contracts.js';
import { type Files, TestProject } from '../../support/project.js';

/** A named type with these elements, each as `name`, `name:type` or `name:type:attributes`. */
export function typeOf(name: string, ...elements: string[]): string {
  const declared = elements.map((one) => {
    const [element, type = 'string', rest = ''] = one.split(':');
    return `<xs:element name="${element}" type="${/^[a-z]/.test(type) ? 'xs:' : ''}${type}" ${rest}/>`;
  });
  return `<xs:complexType name="${name}"><xs:sequence>${declared.join('')}</xs:sequence></xs:complexType>`;
}

export function projectWith(types: string, files: Files): TestProject {
  return new TestProject({ 'a.xsd': schemaOf(types), ...files });
}

export function elementOf(name: string, type = name): string {
  return `<xs:element name="${name}" type="${type}"/>`;
}

/** A service whose one operation, `Ask`, takes and gives the element `name`. */
export function serviceOf(types: string, name: string): string {
  const part = `<part name="p" element="t:${name}"/>`;
  return wsdlOf(schemaOf(types + elementOf(name)), { input: part, output: part });
}

export function initIn(project: TestProject, settings: Settings = {}, write = false): Promise<InitResult> {
  return init({ cwd: project.dir, schema: ['a.xsd'], classes: ['src'], ...settings }, { write });
}
