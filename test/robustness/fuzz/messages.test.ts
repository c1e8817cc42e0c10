import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { BindingError, unmarshalStream, XmlNode } from '../../../src/index.js';
import { addressing, attachments, SoapFault, security, TransportError } from '../../../src/soap/index.js';
import { SecurityError } from '../../../src/soap/security/error.js';
import { envelope, SOAP_12 } from '../../soap/shop.js';
import { build, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { Tally } from '../../support/tally.js';
import { DESK_WSDL, LIBRARY_WSDL, list } from '../support.js';
import { editedText, editedXml, fuzz, unlessRefused } from './support.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const LIST = `<list xmlns="urn:t" xmlns:t="urn:t" ${XSI}>
  <item key="a" kind="t:b" other="1"><n>1</n><text xsi:nil="true"/><data>QUJD</data><code>aab</code>
    <sizes>1 S 2026-12-31</sizes><price currency="USD">1.50</price><when>2026-12-31T23:59:00Z</when>
    <remark>a <em>b</em> c</remark><aside/><anything xsi:type="xs:int">1</anything>
    <part><price>1</price><anything xsi:type="t:Price">2</anything></part><o:x xmlns:o="urn:o" o:y="z"><remark/></o:x></item>
  <item xsi:type="t:Gift" see="a" wrapped="1"><text>é</text><after>P1D</after><anything><b/></anything></item>
</list>`;
const ADDRESSED = `<a:Action xmlns:a="http://www.w3.org/2005/08/addressing" e:mustUnderstand="1">urn:echo</a:Action>
  <a:MessageID xmlns:a="http://www.w3.org/2005/08/addressing">urn:1</a:MessageID>
  <ReplyTo xmlns="http://www.w3.org/2005/08/addressing"><Address>http://www.w3.org/2005/08/addressing/anonymous</Address>
    <ReferenceParameters><p xmlns="urn:p">1</p></ReferenceParameters></ReplyTo>`;
const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity';
const SECURED = `<Security xmlns="${WSS}-secext-1.0.xsd" xmlns:u="${WSS}-utility-1.0.xsd">
  <u:Timestamp><u:Created>2026-01-01T00:00:00Z</u:Created><u:Expires>2999-01-01T00:00:00Z</u:Expires></u:Timestamp>
  <UsernameToken><Username>a</Username><Password>b</Password></UsernameToken></Security>`;
const ENVELOPES = [
  envelope(LIST, '<session xmlns="urn:t" e:actor="urn:other">s</session>'),
  envelope(list('<item/>'), ADDRESSED + SECURED, SOAP_12),
  envelope(
    '<e:Fault><faultcode>e:Client.A</faultcode><faultstring>no</faultstring><detail><refusal xmlns="urn:t">1</refusal></detail></e:Fault>',
  ),
  envelope(
    `<e:Fault><e:Code><e:Value>e:Sender</e:Value><e:Subcode><e:Value>e:A</e:Value></e:Subcode></e:Code>
      <e:Reason><e:Text xml:lang="en">no</e:Text></e:Reason><e:Detail><refusal xmlns="urn:t">1</refusal></e:Detail></e:Fault>`,
    '',
    SOAP_12,
  ),
];
const ENCODED = [
  ['reverse', 'books'],
  ['reverseResponse', 'return'],
].map(([wrapper, part]) =>
  envelope(`<l:${wrapper}><${part} enc:arrayType="l:Book[2]" enc:offset="[0]"><item href="#b"/><item href="#b" enc:position="[1]"/></${part}></l:${wrapper}>
    <m id="b" enc:root="0" xsi:type="l:Ebook"><id xsi:type="xs:long">1</id><title>A</title><author href="#a"/>
      <tags xsi:type="enc:Array"><item>x</item><item xsi:nil="true"/></tags><file>QQ==</file></m><m id="a"><name>B</name></m>`).replace(
    '<e:Envelope',
    `$& ${XSI} xmlns:l="urn:library" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"`,
  ),
);
const include = (id: string) =>
  `<item><data><x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:${id}"/></data></item>`;
const MULTIPART = [
  'multipart/related; type="application/xop+xml"; start="<r>"; boundary="b"; start-info="text/xml"\npreamble',
  '--b\r\nContent-ID: <r>\r\nContent-Type: application/xop+xml;\r\n charset=utf-8; type="text/xml"\r\n',
  envelope(list(include('1') + include('%32'))),
  '--b\r\nContent-ID: <1>\r\nContent-Transfer-Encoding: base64\r\n\r\nQUJD',
  '--b \r\nContent-ID: <2>\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\na=3D=\r\nb',
  '--b\r\nContent-ID: <p=3@x>\r\n\r\n\xff\0\r\n--b--\r\n',
].join('\r\n');
const MIME_PIECES = [
  ...'\r\n\t -=:;"\\<>%\0\xff',
  '\r\n',
  '\r\n\r\n',
  '\r\n--b',
  '--',
  '__proto__: a\r\n',
  'utf-16',
  'cid:r',
];
const XML_PIECES = [
  ...'<>&"\'/=:\0\xff\xc3\r',
  '<!--',
  ']]>',
  '<![CDATA[',
  '&#0;',
  '&e;',
  '&constructor;',
  '<?',
  'xmlns=""',
  '%e;',
];
const mode = fc.constantFrom('strict', 'default', 'lenient');
const onWarning = () => {};

let desk: Untyped;
let library: Untyped;

beforeAll(async () => {
  desk = (await build(new TestProject(), { wsdl: DESK_WSDL })).exports;
  library = (await build(new TestProject(), { wsdl: LIBRARY_WSDL })).exports;
});

it('a document is refused or read, and what strict reading gives can be written', () => {
  const tally = new Tally();
  const property = fc.asyncProperty(editedXml([LIST]), mode, async (xml, mode) => {
    const value = await unlessRefused(() => desk.binding.unmarshal(xml, { mode, onWarning }), BindingError);
    if (value === undefined) return tally.add('refused');
    tally.add(mode === 'strict' ? 'read strictly' : 'read');
    if (mode === 'strict') expect(desk.binding.validate(value)).toEqual([]);
    else await unlessRefused(() => desk.binding.marshal(value), BindingError);
  });
  return fuzz(property, tally, { read: 0.3, 'read strictly': 0.05, refused: 0.18 });
});

it('bytes give the same items, or a refusal, however they are cut', () => {
  const prologs = [
    '<?xml version="1.0" encoding="latin1"?>',
    '<!DOCTYPE list [<!ENTITY e "&#233;&f;"><!ENTITY f "x"><!ATTLIST item c NMTOKEN " &f;">]>',
  ];
  const samples = prologs.map(
    (prolog) => prolog + list('<item a="b"><text>\xe9<![CDATA[c]]></text></item><item><n>1</n></item>'),
  );
  const texts = editedText([...samples, (samples[1] as string).replace('\xe9', '\xc3\xa9&e;')], XML_PIECES);
  const tally = new Tally();
  const property = fc.asyncProperty(texts, fc.integer({ min: 1, max: 40 }), async (text, size) => {
    const bytes = Buffer.from(text, 'latin1');
    const pieces = Array.from({ length: bytes.length / size + 1 }, (_, index) =>
      bytes.subarray(index * size, (index + 1) * size),
    );
    const streamed = await unlessRefused(async () => {
      const items = [];
      for await (const item of unmarshalStream(pieces, desk.List, 'item', { binding: desk.binding, onWarning }))
        items.push(item);
      return items;
    }, BindingError);
    tally.add(streamed ? 'read' : 'refused');
    expect(streamed).toEqual(
      await unlessRefused(() => desk.binding.unmarshal(bytes, desk.List, { onWarning }).item, BindingError),
    );
  });
  return fuzz(property, tally, { read: 0.08, refused: 0.4 });
});

const EXCHANGES = { results: 0.15, errors: 0.3, replies: 0.09, faults: 0.35 };

/** Gives a message to a stub as its reply, and to a service as its request. */
async function exchange(
  kind: 'desk' | 'library',
  body: string | Uint8Array,
  type: string,
  options: object,
  tally: Tally,
): Promise<void> {
  const headers = { 'content-type': type };
  const transport = async () => ({ status: 200, headers: new Map(Object.entries(headers)), body: Buffer.from(body) });
  const stubOptions = { ...options, onWarning, transport };
  const call = () =>
    kind === 'desk' ? new desk.DeskStub(stubOptions).echo({}) : new library.LibraryServiceStub(stubOptions).reverse([]);
  const result = await unlessRefused(call, BindingError, SoapFault, TransportError, SecurityError);
  tally.add(result === undefined ? 'errors' : 'results');

  const errors: unknown[] = [];
  const create = kind === 'desk' ? desk.createDeskHandler : library.createLibraryServiceHandler;
  const handler = create(
    { echo: () => ({}), reverse: () => [] },
    { ...options, onWarning, onError: (error: unknown) => errors.push(error) },
  );
  const response = await handler(
    new Request('http://127.0.0.1:1/', { method: 'POST', headers, body: Buffer.from(body) }),
  );
  if (errors.length > 0) throw errors[0];
  const text = await response.text();
  const answer = response.headers.get('content-type').startsWith('multipart')
    ? /<\?xml.*Envelope>/s.exec(text)?.[0]
    : text;
  expect(XmlNode.parse(answer).elements.at(-1)?.elements[0]?.localName === 'Fault').toBe(!response.ok);
  tally.add(response.ok ? 'replies' : 'faults');
}

it('an envelope gets a result or one of our errors from a stub, and a reply or a fault from a service', () => {
  const interceptors = fc.subarray([
    addressing(),
    security({ users: { accepts: () => true }, token: { username: 'a', password: 'b' }, maxAge: 1e12 }),
  ]);
  const tally = new Tally();
  const property = fc.asyncProperty(editedXml(ENVELOPES), mode, interceptors, (xml, mode, interceptors) =>
    exchange('desk', xml, xml.includes(SOAP_12) ? 'application/soap+xml' : 'text/xml', { mode, interceptors }, tally),
  );
  return fuzz(property, tally, EXCHANGES);
});

it('so does an encoded one', () => {
  const tally = new Tally();
  const property = fc.asyncProperty(editedXml(ENCODED), mode, (xml, mode) =>
    exchange('library', xml, 'text/xml', { mode }, tally),
  );
  return fuzz(property, tally, EXCHANGES);
});

it('so does a multipart message', () => {
  const tally = new Tally();
  const property = fc.asyncProperty(editedText([MULTIPART], MIME_PIECES), (text) => {
    const [type = '', ...lines] = text.split('\n');
    const body = Buffer.from(lines.join('\n'), 'latin1');
    return exchange('desk', body, type.replace(/[\0\r]/g, ''), { interceptors: [attachments()] }, tally);
  });
  return fuzz(property, tally, EXCHANGES);
});
