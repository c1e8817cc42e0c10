import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareDocuments } from '../../src/compiler/commands/compare/compare.js';
import { sampleDocument } from '../../src/compiler/commands/sample/sample.js';
import { XmlNode } from '../../src/xml/node.js';
import { type Built, build } from '../support/compile.js';
import { throughJson } from '../support/json.js';
import { execute } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { Tally } from '../support/tally.js';
import { typeErrors } from '../support/tsc.js';
import { hasXmllint } from '../support/xmllint.js';
import { randomSchemas } from './property-schemas.js';

/** For a longer search: XMLBIND_SEED=7 XMLBIND_RUNS=5000. */
const seed = Number(process.env.XMLBIND_SEED ?? 1);
const numRuns = Number(process.env.XMLBIND_RUNS ?? 150);

const strict = { mode: 'strict', onWarning: () => {} };
const project = new TestProject();

// A node also knows the prefixes that were in scope, which differ from one document to the next.
expect.addEqualityTesters([
  function sameNodes(a, b, testers) {
    if (!(a instanceof XmlNode && b instanceof XmlNode)) return undefined;
    return this.equals({ ...a, namespaces: undefined }, { ...b, namespaces: undefined }, testers);
  },
]);

/** What xmllint finds wrong with each document, in one run. */
async function lint(documents: readonly string[]): Promise<string[]> {
  const names = documents.map((_, index) => `document${index}.xml`);
  project.write(Object.fromEntries(names.map((name, index) => [name, documents[index] ?? ''])));
  const { stderr } = await execute('xmllint', ['--noout', '--schema', 'main.xsd', ...names], { cwd: project.dir });
  const lines = stderr.split('\n');
  return names.map((name) =>
    lines.includes(`${name} validates`) ? '' : (lines.find((line) => line.startsWith(name)) ?? stderr),
  );
}

/** New objects, of which the reader can remember nothing. */
function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof XmlNode) return value;
  if (value instanceof Uint8Array) return value.slice();
  if (Array.isArray(value)) return value.map(copyOf);
  const entries = Object.entries(value).map(([key, inner]) => [key, copyOf(inner)]);
  return Object.assign(Object.create(Object.getPrototypeOf(value)), Object.fromEntries(entries));
}

/** The outputs for one valid document: from the objects that were read, and from a copy of them. */
function rewrite({ compilation, exports: { binding } }: Built, input: string): string[] {
  const warnings: unknown[] = [];
  const read = binding.unmarshal(input, { mode: 'strict', onWarning: (warning: unknown) => warnings.push(warning) });
  const output = binding.marshal(read, { strictWriting: true });
  expect(compareDocuments(compilation.contract, input, output)).toEqual([]);
  // The reader has said that the fields do not show everything.
  if (warnings.length > 0) return [output];
  expect(binding.marshal(throughJson(binding, read), { strictWriting: true })).toBe(output);
  const copied = binding.marshal(copyOf(read), { element: 'root' });
  expect(binding.unmarshal(copied, strict)).toStrictEqual(read);
  return [output, copied];
}

describe.runIf(hasXmllint())('random schemas', () => {
  it('carry their documents through objects whole and valid', async () => {
    const tally = new Tally();
    const property = fc.asyncProperty(randomSchemas, fc.nat(), async (files, first) => {
      project.write(files);
      const built = await build(project, { schema: ['main.xsd'] });
      const { contract } = built.compilation;
      const root = [...contract.schema.elements.values()].find(({ name }) => name.localName === 'root');
      const samples = [0, 1, 2, 3].flatMap((step) =>
        root ? sampleDocument(contract, root, { seed: first + step }) : [],
      );
      // libxml2 miscounts some nested repetitions, and is no judge of the output where it refuses the input.
      const verdicts = await lint(samples);
      const outputs = samples.flatMap((sample, index) => {
        const written = rewrite(built, sample);
        return verdicts[index] === '' ? written : [];
      });
      tally.add('rewritten', samples.length);
      tally.add('valid', verdicts.filter((verdict) => verdict === '').length);
      tally.add('outputs judged', outputs.length);
      if (outputs.length > 0) expect((await lint(outputs)).filter(Boolean)).toEqual([]);
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
    tally.expectAtLeast({ rewritten: 3.5, valid: 3.2, 'outputs judged': 5 }, numRuns);
  });

  it('give code that compiles', async () => {
    const compiled = new TestProject();
    const tally = new Tally();
    for (const [index, files] of fc.sample(randomSchemas, { seed, numRuns: numRuns / 5 }).entries()) {
      project.write(files);
      for (const databinding of ['adb', 'xmlbeans', 'jaxbri'] as const) {
        const { compilation } = await build(project, { schema: ['main.xsd'], databinding });
        for (const [path, text] of compilation.emit()) {
          compiled.write({ [`${index}/${databinding}/${path}`]: text });
          tally.add('files');
        }
      }
    }
    expect((await typeErrors(compiled)).slice(0, 4000)).toBe('');
    tally.expectAtLeast({ files: 3 }, Math.floor(numRuns / 5));
  });
});

describe.runIf(hasXmllint())('random values', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a<>&"\' \t\r\n]\u0085\u2028é😀') });
  const name = fc.record({ namespace: fc.constantFrom('', 'urn:a', 'urn:b'), localName: fc.constantFrom('a', 'é') });
  const values: Record<string, fc.Arbitrary<unknown>> = {
    string: text,
    boolean: fc.boolean(),
    int: fc.integer(),
    long: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    double: fc.double(),
    decimal: fc.stringMatching(/^-?[1-9]\d{0,11}\.\d{1,11}$/),
    dateTime: fc.date({ min: new Date('0001-01-01Z'), max: new Date('9999-01-01Z'), noInvalidDate: true }),
    hexBinary: fc.uint8Array(),
    base64Binary: fc.uint8Array(),
    QName: name,
  };

  it.each(Object.entries(values))('of xs:%s survive writing and reading', async (type, value) => {
    project.write({
      'main.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="root"><xs:complexType>
        <xs:sequence>
          <xs:element name="many" type="xs:${type}" nillable="true" minOccurs="0" maxOccurs="unbounded"/>
          <xs:element name="prose"><xs:complexType mixed="true">
            <xs:sequence><xs:element name="inner" type="xs:${type}"/></xs:sequence>
          </xs:complexType></xs:element>
        </xs:sequence>
        <xs:attribute name="one" type="xs:${type}"/>
      </xs:complexType></xs:element></xs:schema>`,
    });
    const { binding, Root } = (await build(project, { schema: ['main.xsd'], dates: 'date' })).exports;
    const run = text.filter((drawn) => drawn !== '');
    const prose = fc.record({ content: fc.tuple(run, fc.record({ inner: value }), run) });
    const outputs: string[] = [];
    const survives = fc.property(fc.record({ many: fc.array(fc.option(value)), prose, one: value }), (fields) => {
      const xml = binding.marshal(new Root(fields));
      expect(binding.unmarshal(xml, strict)).toEqual(fields);
      outputs.push(xml);
    });
    fc.assert(survives, { seed, numRuns });
    expect(new Set(outputs).size).toBeGreaterThan(numRuns / 2);
    expect((await lint(outputs)).filter(Boolean)).toEqual([]);
  });
});
