import { describe, expect, it } from 'vitest';
import { roundtrip } from '../../src/compiler/commands/roundtrip.js';
import type { Diagnostic } from '../../src/compiler/diagnostics/diagnostic.js';
import { build, compileProject } from '../support/compile.js';
import { STRICT_OPTIONS, TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { typeErrors } from '../support/tsc.js';
import { VENDORS, vendorPath, vendorSettings } from './vendors.js';

const STRICTEST = {
  'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICT_OPTIONS, erasableSyntaxOnly: true } }),
};

function errorsIn(diagnostics: readonly Diagnostic[]) {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return errors
    .slice(0, 10)
    .map(({ code, message, place }) => `${place?.source.path}:${place?.line} ${code}: ${message}`);
}

it.runIf(hasCorpus())('finds the contracts of vendors in the corpus', () => {
  expect(VENDORS.length).toBeGreaterThan(10);
});

describe.each(VENDORS)('$name', (vendor) => {
  const settings = vendorSettings(vendor);
  const valid = vendor.messages.filter((message) => message.valid).map(({ path }) => vendorPath(vendor, path));

  it('generates code that compiles, with a method for every SOAP operation', async () => {
    const project = new TestProject(STRICTEST);
    const { compilation, exports } = await build(project, settings);
    expect((await typeErrors(project, compilation)).slice(0, 2000)).toBe('');

    const offered = compilation.contract.services.flatMap(({ ports }) => ports.flatMap((port) => port.operations));
    const called = compilation.stubs.flatMap(({ className, methods }) =>
      methods.filter(({ name }) => typeof exports[className].prototype[name] === 'function'),
    );
    const names = (operations: readonly { name: string }[]) => [...new Set(operations.map(({ name }) => name))].sort();
    expect(names(called.map(({ operation }) => operation))).toEqual(names(offered));
    // The manifest counts the operations of every port type, those that are not SOAP too.
    if (!vendor.styles?.some((style) => style.startsWith('HTTP'))) {
      expect(called.length).toBeGreaterThanOrEqual(vendor.operations ?? 0);
    }
  });

  it.runIf(valid.length > 0)('round trips its valid messages whole', async () => {
    const { documents, diagnostics } = await roundtrip(valid, settings);
    expect(errorsIn(diagnostics)).toEqual([]);
    expect(documents.map(({ xml, differences }) => [typeof xml, differences])).toEqual(valid.map(() => ['string', []]));
  });

  it('compiles as a module per namespace, and with no classes', async () => {
    const project = new TestProject(STRICTEST);
    const { compilation } = await build(project, { ...settings, databinding: 'xmlbeans', unwrap: true, out: 'beans' });
    for (const [path, text] of compilation.emit()) project.write({ [`beans/${path}`]: text });
    const raw = await compileProject(project, { ...settings, databinding: 'none', out: 'raw' });
    expect((await typeErrors(project, raw)).slice(0, 2000)).toBe('');
  });
});
