import { describe, expect, it } from 'vitest';
import { embeddable } from '../../src/soap/envelope/raw-xml.js';
import type { SoapFault, TransportError } from '../../src/soap/index.js';
import { Doctype } from '../../src/xml/doctype.js';
import { answering, envelope, item, rejection, SOAP_12 } from './shop.js';

const DECLARATIONS = ` xmlns:long="urn:${'x'.repeat(300)}"`;
const padded = (body: string) => envelope(body).replace('>', `${DECLARATIONS}>`);
const fault = (content: string) => `<e:Fault>${content}</e:Fault>`;
const errorOf = <T = SoapFault>(body: string | Uint8Array, init: ResponseInit = { status: 500 }) =>
  rejection<T>(answering(body, init).call('add', [item]));
const othersOf = ({ otherElements }: SoapFault) => otherElements.map(({ localName, text }) => `${localName}=${text}`);

describe('a fault keeps', () => {
  it("the vendor's own children", async () => {
    const content =
      '<faultcode>e:Server</faultcode><faultstring>no</faultstring><v:errorNo xmlns:v="urn:v">E47</v:errorNo>';
    const error = await errorOf(envelope(fault(`${content}<faultstring>never</faultstring>`)));
    expect([error.message, othersOf(error)]).toEqual(['no', ['errorNo=E47', 'faultstring=never']]);
  });

  it('its reason in other languages', async () => {
    const texts = '<e:Text xml:lang="de">nein</e:Text><e:Text xml:lang="en">no</e:Text>';
    const content = `<e:Code><e:Value>e:Sender</e:Value></e:Code><e:Reason>${texts}</e:Reason><e:Detail/>`;
    const error = await errorOf(envelope(fault(content), '', SOAP_12));
    expect([error.code, error.message, othersOf(error)]).toEqual(['Sender', 'no', ['Text=nein']]);
  });

  it.each([
    ['<faultCode>7</faultCode><faultString>no</faultString>', '7'],
    ['<code>7</code><reason>no</reason>', '7'],
    [' no ', ''],
  ])('what it says as %s', async (content, code) => {
    expect(await errorOf(envelope(fault(content)))).toMatchObject({ code, message: 'no', otherElements: [] });
  });

  it('the reason phrase and the challenge', async () => {
    const init = { status: 401, statusText: 'Who', headers: { 'www-authenticate': 'Digest realm="cam"' } };
    const error = await errorOf(envelope(fault('<faultstring>no</faultstring>')), init);
    expect(error).toMatchObject({ name: 'SoapFault', status: 401, statusText: 'Who', challenge: 'Digest realm="cam"' });
  });
});

describe('a fault that cannot be read', () => {
  const broken = padded(fault('<faultstring><![CDATA[no stock]]> at <B&Q</faultstring><password>hunter2</password>'));

  it('is quoted, with why its XML did not parse', async () => {
    const error = await errorOf<TransportError>(broken);
    expect(error).toMatchObject({ kind: 'http', status: 500, cause: { code: 'malformed-xml' } });
    expect(error.message).toMatch(/a fault that cannot be read: no stock at .*; malformed XML.*line 1/);
    expect(error.message).not.toContain('hunter2');
  });

  it.each([
    ['with status 200', broken, 200],
    ['in the wrong charset', Buffer.from(padded(fault('<faultstring>no stock \xe9</faultstring>')), 'latin1'), 500],
  ])('is quoted %s', async (_, body, status) => {
    const message = expect.stringMatching(/the reply has a fault: .*no stock/);
    expect(await errorOf(body, { status })).toMatchObject({ name: 'BindingError', code: 'malformed-xml', message });
  });

  it.each([
    padded('<Fault><faultstring>no stock</faultstring></Fault>'),
    padded('<error>no stock</error>'),
    '<Fault><faultstring>no stock</faultstring></Fault>',
  ])('is quoted where it is no SOAP fault (%#)', async (body) => {
    expect((await errorOf<TransportError>(body)).excerpt).toContain('no stock');
  });
});

it('an element that is only named Fault is not quoted as one', async () => {
  const reply = envelope('<receipt xmlns="urn:shop"><Fault>private</Fault></receipt>');
  const { message } = await rejection(answering(reply).call('add', [item], { mode: 'strict' }));
  expect(message).not.toContain('private');
});

describe('raw XML', () => {
  it('keeps its CDATA, and loses only what an envelope cannot hold', () => {
    const element = '<a xmlns="urn:a"><![CDATA[<?xml version="1.0"?><b><!-- kept --></b>]]></a>';
    expect(embeddable(`<?xml version="1.0"?>\n<!-- <![CDATA[ -->${element.replace('</a>', '<?pi?></a>')}\n`)).toBe(
      element,
    );
  });

  it.each([
    ['<!DOCTYPE a [<!ENTITY e "x">]><a>&e;<![CDATA[<]]></a>', '<a>x&lt;</a>'],
    ['<a>]]<!---->><![CDATA[<]]></a>', '<a>]]&gt;&lt;</a>'],
  ])('is rewritten where its own text would not do (%#)', (xml, sent) => {
    expect(embeddable(xml, Doctype)).toBe(sent);
  });
});
