import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { readEnvelope, writeEnvelope } from '../../src/soap/envelope/whole-envelope.js';
import type { ServicePlan } from '../../src/soap/index.js';
import { serviceOf } from '../../src/soap/service/handler.js';
import { build, type Untyped } from '../support/compile.js';
import { STRICT_OPTIONS, TestProject } from '../support/project.js';
import { typeErrors } from '../support/tsc.js';
import { envelope, rejection, transportTo } from './shop.js';

const BANK = readFileSync(new URL('contracts/bank.wsdl', import.meta.url), 'utf8');
const wsdl = 'bank.wsdl';

const USAGE = `
import { SoapFault, type Transport } from 'xmlbind/soap';
import { BankServiceStub, createBankServiceHandler, Overdrawn } from './src/generated/index.js';

const handler = createBankServiceHandler({
  transfer(account, amount, { headers, reply }) {
    const scopes: string[] | undefined = headers.session?.scope;
    reply.headers.callsLeft = scopes?.length;
    // @ts-expect-error: only the request has a session
    reply.headers.session = headers.session;
    return { id: 1n, text: account + amount };
  },
});
export const transports: Transport[] = [fetch, (url, request) => handler(new Request(url, request))];

const stub = new BankServiceStub({ endpoint: new URL('http://127.0.0.1/'), port: 'Soap12' });
try {
  const receipt = await stub.transfer('A', '1', {
    signal: AbortSignal.timeout(1),
    headers: { session: { token: 't' } },
    mustUnderstand: ['session'],
    onResponse: ({ headers }) => headers.callsLeft?.toFixed(),
  });
  receipt.id satisfies bigint;
  // @ts-expect-error: a session needs its token
  await stub.transfer('A', '1', { headers: { session: {} } });
  // @ts-expect-error: only the reply has this header
  await stub.transfer('A', '1', { headers: { callsLeft: 1 } });
} catch (error) {
  if (SoapFault.is(error, Overdrawn)) error.detail.missing satisfies string;
}
`;

describe('a generated service', () => {
  it.each([
    ['@types/node', { lib: ['ES2022'], types: ['node'] }],
    ['lib.dom', { lib: ['ES2022', 'DOM'], types: [], skipLibCheck: false }],
  ])('has typed headers and faults for those who have only %s', async (_, options) => {
    const tsconfig = JSON.stringify({ compilerOptions: { ...STRICT_OPTIONS, ...options } });
    const project = new TestProject({ [wsdl]: BANK, 'usage.ts': USAGE, 'tsconfig.json': tsconfig });
    const { compilation } = await build(project, { wsdl });
    expect(await typeErrors(project, compilation)).toBe('');
  });

  it("throws the user's own error where a fault is bound to it", async () => {
    const project = new TestProject({
      [wsdl]: BANK,
      'errors.ts': `import { XmlElement } from 'xmlbind';
        @XmlElement('Overdrawn') export class NoFunds extends Error { @XmlElement('missing') shortBy = 0; }`,
    });
    const built = await build(project, { wsdl, classes: ['errors.ts'], role: 'both' });
    const { NoFunds } = built.import('errors.ts');
    const transfer = () => Promise.reject(Object.assign(new NoFunds('too much'), { shortBy: 2.5 }));
    const transport = transportTo(built.exports.createBankServiceHandler({ transfer }));
    const error = await rejection(new built.exports.BankServiceStub({ transport }).transfer('A', '1'));
    expect(error).toBeInstanceOf(NoFunds);
    expect(error).toMatchObject({ message: 'too much', shortBy: 2.5, cause: { faultName: 'Refusal', status: 500 } });
  });

  it('passes bodies and headers as XML where there are no classes, whatever the operation is called', async () => {
    const project = new TestProject({ [wsdl]: BANK.replaceAll('operation name="transfer"', 'operation name="field"') });
    const { exports } = await build(project, { wsdl, databinding: 'none' });
    const reply = '<b:fieldResponse xmlns:b="urn:bank"><receipt><id>1</id><text/></receipt></b:fieldResponse>';
    const request = '<b:field xmlns:b="urn:bank"><account>A</account><amount>1</amount></b:field>';
    const session = '<b:Session xmlns:b="urn:bank"><token>t</token></b:Session>';
    const field = vi.fn((_request: string, _context: Untyped) => reply);
    const stub = new exports.BankServiceStub({ transport: transportTo(exports.createBankServiceHandler({ field })) });
    expect(await stub.field(request, { headers: { session } })).toBe(reply);
    expect(field.mock.calls).toMatchObject([[request, { headers: { session } }]]);
  });

  it('defaults to a port that uses HTTP, and keeps the other', async () => {
    const overTcp = BANK.replace('http://schemas.xmlsoap.org/soap/http', 'http://schemas.microsoft.com/soap/tcp');
    const project = new TestProject({ [wsdl]: overTcp.replace('http://127.0.0.1', 'net.tcp://127.0.0.1') });
    const { compilation } = await build(project, { wsdl });
    expect(compilation.stubs[0]?.ports.map(({ name }) => name)).toEqual(['Soap12', 'Soap11']);
  });

  it('has a stub of its own for a port whose messages differ', async () => {
    const project = new TestProject({ [wsdl]: BANK.replace(/<soap12:header[^>]*>/g, '') });
    const { compilation } = await build(project, { wsdl });
    expect(compilation.stubs.map(({ className }) => className)).toEqual(['BankServiceStub', 'BankServiceSoap12Stub']);
  });
});

describe('a whole envelope', () => {
  const load = async () => {
    const { exports } = await build(new TestProject({ [wsdl]: BANK }), { wsdl });
    const plan = serviceOf(exports.createBankServiceHandler({}))?.plan as ServicePlan;
    return (xml: string) => readEnvelope(exports.binding, [plan], xml, { onWarning() {} });
  };
  const body = '<b:transfer xmlns:b="urn:bank"><account>A</account><amount>1.0</amount></b:transfer>';
  const header = '<b:Session xmlns:b="urn:bank" e:mustUnderstand="1"><token>t</token></b:Session><x xmlns="urn:x"/>';
  const fault =
    '<e:Fault><faultcode>e:Client.Funds</faultcode><faultstring xml:lang="de">nein</faultstring>' +
    '<detail><b:Overdrawn xmlns:b="urn:bank"><missing>2</missing></b:Overdrawn></detail></e:Fault>';

  it.each([
    [
      envelope(body, header),
      {
        kind: 'request',
        body: [{ account: 'A', amount: '1.0' }],
        headers: { session: { token: 't' } },
        mustUnderstand: ['session'],
        otherHeaders: [{ localName: 'x' }],
      },
    ],
    [envelope(fault), { kind: 'fault', fault: { code: 'Client.Funds', language: 'de', detail: { missing: '2' } } }],
  ])('is read into objects and written back: %s', async (xml, expected) => {
    const read = await load();
    expect(read(xml)).toMatchObject({ soap: '1.1', operation: 'transfer', ...expected });
    expect(read(writeEnvelope(read(xml)))).toMatchObject(expected);
  });

  it('is refused if no operation has its body', async () => {
    const read = await load();
    expect(() => read(envelope('<other/>'))).toThrow('no operation takes or returns the element other');
  });
});
