import { describe, expect, it } from 'vitest';
import type { ServiceOptions } from '../../src/soap/index.js';
import { ADD, envelope, SOAP_12, shopHandler } from './shop.js';

async function statusOf(body: string | Uint8Array, type: string | undefined, options?: ServiceOptions) {
  const headers = type ? { 'content-type': type } : {};
  const request = new Request('http://127.0.0.1:1/', { method: 'POST', body: Buffer.from(body), headers });
  return (await shopHandler({}, options)(request)).status;
}

const FORM = 'application/x-www-form-urlencoded';

describe("a request's Content-Type", () => {
  it.each(['text/plain', 'application/json', FORM, 'text/xmlish', undefined])(
    'may be %s unless strict',
    async (type) => {
      expect(await statusOf(envelope(ADD), type)).toBe(200);
      expect(await statusOf(Buffer.from(`\uFEFF\n${envelope(ADD)}`, 'utf16le'), type)).toBe(200);
      expect(await statusOf(envelope(ADD), type, { strictContentType: true })).toBe(415);
    },
  );

  it.each(['text/xml', 'TEXT/XML ; charset=utf-8', 'application/xml', 'application/soap+xml'])(
    'may always be %s',
    async (type) => {
      expect(await statusOf(envelope(ADD), type, { strictContentType: true })).toBe(200);
    },
  );

  it.each([
    ['{"id":"<1>"}', 'application/json', 415],
    ['id=1', FORM, 415],
    ['--b\r\n', 'multipart/form-data; boundary=b', 415],
    ['hello', 'text/xml', 500],
    ['<broken', 'text/plain', 500],
  ])('decides the status of %j as %s', async (body, type, status) => {
    expect(await statusOf(body, type)).toBe(status);
  });
});

it('gives a Sender fault the status that is asked for', async () => {
  const send = (options?: ServiceOptions) => statusOf(envelope('<a/>', '', SOAP_12), 'application/soap+xml', options);
  expect([await send(), await send({ senderFaultStatus: 500 })]).toEqual([400, 500]);
  expect(() => shopHandler({}, { senderFaultStatus: 200 as never })).toThrow('must be 400 or 500');
});
