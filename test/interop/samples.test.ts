import { describe, expect, it } from 'vitest';
import { sampleEnvelope } from '../../src/compiler/commands/sample/sample.js';
import { parseNode } from '../../src/xml/node.js';
import { VENDORS, vendorSettings } from '../conformance/vendors.js';
import { compileProject } from '../support/compile.js';
import { execute } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { extractSchemas, hasXmllint } from '../support/xmllint.js';

// Only these messages are elements that a schema declares.
const literal = VENDORS.filter(
  ({ styles = [] }) => styles.includes('document/literal') && !styles.includes('WSDL 2.0'),
);

describe.runIf(hasCorpus() && hasXmllint())('sample messages are valid by xmllint', () => {
  it.each(literal)('$name', async (vendor) => {
    const project = new TestProject();
    const { contract } = await compileProject(project, vendorSettings(vendor));
    const operations = contract.services.flatMap(({ ports }) => ports[0]?.operations ?? []).slice(0, 100);
    const parts = operations.flatMap((operation, seed) => {
      const request = sampleEnvelope(contract, operation, { direction: 'input', soapVersion: '1.1' });
      const reply = sampleEnvelope(contract, operation, { direction: 'output', soapVersion: '1.1', seed });
      return [request, reply].flatMap(partsOf);
    });
    expect(parts.length).toBeGreaterThanOrEqual(Math.max(operations.length, 1));
    const files = Object.fromEntries(parts.map((xml, index) => [`${index}.xml`, xml]));
    project.write(files);
    const args = ['--noout', '--nonet', '--schema', extractSchemas(contract), ...Object.keys(files)];
    const { status, stderr } = await execute('xmllint', args, { cwd: project.dir });
    expect(status, stderr.replace(/.* validates\n/g, '').slice(0, 900)).toBe(0);
  });
});

/** The header blocks and the body's elements, each as a document. */
function partsOf(xml: string): string[] {
  const envelope = parseNode(xml);
  const parts = envelope.elements.flatMap((section) => section.elements);
  return parts.map((part) => Object.assign(part, { namespaces: envelope.namespaces }).toString());
}
