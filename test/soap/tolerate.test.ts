import { expect, it } from 'vitest';
import type { BindingIssue, StubOptions } from '../../src/soap/index.js';
import { issue } from '../support/issues.js';
import { ADD, envelope, item, RECEIPT, shopClient, shopHandler } from './shop.js';

const NOTICE = '<br />\n<b>Notice</b>:  Undefined index: id in <b>shop.php</b> on line <b>7</b><br />\n';

function add(reply: string, stub: StubOptions = {}, call: object = {}) {
  const onWarning = (warning: BindingIssue) => expect.unreachable(warning.message);
  return shopClient({ transport: async () => new Response(reply), onWarning, ...stub }).call('add', [item], call);
}

it.each([
  ['wrong-wrapper', envelope(RECEIPT.replaceAll('receipt', 'addResponse'))],
  ['wrong-namespace', envelope(RECEIPT.replace('urn:shop', 'urn:shop/'))],
  ['stray-content', `${NOTICE}<?xml version="1.0"?>\n${envelope(RECEIPT)}`],
  ['stray-content', `${envelope(RECEIPT)}\0\0`],
  ['stray-content', `ï»¿${envelope(RECEIPT)}${NOTICE}`],
] as const)('names %s as the way to read %j', async (code, reply) => {
  const remedy = issue(code, { message: expect.stringContaining(`tolerate: ['${code}']`) });
  for (const mode of ['strict', 'default'] as const) {
    await expect(add(reply, { mode, onWarning: () => {} })).rejects.toEqual(remedy);
    expect(await add(reply, { mode, tolerate: [code] })).toEqual({ total: 42 });
  }
});

it('quotes what comes before the envelope', async () => {
  await expect(add(NOTICE + envelope(RECEIPT))).rejects.toThrow('Undefined index: id in shop.php on line 7');
});

it("adds what a call tolerates to the stub's", async () => {
  const reply = `${envelope(RECEIPT.replace('urn:shop', 'urn:other'))}!`;
  expect(await add(reply, { tolerate: ['stray-content'] }, { tolerate: ['wrong-namespace'] })).toEqual({ total: 42 });
});

it('lets a service tolerate, and gives its callers no advice that is not for them', async () => {
  const post = async (options: object) => {
    const body = envelope(ADD.replace('<id>', '<id xmlns="">'));
    return (await shopHandler({}, options)(new Request('http://127.0.0.1/', { method: 'POST', body }))).text();
  };
  expect(await post({ tolerate: ['wrong-namespace'] })).toContain('>42<');
  const fault = await post({ onError: () => {} });
  expect([fault.includes('belongs in'), fault.includes('tolerate')]).toEqual([true, false]);
});
