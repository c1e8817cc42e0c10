import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadModule } from '../../../src/compiler/commands/load-module.js';
import { sampleDocument } from '../../../src/compiler/commands/sample/sample.js';
import { compile } from '../../../src/compiler/compile.js';
import { loadSettings } from '../../../src/compiler/config.js';
import { hasErrors } from '../../../src/compiler/diagnostics/diagnostic.js';
import { CompilerError, ContractError, renderDiagnostics, type Settings } from '../../../src/compiler/index.js';
import { type Binding, BindingError } from '../../../src/index.js';
import { REPOSITORY, TestProject } from '../../support/project.js';
import { Tally } from '../../support/tally.js';
import { DESK_WSDL } from '../support.js';
import { flawsOf } from '../syntax.js';
import { AWKWARD, editedText, editedXml, fuzz, unlessRefused } from './support.js';

const read = (path: string) => readFileSync(join(REPOSITORY, path), 'utf8');

/** Whatever compiles must come out as sound code, which runs and takes or refuses each element's sample. */
async function attempt(settings: Settings & { cwd: string }, tally: Tally): Promise<void> {
  const compilation = await unlessRefused(() => compile(settings), CompilerError, ContractError);
  if (!compilation) return tally.add('refused');
  const { diagnostics, contract } = compilation;
  renderDiagnostics(diagnostics, settings);
  if (hasErrors(diagnostics)) return tally.add('refused');
  expect(flawsOf(compilation.emit())).toEqual([]);
  const binding = (await loadModule(compilation, settings)).exports.binding as Binding;
  tally.add('compiled');
  for (const element of contract.schema.elements.values()) {
    const trip = () =>
      binding.marshal(binding.unmarshal(sampleDocument(contract, element, { seed: 1 }), { onWarning() {} }));
    if (await unlessRefused(trip, CompilerError, BindingError)) tally.add('round trips');
  }
}

it('a contract gives code that runs, or diagnostics', () => {
  const project = new TestProject();
  const own = ['archive', 'bank', 'library'].map((name) => read(`test/soap/contracts/${name}.wsdl`));
  const contracts = editedXml([readFileSync(DESK_WSDL, 'utf8'), ...own]);
  const databinding = fc.constantFrom('adb', 'xmlbeans', 'jaxbri', 'none');
  const tally = new Tally();
  const property = fc.asyncProperty(contracts, databinding, fc.boolean(), async (wsdl, databinding, unwrap) => {
    project.write({ 'a.wsdl': wsdl });
    const settings = { cwd: project.dir, offline: true, wsdl: 'a.wsdl', databinding, unwrap };
    await attempt(settings, tally);
  });
  return fuzz(property, tally, { compiled: 0.3, 'round trips': 0.8, refused: 0.2 }, 1 / 8);
});

const CLASSES = `
  export class Price { amount = '0'; currency?: string }
  export class Item { n?: bigint; text?: string | null; price?: Price; parts: Item[] = []; key?: string; see?: Item;
    getWhen(): Date | undefined { return undefined } setWhen(when: Date): void { void when } }
  export class Gift extends Item { wrapped?: boolean }
  export class List { items: Item[] = []; byKey = new Map<string, Item>() }
  export function format(value: bigint): string { return String(value) }
  export function parse(text: string): bigint { return BigInt(text) }`;

const BINDING = `<binding direction="both" xmlns:t="urn:t">
  <namespace uri="urn:t" prefix="t" default="elements"/>
  <format label="big" type="bigint" serializer="./model.ts#format" deserializer="./model.ts#parse"/>
  <mapping name="list" class="List" ordered="true">
    <collection field="items" usage="optional"><structure name="item" map-as="t:Item"/></collection>
  </mapping>
  <mapping abstract="true" type-name="t:Item" class="Item">
    <value name="n" field="n" format="big" usage="optional"/>
    <value name="text" field="text" nillable="true" usage="optional"/>
    <structure name="price" field="price" usage="optional" type="Price">
      <value style="text" field="amount"/>
      <value style="attribute" name="currency" field="currency" usage="optional" default="EUR"/>
    </structure>
    <value name="when" get-method="getWhen" set-method="setWhen" usage="optional"/>
    <collection field="parts" usage="optional"><structure name="part" map-as="t:Item"/></collection>
    <value style="attribute" name="key" field="key" usage="optional"/>
  </mapping>
  <mapping abstract="true" type-name="t:Gift" class="Gift">
    <structure map-as="t:Item"/>
    <value style="attribute" name="wrapped" field="wrapped" usage="optional"/>
  </mapping>
</binding>`;

/** Only lends its names and values to the edits. */
const MORE = `<binding package="a" value-style="attribute"><include path="b.xml"/>
  <mapping class="Gift" extends="Item" type-name="Gift" label="a" factory="./model.ts#parse" post-set="setWhen">
    <structure map-as="Item" using="a" choice="true" flexible="true" marshaller="Item" unmarshaller="Item"/>
    <value field="see" ident="ref" test-method="getWhen" constant="a" enum-value-method="getWhen"/>
    <collection field="byKey" item-type="Item" add-method="setWhen" iter-method="getWhen" create-type="Map"/>
    <value field="key" ident="def"/>
  </mapping></binding>`;

it('a binding file gives code or diagnostics', async () => {
  const project = new TestProject({
    'model.ts': CLASSES,
    'b.xml': BINDING,
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "types": [], "lib": ["es2020"] } }',
  });
  const settings = { cwd: project.dir, offline: true, classes: ['model.ts'], binding: ['b.xml'] };
  const { diagnostics } = await compile({ ...settings, wsdl: DESK_WSDL });
  expect(diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([]);
  const bindings = editedXml([BINDING, BINDING, BINDING, MORE]);
  const tally = new Tally();
  const property = fc.asyncProperty(bindings, fc.constantFrom(DESK_WSDL, undefined), async (binding, wsdl) => {
    project.write({ 'b.xml': binding });
    await attempt({ ...settings, wsdl }, tally);
  });
  await fuzz(property, tally, { compiled: 0.08, 'round trips': 0.15, refused: 0.4 }, 1 / 20);
});

it('a config file gives settings or a diagnostic', () => {
  const project = new TestProject();
  const sample =
    '{ "wsdl": "a", "classes": ["b", "c"], /* d */ "limits": { "maxDepth": 9 }, "unwrap": true, "role": "both" }';
  const tally = new Tally();
  const property = fc.asyncProperty(editedText([sample], [...'{}[],:"\\/', 'null', ...AWKWARD]), async (text) => {
    project.write({ 'xmlbind.config.json': text });
    const settings = await unlessRefused(() => loadSettings({ cwd: project.dir }), CompilerError);
    tally.add(settings ? 'loaded' : 'refused');
    expect(settings?.cwd ?? project.dir).toBe(project.dir);
  });
  return fuzz(property, tally, { loaded: 0.12, refused: 0.35 }, 1 / 4);
});
