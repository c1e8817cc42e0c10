import { describe, expect, it, vi } from 'vitest';
import { describe as describeContract } from '../../src/compiler/commands/describe.js';
import { renderServices } from '../../src/compiler/commands/render-services.js';
import { x509, x509Encryption } from '../../src/node/index.js';
import { security } from '../../src/soap/index.js';
import { makeKeys } from '../node/security/keys.js';
import { build, compileProject, type Untyped } from '../support/compile.js';
import { issue } from '../support/issues.js';
import { TestProject } from '../support/project.js';
import { tap } from './archive.js';

type Places = Partial<
  Record<'top' | 'message' | 'portType' | 'binding' | 'operation' | 'input' | 'output' | 'service' | 'port', string>
>;

function project({ top, message, portType, binding, operation, input, output, service, port }: Places) {
  const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:t="urn:t" targetNamespace="urn:t"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:x="urn:x" xmlns:a="http://www.w3.org/2005/08/addressing"
  xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702">${top}
<types><xs:schema targetNamespace="urn:t"><xs:element name="pay" type="xs:int"/><xs:element name="ask" type="xs:int"/></xs:schema></types>
<message name="Pay">${message}<part name="p" element="t:pay"/></message><message name="Ask"><part name="p" element="t:ask"/></message>
<portType name="P">${portType}<operation name="pay"><input message="t:Pay"/><output message="t:Ask"/></operation>
  <operation name="ask"><input message="t:Ask"/><output message="t:Ask"/></operation></portType>
<binding name="B" type="t:P">${binding}<soap:binding/><operation name="pay">${operation}<input>${input}</input><output>${output}</output></operation><operation name="ask"/></binding>
<service name="S">${service}<port name="Main" binding="t:B">${port}<soap:address location="https://127.0.0.1:1/"/></port></service></definitions>`;
  return new TestProject({ 'a.wsdl': wsdl.replaceAll('undefined', '') });
}

const policy = (...assertions: string[]) => `<p:Policy>${assertions.join('')}</p:Policy>`;
const sp = (name: string, ...nested: string[]) => `<sp:${name}>${policy(...nested)}</sp:${name.split(' ')[0]}>`;
const either = (...alternatives: string[]) => `<p:ExactlyOne>${alternatives.join('')}</p:ExactlyOne>`;
const TOKEN = sp('SupportingTokens', sp('UsernameToken', sp('WssUsernameToken10')));
const DIGEST = sp('SupportingTokens', sp('UsernameToken', sp('HashPassword')));
const TLS = sp(
  'TransportBinding',
  sp('TransportToken', sp('HttpsToken')),
  sp('AlgorithmSuite', sp('Basic256')),
  sp('IncludeTimestamp'),
);
const NEVER = 'X509Token sp:IncludeToken="http://x/IncludeToken/Never"';
const ASYMMETRIC = sp(
  'AsymmetricBinding',
  sp('InitiatorToken', sp(NEVER, sp('RequireThumbprintReference'))),
  sp('RecipientToken', sp(NEVER, sp('RequireIssuerSerialReference'))),
  sp('AlgorithmSuite', sp('Basic128')),
);
const SIGNED = '<sp:SignedParts><sp:Body/></sp:SignedParts>';
const ENCRYPTED = '<sp:EncryptedParts><sp:Body/></sp:EncryptedParts>';

async function policiesAt(places: Places) {
  const { contract, diagnostics } = await compileProject(project(places), { wsdl: 'a.wsdl' });
  const { operations } = contract.services[0]?.ports[0]?.policy ?? {};
  return { pay: operations?.get('pay')?.alternatives, ask: operations?.get('ask')?.alternatives, diagnostics };
}

describe('a security policy', () => {
  const attached = (target: string) =>
    `<p:PolicyAttachment><p:AppliesTo>${target}</p:AppliesTo>${policy(TOKEN)}</p:PolicyAttachment>`;

  it.each<[Places, boolean]>([
    ...['portType', 'binding', 'service', 'port'].map((place): [Places, boolean] => [{ [place]: policy(TOKEN) }, true]),
    ...['operation', 'input', 'message'].map((place): [Places, boolean] => [{ [place]: policy(TOKEN) }, false]),
    [{ top: `<p:Policy Name="urn:one">${TOKEN}</p:Policy>`, binding: '<p:PolicyReference URI="urn:one"/>' }, true],
    [{ top: attached('<p:URI>urn:t#wsdl11.binding(B)</p:URI>') }, true],
    [{ top: attached('<p:URI>#wsdl11.bindingOperation.input(B/pay)</p:URI>') }, false],
    [{ top: attached('<a:EndpointReference><a:Address>https://127.0.0.1:1/</a:Address></a:EndpointReference>') }, true],
  ])('is found in %j', async (places, isForAll) => {
    const token = [{ token: 'text' }];
    expect(await policiesAt(places)).toEqual({ pay: token, ask: isForAll ? token : [{}], diagnostics: [] });
  });

  it.each<[Places, object[]]>([
    [{ top: `<p:Policy Name="urn:unused">${TOKEN}</p:Policy>` }, [{}]],
    [
      { binding: policy(TLS, DIGEST, ENCRYPTED, sp('Trust13', '<sp:RequireClientEntropy/>')) },
      [{ https: true, timestamp: true, token: 'digest' }],
    ],
    [
      { binding: policy(ASYMMETRIC), input: policy(SIGNED) },
      [{ signature: 'request', hash: 'sha1', keyReference: 'thumbprint' }],
    ],
    [
      { binding: policy(ASYMMETRIC), output: policy(SIGNED) },
      [{ signature: 'both', hash: 'sha1', keyReference: 'thumbprint' }],
    ],
    [
      { binding: policy(ASYMMETRIC), input: policy(ENCRYPTED) },
      [
        {
          signature: 'request',
          hash: 'sha1',
          keyReference: 'thumbprint',
          encryption: 'request',
          cipher: 'aes128-cbc',
          recipientReference: 'issuerSerial',
        },
      ],
    ],
    [
      {
        binding: policy(
          sp('AlgorithmSuite', policy('<Basic192GCM xmlns="http://cxf.apache.org/custom/security-policy"/>')),
        ),
        output: policy('<sp:EncryptedParts/>'),
      },
      [{ encryption: 'reply', cipher: 'aes192-gcm' }],
    ],
    [
      { binding: policy(sp('AlgorithmSuite', sp('Basic256Rsa15')), ENCRYPTED) },
      [{ encryption: 'both', cipher: 'aes256-cbc', keyTransport: 'rsa-1_5' }],
    ],
    [{ binding: policy(sp('AlgorithmSuite', sp('TripleDesRsa15'))) }, [{}]],
    [{ binding: policy(sp('SupportingTokens', either(sp('SamlToken'), sp('UsernameToken')))) }, [{ token: 'text' }]],
    [{ binding: policy('<x:A p:Optional="true"/>', '<x:B p:Ignorable="true"/>'), port: '<x:C/>' }, [{}]],
  ])('%j comes to %j', async (places, expected) => {
    const { pay, diagnostics } = await policiesAt(places);
    expect([pay, diagnostics]).toEqual([expected, []]);
  });

  it.each<[Places, string]>([
    [{ binding: policy(sp('SupportingTokens', sp('SamlToken'))) }, 'SAML'],
    [{ binding: policy(sp('EndorsingSupportingTokens', sp('IssuedToken'))) }, 'WS-Trust'],
    [{ binding: policy(sp('EndorsingSupportingTokens', sp('SecureConversationToken'))) }, 'WS-SecureConversation'],
    [{ binding: policy(sp('SupportingTokens', sp('KerberosToken'))) }, 'Kerberos'],
    [{ input: policy('<sp:EncryptedParts><sp:Body/><sp:Header Name="a"/></sp:EncryptedParts>') }, 'EncryptedParts'],
    [{ binding: policy(sp('AsymmetricBinding', sp('EncryptSignature'))) }, 'EncryptSignature'],
    [{ binding: policy(sp('AsymmetricBinding', sp('EncryptBeforeSigning'))) }, 'EncryptBeforeSigning'],
    [{ binding: policy(sp('AlgorithmSuite', sp('TripleDes')), ENCRYPTED) }, 'Triple DES'],
    [{ port: policy('<x:Toll/>') }, 'Toll'],
    [{ operation: '<x:Stamp w:required="true"/>' }, 'Stamp'],
  ])('%j is reported as %s', async (places, name) => {
    const { diagnostics } = await policiesAt(places);
    expect(diagnostics).toMatchObject([
      { severity: 'warning', code: 'unsupported-policy', message: expect.stringContaining(name) },
    ]);
  });

  it("is told by describe and by the stub's comment", async () => {
    const files = project({ input: policy(TOKEN) });
    const said = 'demands, for pay, a UsernameToken; pass interceptors: [security({ token: { username, password } })]';
    expect(renderServices((await describeContract({ cwd: files.dir, wsdl: 'a.wsdl' })).services)).toContain(said);
    const code = [...(await compileProject(files, { wsdl: 'a.wsdl' })).emit().values()].join().replaceAll('\n * ', ' ');
    expect(code).toContain(`The port Main ${said}.`);
    expect(code).toContain('security({ users: { passwordOf } })');
  });
});

async function connect(places: Places, stub: object, service: object = { securityPolicy: 'elsewhere' }) {
  const { exports } = await build(project(places), { wsdl: 'a.wsdl' });
  const requests: string[] = [];
  const echo = (value: number, { xml }: Untyped) => requests.push(xml) && value;
  const handler = exports.createSHandler({ pay: echo, ask: echo }, service);
  return { stub: new exports.SStub({ transport: handler, ...stub }), requests };
}

describe('a stub or a service whose options fall short', () => {
  const token = { username: 'ann', password: 'secret' };
  const users = { passwordOf: () => 'secret' };

  it.each(['stub', 'service'])('warns once, as a %s', async (side) => {
    const onWarning = vi.fn();
    const [own, other] = [{ onWarning }, { securityPolicy: 'elsewhere' }];
    const { stub } = await connect(
      { input: policy(TOKEN) },
      side === 'stub' ? own : other,
      side === 'stub' ? other : own,
    );
    await stub.ask(1);
    expect(onWarning).not.toHaveBeenCalled();
    expect([await stub.pay(1), await stub.pay(2)]).toEqual([1, 2]);
    expect(onWarning.mock.calls).toEqual([[issue('unmet-policy')]]);
  });

  it('refuses on request, before anything is sent or run', async () => {
    const places = { binding: policy(TOKEN) };
    const client = await connect(places, { securityPolicy: 'refuse' });
    await expect(client.stub.pay(1)).rejects.toEqual(issue('unmet-policy'));
    const onError = vi.fn();
    const served = await connect(places, { securityPolicy: 'elsewhere' }, { securityPolicy: 'refuse', onError });
    await expect(served.stub.pay(1)).rejects.toMatchObject({ name: 'SoapFault' });
    expect([client.requests, served.requests, onError.mock.calls[0]?.[0]]).toEqual([[], [], issue('unmet-policy')]);
  });

  it('knows that HTTP is not HTTPS', async () => {
    const options = { securityPolicy: 'refuse', endpoint: 'http://127.0.0.1:1/', interceptors: [security({ token })] };
    await expect((await connect({ binding: policy(TLS, TOKEN) }, options)).stub.pay(1)).rejects.toThrow(
      'demands HTTPS;',
    );
  });

  it('needs only credentials, and takes the rest from the policy', async () => {
    const { stub, requests } = await connect(
      { binding: policy(TLS, DIGEST) },
      { securityPolicy: 'refuse', interceptors: [security({ token })] },
      { securityPolicy: 'refuse', interceptors: [security({ users, timestamp: true })] },
    );
    expect(await stub.pay(7)).toBe(7);
    expect(requests[0]).toMatch(/Timestamp.*#PasswordDigest/);
  });
});

it('encrypts as the policy says, given only keys, and refuses without them', async () => {
  const [ann, bank] = await Promise.all([makeKeys('ann'), makeKeys('bank')]);
  const { exports } = await build(project({ binding: policy(ASYMMETRIC), operation: policy(SIGNED, ENCRYPTED) }), {
    wsdl: 'a.wsdl',
  });
  const options = (own: typeof ann, { certificate }: typeof ann, encrypts = true) => {
    const signatures = x509({ ...own, trust: certificate, acceptSha1: true });
    const encryption = encrypts ? x509Encryption({ ...own, recipient: certificate }) : undefined;
    return { securityPolicy: 'refuse', interceptors: [security({ signatures, encryption })] };
  };
  const echo = (value: number) => value;
  const { transport, requests, replies } = tap(exports.createSHandler({ pay: echo, ask: echo }, options(bank, ann)));
  await expect(new exports.SStub({ transport, ...options(ann, bank, false) }).pay(7)).rejects.toEqual(
    issue('unmet-policy'),
  );
  expect(await new exports.SStub({ transport, ...options(ann, bank) }).pay(7)).toBe(7);
  expect(requests[0]?.text).toMatch(/EncryptedKey.*X509IssuerSerial.*EncryptedKey>.*#aes128-cbc/);
  expect(replies[0]?.text).toMatch(/EncryptedKey.*ThumbprintSHA1.*EncryptedKey>.*#aes128-cbc/);
});

it('leaves it to the user to choose RSA PKCS#1 v1.5', async () => {
  const keys = await makeKeys('ann');
  const places = { binding: policy(sp('AlgorithmSuite', sp('Basic256Rsa15'))), input: policy(ENCRYPTED) };
  const { exports } = await build(project(places), { wsdl: 'a.wsdl' });
  const pay = (options: object) => {
    const interceptors = [security({ encryption: x509Encryption({ recipient: keys.certificate, ...options }) })];
    const transport = async () => new Response(null, { status: 503 });
    return new exports.SStub({ transport, interceptors, securityPolicy: 'refuse' }).pay(1);
  };
  await expect(pay({})).rejects.toThrow("x509Encryption({ recipient, keyTransport: 'rsa-1_5' })");
  await expect(pay({ keyTransport: 'rsa-1_5' })).rejects.toMatchObject({ status: 503 });
});

it("sends a port's reference parameters", async () => {
  const parameters = '<a:ReferenceParameters><x:Tenant>4 &amp; 2</x:Tenant></a:ReferenceParameters>';
  const { stub, requests } = await connect({ port: `<a:EndpointReference>${parameters}</a:EndpointReference>` }, {});
  await stub.pay(1);
  expect(requests[0]).toMatch(/Tenant [^>]*IsReferenceParameter="true"[^>]*>4 &amp; 2</);
});
