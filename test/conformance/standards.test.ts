import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compareDocuments } from '../../src/compiler/commands/compare/compare.js';
import type { BindingIssue } from '../../src/index.js';
import { DSIG } from '../../src/soap/security/namespaces.js';
import { decodeXml } from '../../src/xml/decode.js';
import { parseNode, type XmlNode } from '../../src/xml/node.js';
import { build } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { extractSchemas, hasXmllint, schemaErrors } from '../support/xmllint.js';
import { STANDARDS } from './standards.js';

/** The prefixes of each standard's roots, and of all its elements. */
const EXPECTED: Readonly<Record<string, { readonly roots: readonly string[]; readonly inside: readonly string[] }>> = {
  'camt-053': { roots: [''], inside: [''] },
  facturae: { roots: ['facturae'], inside: ['', 'ds', 'facturae', 'xades'] },
  fhir: { roots: [''], inside: ['', 'xhtml'] },
  iso19139: { roots: ['gmd'], inside: ['gco', 'gmd', 'gml'] },
  nfe: { roots: [''], inside: ['', 'ds'] },
  'pain-001': { roots: [''], inside: [''] },
  saml: { roots: ['md', 'samlp'], inside: ['ds', 'init', 'md', 'mdalg', 'mdui', 'saml', 'samlp', 'shibmd', 'xenc'] },
  ubl: { roots: [''], inside: ['', 'cac', 'cbc'] },
};

const RUNS = STANDARDS.filter(({ documents }) => documents.length > 0).flatMap((standard) =>
  (['nodes', 'objects'] as const).map((wildcards) => ({ ...standard, wildcards })),
);

const elementsOf = (node: XmlNode): XmlNode[] => [node, ...node.elements.flatMap(elementsOf)];
const prefixesOf = (nodes: readonly XmlNode[]): string[] => [...new Set(nodes.map(({ prefix }) => prefix))].sort();

describe.runIf(hasCorpus() && hasXmllint())('the documents of standards', () => {
  let checked = 0;

  it.each(RUNS)(
    'come back whole and with the usual prefixes from the generated classes of $name, with wildcards as $wildcards',
    { timeout: 300_000 },
    async ({ name, settings, documents, wildcards }) => {
      const { compilation, exports } = await build(new TestProject(), { ...settings, wildcards });
      const { binding } = exports;
      // A schema that takes the namespace of the one that includes it cannot be extracted.
      const hasChameleon = compilation.contract.sources.some(({ text }) => !text.includes('targetNamespace'));
      const schema = hasChameleon ? (settings.schema?.[0] as string) : extractSchemas(compilation.contract);
      const roots: XmlNode[] = [];
      for (const path of documents) {
        const given = decodeXml(readFileSync(path));
        const warnings: BindingIssue[] = [];
        const onWarning = (warning: BindingIssue) => warnings.push(warning);
        const value = binding.unmarshal(given, { onWarning });
        const xml = binding.marshal(value, { onWarning });
        const root = parseNode(xml);
        roots.push(root);

        const { namespace } = root;
        const bytes = binding.marshalBytes(value, {
          encoding: 'ISO-8859-1',
          prefixes: { own: namespace },
          onWarning: () => {},
        });
        const unprefixed = binding.marshal(value, { prefixes: { '': namespace }, onWarning: () => {} });
        expect([decodeXml(bytes), unprefixed].map((one) => parseNode(one).prefix)).toEqual(['own', '']);
        for (const written of [xml, decodeXml(bytes), unprefixed])
          expect(compareDocuments(compilation.contract, given, written), path).toEqual([]);
        expect(await schemaErrors(xml, schema), path).toBe('');
        const isSigned = root.find(`//{${DSIG}}Signature`) !== undefined;
        expect(
          warnings.map(({ code }) => code).filter((code) => !(isSigned && code === 'broken-signature')),
          path,
        ).toEqual([]);
        checked++;
      }
      expect({ roots: prefixesOf(roots), inside: prefixesOf(roots.flatMap(elementsOf)) }).toEqual(EXPECTED[name]);
    },
  );

  it('were all checked', () => {
    expect(checked).toBe(STANDARDS.flatMap(({ documents }) => documents).length * 2);
    expect(checked).toBeGreaterThanOrEqual(107 * 2);
  });
});
