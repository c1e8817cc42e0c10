import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { attachments, findAttachment } from '../../src/soap/index.js';
import { load } from '../contract/support.js';
import { build, type Untyped } from '../support/compile.js';
import { schemaOf, wsdlOf } from '../support/contracts.js';
import { TestProject } from '../support/project.js';
import { ARCHIVE_WSDL, PAGE, tap } from './archive.js';

const MTOM = '<wsoma:OptimizedMimeSerialization/>';
const OLD = '<o:UsingAddressing xmlns:o="http://schemas.xmlsoap.org/ws/2004/08/addressing/policy"/>';
const USING = '<w:UsingAddressing xmlns:w="http://www.w3.org/2006/05/addressing/wsdl"/>';
const policy = (content: string) => `<wsp:Policy>${content}</wsp:Policy>`;
const choice = (...alternatives: string[]) =>
  policy(`<wsp:ExactlyOne>${alternatives.map((all) => `<wsp:All>${all}</wsp:All>`).join('')}</wsp:ExactlyOne>`);

describe("a binding's policy", () => {
  it.each([
    ['nothing', '', {}],
    ['an assertion', policy(MTOM), { mtom: 'required' }],
    ['an optional assertion', policy(MTOM.replace('/>', ' wsp:Optional="true"/>')), { mtom: 'optional' }],
    ['alternatives', choice(MTOM + USING, USING), { mtom: 'optional', addressing: { version: '1.0', required: true } }],
    ['the submission', policy(OLD), { addressing: { version: '2004/08', required: true } }],
    ['an extension of WSDL', USING, { addressing: { version: '1.0', required: false } }],
    ['a reference to no policy', '<wsp:PolicyReference URI="#Lost"/>', {}],
  ])('is read from %s', async (_, attached, expected) => {
    const wsdl = readFileSync(ARCHIVE_WSDL, 'utf8').replace('<wsp:PolicyReference URI="#Features"/>', attached);
    const { services } = await load({ 'main.wsdl': wsdl });
    const { mtom, addressing } = services[0]?.ports[0]?.policy ?? {};
    expect({ mtom, addressing }).toEqual(expected);
  });
});

it("carries a swaRef's attachment and a typed MTOM part for the user's own class", async () => {
  const schema = schemaOf(`
    <xs:import namespace="http://ws-i.org/profiles/basic/1.1/xsd"/>
    <xs:import namespace="http://www.w3.org/2005/05/xmlmime"/>
    <xs:element name="claim" xmlns:r="http://ws-i.org/profiles/basic/1.1/xsd" xmlns:m="http://www.w3.org/2005/05/xmlmime">
      <xs:complexType><xs:sequence>
        <xs:element name="form" type="r:swaRef"/><xs:element name="photo" type="m:base64Binary"/>
      </xs:sequence></xs:complexType>
    </xs:element>`);
  const part = '<part name="claim" element="t:claim"/>';
  const project = new TestProject({
    'desk.wsdl': wsdlOf(schema, { input: part, output: part }),
    'src/claim.ts': `import { XmlAttribute, XmlElement, XmlText } from 'xmlbind';
      export class Photo { @XmlAttribute('contentType') type?: string; @XmlText() bytes: Uint8Array = new Uint8Array(); }
      @XmlElement('claim') export class Claim { @XmlElement() form = ''; @XmlElement() photo = new Photo(); }`,
  });
  const { exports } = await build(project, { wsdl: 'desk.wsdl', classes: ['src/*.ts'] });
  const ask = (claim: Untyped, context: Untyped) => {
    context.reply.attachments.push(...context.attachments);
    return claim;
  };
  const { transport, replies } = tap(exports.createDeskHandler({ ask }));
  const stub = new exports.DeskStub({
    endpoint: 'http://127.0.0.1/',
    transport,
    interceptors: [attachments({ mtom: true })],
  });
  const claim = { form: 'cid:form@desk', photo: { type: 'image/png', bytes: PAGE } };
  const onAttachments = vi.fn();
  const form = { id: 'form@desk', contentType: 'application/pdf', data: Uint8Array.of(1) };

  expect(await stub.ask(claim, { attachments: [form], onAttachments })).toEqual(claim);
  expect(replies[0]?.text).toContain('Content-Type: image/png\r\n');
  expect(onAttachments.mock.calls[0]?.[0]).toHaveLength(1);
  expect(findAttachment(onAttachments.mock.calls[0]?.[0], claim.form)).toMatchObject(form);
});
