import { describe, expect, it, vi } from 'vitest';
import { Binding } from '../../src/codec/standard-binding.js';
import { createHandler, type SoapHandler } from '../../src/soap/index.js';
import { ADD, envelope, SOAP_11, SOAP_12, shopHandler } from './shop.js';

async function post(handler: SoapHandler, body: string | Uint8Array, headers: Record<string, string> = {}) {
  const response = await handler(new Request('http://127.0.0.1:1/shop', { method: 'POST', body, headers }));
  return { status: response.status, type: response.headers.get('content-type'), text: await response.text() };
}

const TEXT = '<text xmlns="urn:shop">Hi</text>';

describe('dispatch', () => {
  it('goes by the body, whatever the action', async () => {
    expect((await post(shopHandler(), envelope(ADD), { soapaction: '"urn:shout"' })).text).toContain('>42<');
  });

  it('goes by the action where operations share their element', async () => {
    expect((await post(shopHandler(), envelope(TEXT), { soapaction: 'urn:whisper' })).text).toContain('>hi<');
    const headers = { 'content-type': 'application/soap+xml;action="urn:shout"' };
    expect(await post(shopHandler(), envelope(TEXT, '', SOAP_12), headers)).toMatchObject({
      type: 'application/soap+xml; charset=utf-8',
      text: expect.stringContaining('>HI<'),
    });
  });

  it('refuses to guess between operations that take the same request', async () => {
    expect((await post(shopHandler(), envelope(TEXT))).text).toContain(
      'set the action to "urn:shout" or "urn:whisper"'.replaceAll('"', '&quot;'),
    );
  });

  it('answers a one-way request with 202 once the method has run', async () => {
    const notify = vi.fn();
    expect(await post(shopHandler({ notify }), envelope('<note xmlns="urn:shop">x</note>'))).toEqual({
      status: 202,
      type: null,
      text: '',
    });
    expect(notify.mock.calls).toMatchObject([['x', { operation: 'notify' }]]);
  });

  it('answers other methods than POST with 405', async () => {
    const response = await shopHandler()(new Request('http://127.0.0.1:1/shop'));
    expect([response.status, response.headers.get('allow')]).toEqual([405, 'POST']);
  });
});

describe('a bad request', () => {
  it.each([
    ['', 'malformed XML'],
    ['{"id":1}', 'this is not XML'],
    [ADD, 'this is not a SOAP envelope'],
    [`<!DOCTYPE x>${envelope(ADD)}`, 'must not have a DOCTYPE'],
    [`<e:Envelope xmlns:e="${SOAP_11}"/>`, 'the envelope has no &lt;Body&gt;'],
    [envelope('<other/>'), 'no operation takes the element other'],
    [envelope(ADD.replace('urn:shop', 'urn:x')), 'in place of {urn:shop}add'],
    [envelope(ADD.replace('21', '1.5')), '(at /Envelope/Body/add/id, line 1, column '],
    [envelope(ADD.replace('<id>', '<x/><id>')), 'unknown element &lt;x&gt;'],
    [envelope(ADD + ADD), 'unknown element {urn:shop}add in the body'],
    [envelope(ADD, '<session xmlns="urn:shop"/>'), '&lt;token&gt; is missing'],
    [Buffer.from(envelope(ADD.replace('pen', '\xe9')), 'latin1'), 'not valid UTF-8'],
  ])('%s gets a client fault', async (body, reason) => {
    const add = vi.fn();
    const { status, text } = await post(shopHandler({ add }), body, { 'content-type': 'text/xml' });
    expect(status).toBe(500);
    expect(text).toContain('<faultcode>soapenv:Client</faultcode>');
    expect(text).toContain(reason);
    expect(text).not.toMatch(/Item|\.[jt]s\b|lenient/);
    expect(add).not.toHaveBeenCalled();
  });

  it('may be tolerated in another mode', async () => {
    const handler = shopHandler({}, { mode: 'default', onWarning: () => {} });
    expect((await post(handler, envelope(ADD.replace('<id>', '<x/><id>')))).status).toBe(200);
  });

  it('gets 413 past maxBodyBytes', async () => {
    const answer = await post(shopHandler({}, { maxBodyBytes: 100 }), envelope(ADD));
    expect(answer).toMatchObject({ status: 413, text: expect.stringContaining('maxBodyBytes of 100') });
  });

  it('is refused if its header passes maxBufferedElements', async () => {
    const handler = shopHandler({}, { maxBufferedElements: 100 });
    expect((await post(handler, envelope(ADD, '<a/>'.repeat(90)))).status).toBe(200);
    expect((await post(handler, envelope(ADD, '<a/>'.repeat(100)))).text).toContain('more than 100 elements buffered');
  });
});

describe("the service's own failures", () => {
  it('hide an invalid result, and an HTTP header that cannot be sent', async () => {
    const onError = vi.fn();
    const invalid = await post(shopHandler({ add: () => ({ total: 'secret' }) }, { onError }), envelope(ADD));
    const add = (_: unknown, { reply }: { reply: { httpHeaders: Record<string, string> } }) => {
      reply.httpHeaders.x = 'a\r\nsecret: b';
      return { total: 1 };
    };
    expect(await post(shopHandler({ add }, { onError }), envelope(ADD))).toEqual(invalid);
    expect(invalid.text).toContain('<faultcode>soapenv:Server</faultcode><faultstring>internal error<');
    expect(onError.mock.calls.map(([error]) => [error])).toMatchObject([
      [{ field: 'total' }],
      [{ message: expect.stringContaining('header x') }],
    ]);
  });

  it('hide what a setter throws', async () => {
    class Strict {
      set id(_: number) {
        throw new Error('secret');
      }
    }
    const type = { class: () => Strict, content: [{ element: 'id', type: 'xs:int', field: 'id' }] };
    const binding = new Binding({ format: 1, namespaces: {}, elements: [{ element: 'a', type }], types: {} });
    const plan = {
      name: 'S',
      ports: [{ name: 'P', soap: '1.1' as const }],
      operations: { a: { action: '', input: ['a'] } },
    };
    const onError = vi.fn();
    const { text } = await post(createHandler(binding, plan, { a() {} }, { onError }), envelope('<a><id>1</id></a>'));
    expect(text).toContain('this value is not accepted');
    expect(onError.mock.calls[0]?.[0].message).toContain('secret');
  });
});

describe('mustUnderstand', () => {
  it('refuses a mandatory header that the operation does not declare', async () => {
    const { status, text } = await post(
      shopHandler(),
      envelope(ADD, '<x xmlns="urn:x" e:mustUnderstand="true"/>', SOAP_12),
    );
    expect(status).toBe(500);
    expect(text).toContain('<soapenv:NotUnderstood xmlns:q="urn:x" qname="q:x"/>');
    expect(text).toContain('>soapenv:MustUnderstand<');
  });

  it('passes one that is optional, is for another actor, or that an interceptor understands', async () => {
    const headers = '<a e:mustUnderstand="0"/><b e:mustUnderstand="1" e:actor="urn:other"/><c e:mustUnderstand="1"/>';
    expect(
      (await post(shopHandler({}, { interceptors: [{ understands: ['c'] }] }), envelope(ADD, headers))).status,
    ).toBe(200);
  });
});

describe('VersionMismatch', () => {
  it.each([
    ['Old', SOAP_12, SOAP_11],
    ['New', SOAP_11, SOAP_12],
    ['Old', 'urn:other', SOAP_11],
  ])('is the answer of the port %s to %s, in SOAP 1.1', async (port, sent, supported) => {
    const { status, text } = await post(shopHandler({}, { port }), envelope(ADD, '', sent));
    expect(status).toBe(500);
    expect(text).toContain('<faultcode>soapenv:VersionMismatch</faultcode>');
    expect(text).toContain(`<up:SupportedEnvelope xmlns:q="${supported}" qname="q:Envelope"/>`);
  });
});

describe('?wsdl', () => {
  const wsdl = {
    'api/shop.wsdl': `<definitions><xs:import schemaLocation='../types/a.xsd'/><s:address location="http://old"/></definitions>`,
    'types/a.xsd': '<schema><include schemaLocation="b.xsd"/><import schemaLocation="urn:elsewhere"/></schema>',
    'types/b.xsd': '<?xml version="1.0" encoding="ISO-8859-1"?><schema/>',
  };
  const get = (query: string, options = {}) =>
    shopHandler({}, { wsdl, ...options })(new Request(`http://127.0.0.1:1/s?${query}`));

  it('serves the contract with its imports and its address pointing at the service', async () => {
    const texts = await Promise.all(['WSDL', 'wsdl=1', 'wsdl=2'].map(async (query) => (await get(query)).text()));
    expect(texts).toEqual([
      '<definitions><xs:import schemaLocation="http://127.0.0.1:1/s?wsdl=1"/><s:address location="http://127.0.0.1:1/s"/></definitions>',
      '<schema><include schemaLocation="http://127.0.0.1:1/s?wsdl=2"/><import schemaLocation="urn:elsewhere"/></schema>',
      '<?xml version="1.0" encoding="UTF-8"?><schema/>',
    ]);
  });

  it('uses the public address where one is given', async () => {
    expect(await (await get('wsdl', { address: 'https://shop.test/s' })).text()).toContain(
      'location="https://shop.test/s"',
    );
  });

  it('serves nothing else', async () => {
    const answers = await Promise.all([get('wsdl=3'), get('wsdl=types/a.xsd'), get('wsdl', { wsdl: undefined })]);
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404]);
  });
});
