import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BindingError } from '../../src/codec/errors.js';
import { compareDocuments } from '../../src/compiler/commands/compare/compare.js';
import { decodeXml } from '../../src/xml/decode.js';
import { XmlNode } from '../../src/xml/node.js';
import { type Built, build } from '../support/compile.js';
import { throughJson } from '../support/json.js';
import { TestProject } from '../support/project.js';
import { CORPUS, hasCorpus } from '../support/requirements.js';
import { hasXmllint, schemaErrors } from '../support/xmllint.js';
import { NOT_REFUSED, NOT_ROUND_TRIPPED } from './w3c-exceptions.js';

interface Case {
  schema: string;
  instance: string;
  valid: boolean;
}

const SUITE = join(CORPUS, 'w3c-xsd');
const index = join(SUITE, 'cases.json');
const cases: Case[] = existsSync(index) ? JSON.parse(readFileSync(index, 'utf8')) : [];
const strict = { mode: 'strict', onWarning: () => {} };

// A tree that was read also knows the prefixes that it does not use.
expect.addEqualityTesters([(a, b) => (a instanceof XmlNode && b instanceof XmlNode ? `${a}` === `${b}` : undefined)]);

async function roundTripProblem({ compilation, exports }: Built, { schema, instance }: Case) {
  const input = readFileSync(join(SUITE, instance));
  const object = exports.binding.unmarshal(input, strict);
  const output = exports.binding.marshal(object);
  const [difference] = compareDocuments(compilation.contract, decodeXml(input), output);
  if (difference) return `${difference.path}: ${difference.message}`;
  const copy = throughJson(exports.binding, object);
  expect(copy, 'the object that has been JSON').toEqual(object);
  const [changed] = compareDocuments(compilation.contract, output, exports.binding.marshal(copy));
  if (changed) return `after JSON, ${changed.path}: ${changed.message}`;
  return (await schemaErrors(output, join(SUITE, schema))) || undefined;
}

function refusalProblem({ exports }: Built, { instance }: Case) {
  try {
    exports.binding.unmarshal(readFileSync(join(SUITE, instance)), strict);
    return 'it was accepted';
  } catch (error) {
    if (error instanceof BindingError) return undefined;
    throw error;
  }
}

describe.runIf(hasCorpus() && hasXmllint())('the W3C XML Schema test suite', () => {
  const problems = new Map<Case, string>();

  beforeAll(async () => {
    const project = new TestProject();
    for (const schema of new Set(cases.map((one) => one.schema))) {
      const built = build(project, { schema: [join(SUITE, schema)] });
      for (const one of cases.filter((other) => other.schema === schema)) {
        const problem = await built
          .then((module) => (one.valid ? roundTripProblem(module, one) : refusalProblem(module, one)))
          .catch(String);
        if (problem !== undefined) problems.set(one, problem);
      }
    }
  }, 1_200_000);

  it.each([
    { what: 'valid instances go through objects whole', valid: true, known: NOT_ROUND_TRIPPED, least: 0.99 },
    { what: 'invalid instances are refused in strict mode', valid: false, known: NOT_REFUSED, least: 0.93 },
  ])('$what', ({ what, valid, known, least }) => {
    const all = cases.filter((one) => one.valid === valid);
    const failed = all.filter((one) => problems.has(one));
    console.log(`${all.length - failed.length} of ${all.length} ${what}`);
    const listed = Object.values(known).flat();
    const unlisted = failed.filter(({ instance }) => !listed.includes(instance));
    expect(unlisted.map((one) => `${one.instance} (${one.schema}): ${problems.get(one)}`).join('\n')).toBe('');
    expect(listed.filter((instance) => !failed.some((one) => one.instance === instance))).toEqual([]);
    expect(1 - failed.length / all.length).toBeGreaterThanOrEqual(least);
  });
});
