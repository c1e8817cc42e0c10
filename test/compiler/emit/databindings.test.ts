import { fileURLToPath } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { create } from 'xmlbuilder2';
import type { Settings } from '../../../src/compiler/settings.js';
import { transportTo } from '../../soap/shop.js';
import { build, compileProject, type Untyped } from '../../support/compile.js';
import { SHOP } from '../../support/contracts.js';
import { TestProject } from '../../support/project.js';

const project = new TestProject(SHOP);
const shop = (settings: Settings) => build(project, { wsdl: 'shop.wsdl', ...settings });
const item = { itemId: 1, itemName: 'Tea', price: '2.50', tag: ['green'] };
const receipt = { itemId: 1, added: true };

function stubFor(exports: Untyped, implementation: object): Untyped {
  return new exports.ShopServiceStub({ transport: transportTo(exports.createShopServiceHandler(implementation)) });
}

it.each([
  [undefined, ['index.ts']],
  ['xmlbeans', ['index.ts', 'example-shop.ts']],
  ['jaxbri', ['index.ts', 'classes.ts']],
] as const)('calls a service with the classes of the databinding %s', async (databinding, files) => {
  const { compilation, exports } = await shop({ databinding });
  expect([...compilation.emit().keys()]).toEqual(files);
  const addItem = vi.fn((_request: unknown) => receipt);
  const reply = await stubFor(exports, { addItem }).addItem(item);
  expect(addItem.mock.calls[0]?.[0]).toStrictEqual(new exports.AddItemRequest(item));
  expect(reply).toStrictEqual(new exports.AddItemResponse(receipt));
});

it("uses the user's classes where there are any, and generates the rest", async () => {
  const { exports } = await shop({ classes: ['src/catalog.ts'] });
  expect([exports.AddItemRequest, typeof exports.EchoRequest]).toEqual([undefined, 'function']);
});

it("refuses another databinding for the user's classes", async () => {
  await expect(shop({ classes: ['src/catalog.ts'], databinding: 'adb' })).rejects.toThrow('does not use your classes');
});

it('accepts its own decorated classes for a SOAP array of arrays, whose inner array has no type name', async () => {
  const library = new TestProject();
  const wsdl = fileURLToPath(new URL('../../soap/contracts/library.wsdl', import.meta.url));
  const kept = (await compileProject(library, { wsdl, databinding: 'jaxbri' })).emit().get('classes.ts') ?? '';
  expect(kept).toContain('\n\nexport class MatrixItem {');
  library.write({ 'classes.ts': kept });
  const { diagnostics } = await compileProject(library, { wsdl, classes: ['classes.ts'], role: 'both' });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
});

it('gives every problem from the validate of xmlbeans', async () => {
  const { validate, AddItemRequest } = (await shop({ databinding: 'xmlbeans' })).exports;
  expect(validate(new AddItemRequest(item))).toEqual([]);
  expect(validate(new AddItemRequest({ itemId: 0.5, price: '-1', tag: ['a', 1] }))).toMatchObject(
    ['itemId', 'itemName', 'price', 'tag[2]'].map((step) => ({ path: `/AddItemRequest/${step}` })),
  );
});

describe('the databinding none', async () => {
  const { exports } = await shop({ databinding: 'none' });
  const reply = '<EchoResponse xmlns="urn:example:shop"><text>b</text></EchoResponse>';
  const request = '<EchoRequest xmlns="urn:example:shop"><text>a</text></EchoRequest>';

  it.each([
    ['a string', request],
    ['an xmlbuilder2 node', create(request).root()],
  ])('sends %s and gives XML back', async (_, given) => {
    const echo = vi.fn((_request: string) => reply);
    expect(await stubFor(exports, { echo }).echo(given)).toBe(reply);
    expect(echo.mock.calls[0]?.[0]).toBe(request);
  });

  it('has no classes, and still validates', async () => {
    expect(exports.EchoRequest).toBeUndefined();
    await expect(stubFor(exports, {}).echo(request.replaceAll('text', 'word'))).rejects.toThrow('<word>');
  });
});

it('keeps only what the chosen operations reach', async () => {
  const { compilation, exports } = await shop({ operation: ['Echo'] });
  expect(Object.getOwnPropertyNames(exports.ShopServiceStub.prototype)).toEqual(['constructor', 'echo']);
  expect(compilation.emit().get('index.ts')).not.toMatch(/AddItem|Price|Stock/);
  await expect(shop({ operation: ['Ecko'] })).rejects.toMatchObject({ help: 'did you mean Echo?' });
});

it("makes a wrapper's children the parameters, and its one child the result", async () => {
  const { compilation, exports } = await shop({ unwrap: true });
  expect(compilation.stubs[0]?.methods.map(({ signature }) => signature)).toEqual([
    'leaveNote(message: string): Promise<void>',
    'getStock(): Promise<number>',
    'echo(text: string): Promise<string>',
    expect.stringMatching(/^addItem\(itemId: number, itemName: string, price: string, tag.*Promise<AddItemResponse>$/),
  ]);
  expect(await stubFor(exports, { echo: (text: string) => `${text}!` }).echo('a')).toBe('a!');
});

it.each(['Shop', '../shop', ''])('refuses the package name "%s"', async (name) => {
  await expect(compileProject(project, { wsdl: 'shop.wsdl', package: name })).rejects.toThrow(
    'not a valid npm package',
  );
});
