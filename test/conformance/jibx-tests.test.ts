import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decodeXml } from '../../src/xml/decode.js';
import { parseNode, type XmlNode } from '../../src/xml/node.js';
import { build } from '../support/compile.js';
import { throughJson } from '../support/json.js';
import { TestProject } from '../support/project.js';
import { CORPUS, hasCorpus } from '../support/requirements.js';
import { typeErrors } from '../support/tsc.js';

const FOLDER = join(CORPUS, 'jibx-tests');
const CLASSES = new URL('jibx-tests/', import.meta.url);

/** The bindings that do not round trip, with what goes wrong. docs/conformance.md says why. */
const EXCEPTIONS: Readonly<Record<string, RegExp>> = {
  'binding8d.xml': /ICustomer8\[\] cannot hold simple.Customers8\$SubclassedArrayList/,
};

/** Names, attributes and texts, without prefixes and indentation. A double is written without an empty fraction. */
function outline(node: XmlNode | string): unknown {
  if (typeof node === 'string') return node.replace(/^(\d+)\.0$/, '$1');
  const attributes = node.attributes.map(({ namespace, localName, value }) => [`{${namespace}}${localName}`, value]);
  const children = node.children.filter((child) => typeof child !== 'string' || child.trim() !== '');
  return [`{${node.namespace}}${node.localName}`, Object.fromEntries(attributes), ...children.map(outline)];
}

describe.runIf(hasCorpus())("JiBX's own tests", () => {
  it('round trip with their binding files unchanged', { timeout: 300_000 }, async () => {
    const pairs: { binding: string; documents: string[] }[] = JSON.parse(
      readFileSync(join(FOLDER, 'pairs.json'), 'utf8'),
    );
    const sources = readdirSync(CLASSES).map((name) => [`src/${name}`, readFileSync(new URL(name, CLASSES))]);
    const project = new TestProject(Object.fromEntries(sources));

    const roundTrip = async (file: string, documents: readonly string[]): Promise<void> => {
      const settings = { classes: ['src/*.ts'], binding: [join(FOLDER, file)], out: `out/${file}` };
      const { compilation, exports } = await build(project, settings);
      const out = relative(project.dir, compilation.out);
      for (const [path, text] of compilation.emit()) project.write({ [join(out, path)]: text });
      for (const document of documents) {
        const given = parseNode(decodeXml(readFileSync(join(FOLDER, document))));
        const value = exports.binding.unmarshal(given, { mode: 'strict' });
        const written = exports.binding.marshal(value, { element: given.localName });
        const copy = throughJson(exports.binding, value);
        expect(exports.binding.marshal(copy, { element: given.localName })).toBe(written);
        expect(outline(parseNode(written)), `${document} became ${written}`).toEqual(outline(given));
      }
    };
    const failures: Record<string, string> = {};
    for (const { binding, documents } of pairs) {
      await roundTrip(binding, documents).catch((error: Error) => {
        failures[binding] = error.message;
      });
    }

    const expected = Object.entries(EXCEPTIONS).map(([binding, reason]) => [binding, expect.stringMatching(reason)]);
    expect(failures).toEqual(Object.fromEntries(expected));
    expect([pairs.length, pairs.length - expected.length]).toEqual([76, 75]);
    expect(await typeErrors(project)).toBe('');
  });
});
