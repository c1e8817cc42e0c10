import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { logging } from '../../src/soap/logging.js';
import { Masker } from '../../src/soap/secrets.js';
import { answering, connect, envelope, item, rejection, shopClient } from './shop.js';

const TOKEN = '<w:UsernameToken xmlns:w="urn:w"><w:Password Type="text">hunter2</w:Password></w:UsernameToken>';
const ESCAPED = TOKEN.replaceAll('<', '&lt;').replaceAll('>', '&gt;');

describe('logging', () => {
  it('gives a line for a request and one for its outcome, on both sides', async () => {
    const entries: string[] = [];
    const interceptors = [logging({ log: (entry) => entries.push(entry.replace(/\d+ ms/, 'N ms')) })];
    await connect({}, { interceptors }, { interceptors }).call('add', [item]);
    const broken = shopClient({ interceptors, transport: () => Promise.reject(new Error('no route')) });
    await rejection(broken.call('ping', []));
    expect(entries).toEqual([
      '#1 Shop.add POST http://127.0.0.1:1/shop',
      '#2 Shop POST http://127.0.0.1:1/shop',
      '#2 Shop.add 200 in N ms',
      '#1 Shop.add 200 in N ms',
      '#3 Shop.ping POST http://127.0.0.1:1/shop',
      '#3 Shop.ping failed after N ms: the request to http://127.0.0.1:1/shop failed: no route',
    ]);
  });

  it('shows the messages without their secrets', async () => {
    let text = '';
    const log = (entry: string) => (text += entry);
    const stub = {
      endpoint: 'http://ann:hunter2@127.0.0.1:1/shop?key=hunter2',
      httpHeaders: { Cookie: 'id=hunter2', 'X-Api-Key': 'hunter2' },
      interceptors: [logging({ log, messages: true, secrets: ['name'] })],
    };
    const options = { headers: { session: { token: 'hunter2' } }, otherHeaders: [TOKEN] };
    await connect({}, stub).call('add', [{ id: 21, name: 'hunter2' }], options);
    expect(text).not.toContain('hunter2');
    for (const shown of ['authorization: ***', 'soapaction: "urn:add"', '>21<', '>42<']) expect(text).toContain(shown);
  });
});

it.each([
  ['<a:Password><![CDATA[x</a:Password>y]]></a:Password><b>1</b>', '<a:Password>***</a:Password><b>1</b>'],
  ['<secret><secret>x</secret>y</secret><token/>z', '<secret>***</secret><token/>z'],
  ['<login user="a>b" pwd=\'x\' xmlns:token="urn:t"/>', '<login user="a>b" pwd="***" xmlns:token="urn:t"/>'],
  ['<a><password>cut sho', '<a><password>***'],
  ['<passenger>Ann</passenger><shipping>1</shipping>', '<passenger>Ann</passenger><shipping>1</shipping>'],
])('the secrets of %s are masked', (xml, masked) => {
  expect(new Masker().xml(xml)).toBe(masked);
});

it.each([
  `<html><body>Bad request: ${ESCAPED}</body></html>`,
  `Bad request: ${TOKEN}`,
  'Bad request: Authorization: Bearer hunter2',
  'Bad request: Cookie: a=1; id=hunter2',
  'Bad request: next=https://ann:hunter2@shop.invalid/?access_token=hunter2',
  '{"error": "Bad request", "password": "hunter2"}',
  envelope(`<e:Fault><faultcode>e:Client</faultcode><faultstring>Bad request: ${ESCAPED}</faultstring></e:Fault>`),
])('an error does not repeat the secret that a server echoes (%#)', async (body) => {
  const error = await rejection(answering(body, { status: 500 }).call('ping', []));
  expect(error.message).toContain('Bad request');
  expect(inspect(error)).not.toContain('hunter2');
});

it.each([
  ['<a>&lt;login pin="1234"&gt;&lt;password&gt;sesame&lt;/password&gt;&lt;/login&gt;</a>'],
  ['<a><![CDATA[<login pin="1234"><password>sesame</password></login>]]></a>'],
  ['<a>&lt;b&gt;&amp;lt;login pin="1234"&amp;gt;&amp;lt;password&amp;gt;sesame&amp;lt;/password&amp;gt;&lt;/b&gt;</a>'],
])('masks the secrets of the document inside %s', (xml) => {
  expect(new Masker().xml(xml)).toBe(xml.replace('1234', '***').replace('sesame', '***'));
});
