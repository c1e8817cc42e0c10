import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { describe as describeWsdl } from '../../src/compiler/commands/describe.js';
import { mock } from '../../src/compiler/commands/mock.js';
import { attachments } from '../../src/soap/index.js';
import { WSSE } from '../../src/soap/security/namespaces.js';
import { envelope } from '../soap/shop.js';
import { BINARY, runCli } from '../support/cli.js';
import { build } from '../support/compile.js';
import { schemaOf, wsdlOf } from '../support/contracts.js';
import { TestProject } from '../support/project.js';

const code =
  '<xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="[A-Z]{3}"/></xs:restriction></xs:simpleType>';
const project = new TestProject({
  'desk.wsdl': wsdlOf(schemaOf('<xs:include schemaLocation="http://vendor.invalid/types?xsd=1"/>'), {
    input: '<part name="p" element="t:ask"/>',
    output: '<part name="p" element="t:answer"/>',
  }),
  'types.xsd': schemaOf(`<xs:element name="ask" type="xs:int"/><xs:element name="answer">${code}</xs:element>`),
  'catalog.xml':
    '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="http://vendor.invalid/types?xsd=1" uri="types.xsd"/></catalog>',
  'xmlbind.config.json': '{ "wsdl": "desk.wsdl", "catalog": "catalog.xml", "classes": "gone/*.ts", "offline": true }',
});
const settings = { cwd: project.dir, wsdl: 'desk.wsdl', catalog: ['catalog.xml'], offline: true };
const { url = '', close } = await mock(settings);
afterAll(close);

it('answers with a valid sample at any path, to a caller that uses MTOM and WS-Security', async () => {
  const { exports } = await build(project, settings);
  const stub = new exports.DeskStub({ endpoint: `${url}vendor/path`, interceptors: [attachments({ mtom: true })] });
  const security = `<Security xmlns="${WSSE}" xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" e:mustUnderstand="1"/>`;
  expect(await stub.ask(1, { otherHeaders: [security], mode: 'strict' })).toMatch(/^[A-Z]{3}$/);
});

it('serves the contract with all its imports, even those that a catalog supplies', async () => {
  const transport = (target: string, request: RequestInit) =>
    target.startsWith(url) ? fetch(target, request) : Promise.reject(new Error(target));
  const { ok, services } = await describeWsdl({ cwd: project.dir, wsdl: `${url}?wsdl`, transport });
  expect([ok, services[0]?.operations[0]?.signature]).toEqual([
    true,
    expect.stringMatching(/: number\): Promise<string>/),
  ]);
});

it('prints its address, and why it refuses a request', async () => {
  const child = spawn(process.execPath, [BINARY, 'mock'], { cwd: project.dir });
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const [address = ''] = /http:\/\/127\.0\.0\.1:\d+\//.exec((await lines.next()).value) ?? [];
  for (const [body, line] of [
    ['<ask xmlns="urn:t">1</ask>', /^200 ask$/],
    ['<ask xmlns="urn:t">one</ask>', /^500 ask: "one" is not .*line 1/],
    ['<tell/>', /^500 unknown request: no operation takes/],
  ] as const) {
    await fetch(address, { method: 'POST', body: envelope(body) });
    expect((await lines.next()).value).toMatch(line);
  }
});

it.each(['--listen', '--port'])('cannot run where the port of %s is taken', async (flag) => {
  const { status, stderr } = await runCli(project, 'mock', flag, new URL(url).port);
  expect([status, stderr]).toEqual([2, expect.stringContaining('the mock cannot listen: listen EADDRINUSE')]);
});
