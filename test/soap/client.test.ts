import { describe, expect, it, vi } from 'vitest';
import { BindingError, type BindingIssue, SoapClient, type TransportRequest } from '../../src/soap/index.js';
import { issue } from '../support/issues.js';
import {
  ADD,
  answering,
  binding,
  connect,
  envelope,
  item,
  RECEIPT,
  Receipt,
  rejection,
  SOAP_12,
  shop,
  shopClient,
  shopHandler,
  transportTo,
} from './shop.js';

async function sent(options: object, plan = shop): Promise<TransportRequest & { url: string }> {
  const transport = vi.fn(transportTo(shopHandler()));
  await new SoapClient(binding, plan, { ...options, transport }).call('add', [item]);
  const [url, request] = transport.mock.calls[0] ?? [];
  return { url, ...request } as TransportRequest & { url: string };
}

describe.each(['Old', 'New'])('calls on the port %s', (port) => {
  const client = connect({}, { port, mode: 'strict' });

  it('returns an instance of the bound class', async () => {
    expect(await client.call('add', [item])).toStrictEqual(Object.assign(new Receipt(), { total: 42 }));
  });

  it('keeps every character of a text', async () => {
    const text = '  a\r\nb &amp; ]]> 🎉 ';
    expect(await client.call('whisper', [text])).toBe(text);
  });

  it('needs no value for a part with no content', async () => {
    expect(await client.call('ping', [])).toEqual({});
  });

  it('takes and returns several parts, or none', async () => {
    expect(await client.call('swap', [3, 'x'])).toEqual(['x', 3]);
    expect(await client.call('reset', [])).toBeUndefined();
  });

  it('passes the fields of a wrapper as parameters, and tells overloads apart', async () => {
    expect([await client.call('sum', [1, 2]), await client.call('sum2', [1, 2, 4])]).toEqual([3, 7]);
  });

  it('resolves a one-way call with nothing', async () => {
    expect(await client.call('notify', ['hello'])).toBeUndefined();
  });
});

describe('the request', () => {
  it('goes to the address of the first port, with a quoted SOAPAction', async () => {
    expect(await sent({})).toMatchObject({
      url: 'http://127.0.0.1:1/shop',
      headers: { 'content-type': 'text/xml; charset=utf-8', soapaction: '"urn:add"' },
      body: expect.stringContaining('<s:add xmlns:s="urn:shop"><s:id>21</s:id><s:name>pen</s:name></s:add>'),
    });
  });

  it('has the action in the Content-Type under SOAP 1.2', async () => {
    const { headers, body } = await sent({ port: 'New', endpoint: new URL('http://127.0.0.1:1/') });
    expect(headers).toEqual({ 'content-type': 'application/soap+xml; charset=utf-8; action="urn:add12"' });
    expect(body).toContain(SOAP_12);
  });

  it('percent-encodes an action that would break out of its header', async () => {
    const { headers } = await sent(
      {},
      { ...shop, ports: shop.ports.map((port) => ({ ...port, actions: { add: 'é"\r\nX: 1' } })) },
    );
    expect(headers.soapaction).toBe('"%C3%A9%22%0D%0AX: 1"');
  });

  it('turns the credentials of an endpoint into Basic authentication', async () => {
    const { url, headers } = await sent({ endpoint: 'http://ann:p%40ß@127.0.0.1:1/' });
    expect([url, headers.authorization]).toEqual([
      'http://127.0.0.1:1/',
      `Basic ${Buffer.from('ann:p@ß').toString('base64')}`,
    ]);
  });

  it("lets a call's HTTP headers replace the stub's, whatever their case", async () => {
    const transport = vi.fn(transportTo(shopHandler()));
    const client = shopClient({ transport, httpHeaders: { 'X-A': '1', 'x-b': '1' } });
    await client.call('add', [item], { httpHeaders: { 'X-B': '2', SOAPAction: 'mine' } });
    expect(transport.mock.calls[0]?.[1].headers).toMatchObject({ 'x-a': '1', 'x-b': '2', soapaction: 'mine' });
  });

  it.each([
    [[{ ...item, id: 1.5 }], {}, /^Item\.id: /],
    [[{ id: 1 }], {}, /^Item\.name: /],
    [[{ ...item, name: '\0' }], {}, /^Item\.name: .*U\+0000/],
    [
      [item],
      { httpHeaders: { 'x-key': 'secret\r\nx: y' } },
      /^the HTTP header x-key has a character that HTTP cannot carry$/,
    ],
    [[item], { headers: { sesion: {} } }, /has no SOAP header sesion; use session, or otherHeaders/],
    [[item], { otherHeaders: ['</e:Header><a>'] }, /^malformed XML/],
  ])('is not sent when %j with %j does not fit', async (parameters, options, message) => {
    const transport = vi.fn();
    const error = await rejection(shopClient({ transport }).call('add', parameters, options));
    expect(error).toBeInstanceOf(BindingError);
    expect(error.message).toMatch(message);
    expect(transport).not.toHaveBeenCalled();
  });

  it('needs a known port and an http address', () => {
    expect(() => new SoapClient(binding, shop, { port: 'Other' })).toThrow('Shop has no port Other; use Old or New');
    expect(() => new SoapClient(binding, shop, { port: 'New' })).toThrow('the contract gives Shop no address');
    expect(() => new SoapClient(binding, shop, 'localhost:8080')).toThrow('not an http or https URL');
  });
});

describe('the reply', () => {
  const extra = envelope('<receipt xmlns="urn:shop"><total>42</total><tip/></receipt>');

  it("is read in the stub's mode unless the call has its own", async () => {
    const warnings: BindingIssue[] = [];
    const client = answering(extra, {}, { mode: 'strict', onWarning: (warning) => warnings.push(warning) });
    await expect(client.call('add', [item], { mode: undefined })).rejects.toThrow(issue('unknown-element'));
    expect(await client.call('add', [item], { mode: 'default' })).toEqual({ total: 42 });
    expect(warnings).toMatchObject([{ path: '/Envelope/Body/receipt/tip', line: 1 }]);
  });

  it('may be in the other SOAP version, with a warning', async () => {
    const onWarning = vi.fn();
    expect(await answering(envelope(RECEIPT, '', SOAP_12)).call('add', [item], { onWarning })).toEqual({ total: 42 });
    expect(onWarning.mock.calls[0]?.[0].reason).toBe('the reply is SOAP 1.2, and the port is SOAP 1.1');
  });

  it('may have an rpc wrapper in the wrong namespace, with a warning', async () => {
    const onWarning = vi.fn();
    const client = answering(envelope('<x:sumResponse xmlns:x="urn:x"><total>3</total></x:sumResponse>'));
    expect(await client.call('sum', [1, 2], { onWarning })).toBe(3);
    expect(onWarning.mock.calls[0]?.[0].reason).toBe(
      'the body has {urn:x}sumResponse in place of {urn:shop}sumResponse',
    );
  });

  it.each([
    [`<!DOCTYPE e:Envelope [<!ENTITY a "b">]>${envelope(RECEIPT)}`, 'must not have a DOCTYPE'],
    [envelope(RECEIPT).slice(0, -20), 'malformed XML'],
    [envelope(''), 'the body lacks {urn:shop}receipt'],
    [envelope(ADD), 'the body lacks {urn:shop}receipt'],
    [envelope(`${RECEIPT}</e:Body><e:Body>`), 'one optional <Header> and then one <Body>'],
  ])('is refused as %s', async (xml, message) => {
    const error = await rejection(answering(xml).call('add', [item], { onWarning: () => {} }));
    expect(error).toBeInstanceOf(BindingError);
    expect(error.message).toContain(message);
  });

  it('is decoded by its mark, then its charset, then its declaration', async () => {
    const xml = (encoding: string) =>
      `<?xml version="1.0" encoding="${encoding}"?>${envelope('<text xmlns="urn:shop">é</text>')}`;
    const read = (bytes: Uint8Array, type: string) =>
      answering(bytes, { headers: { 'content-type': type } }).call('shout', ['']);
    expect(await read(Buffer.from(`\ufeff${xml('UTF-16')}`, 'utf16le'), 'text/xml; charset=utf-8')).toBe('é');
    expect(await read(Buffer.from(xml('UTF-8'), 'latin1'), 'text/xml; Charset="ISO-8859-1"')).toBe('é');
    expect(await read(Buffer.from(xml('ISO-8859-1'), 'latin1'), 'text/xml')).toBe('é');
    await expect(read(Buffer.from(xml('UTF-8'), 'latin1'), 'text/xml')).rejects.toThrow(
      'not valid UTF-8; the sender must',
    );
  });
});

describe('raw parts', () => {
  const raw = {
    ...shop,
    operations: { add: { action: '', input: ['s:add'], output: ['s:receipt'], raw: true as const } },
  };
  const client = new SoapClient(binding, raw, { transport: transportTo(shopHandler()) });

  it('go out as text or as an xmlbuilder2 document, and come back with their namespaces', async () => {
    const { create } = await import('xmlbuilder2');
    const expected = '<s:receipt xmlns:s="urn:shop"><s:total>42</s:total></s:receipt>';
    expect(await client.call('add', [`<?xml version="1.0"?>${ADD}`])).toBe(expected);
    expect(await client.call('add', [create(ADD)])).toBe(expected);
    expect(await client.call('add', [create(ADD).root()])).toBe(expected);
  });

  it('are validated before they are sent', async () => {
    await expect(client.call('add', [ADD.replace('21', 'x')])).rejects.toThrow(BindingError);
    await expect(client.call('add', [item])).rejects.toThrow('<add> must be XML');
  });
});
