import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { generate } from '../../src/compiler/commands/generate.js';
import { x509, x509Encryption } from '../../src/node/index.js';
import { type Interceptor, type SecurityOptions, security } from '../../src/soap/index.js';
import { type Keys, makeKeys } from '../node/security/keys.js';
import { envelope, item, shopClient } from '../soap/shop.js';
import { succeed } from '../support/process.js';
import { REPOSITORY, type TestProject } from '../support/project.js';
import { DESK_WSDL, list, projectWith, times } from './support.js';

/** Just below a service's maxBodyBytes. */
const SIZE = 33_000_000;
const ANSWERED = /^200 /;
const REFUSED = /^500 .*maxHeapShare of 0\.7/s;
const EITHER = /^200 |^500 .*(maxHeapShare|maxBufferedElements)/s;

let project: TestProject;
let keys: Keys;

beforeAll(async () => {
  [project, keys] = await Promise.all([projectWith('heap.mjs'), makeKeys('desk')]);
  project.write({
    'keys.json': JSON.stringify(keys),
    'list.ts': `import { XmlElement } from 'xmlbind';
      export class Item { @XmlElement('n') n?: bigint; }
      @XmlElement('list', { namespace: 'urn:t', keep: true })
      export class List { @XmlElement('item') item: Item[] = []; }`,
  });
  await generate({ cwd: project.dir, offline: true, wsdl: DESK_WSDL, classes: ['list.ts'], role: 'both', out: 'kept' });
  await succeed(process.execPath, [join(REPOSITORY, 'node_modules/typescript/bin/tsc')], { cwd: project.dir });
});

interface Request {
  readonly body: string | Uint8Array;
  readonly headers?: Readonly<Record<string, string | undefined>>;
}

/** Gives a function that posts to a new service, and tells its answer or why it died. */
async function start(megabytes = 256): Promise<(path: string, request: string | Request) => Promise<string>> {
  const execArgv = [`--max-old-space-size=${megabytes}`];
  const child = fork('heap.mjs', { cwd: project.dir, execArgv, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
  onTestFinished(() => void child.kill());
  let printed = '';
  child.stderr?.on('data', (text) => {
    printed += text;
  });
  const [port] = await once(child, 'message');
  return async (path, request) => {
    const { body, headers }: Request = typeof request === 'string' ? { body: request } : request;
    const init = { method: 'POST', body, headers: { 'content-type': 'text/xml', ...headers } } as RequestInit;
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, init).catch(() => undefined);
    return response ? `${response.status} ${await response.text()}` : `died: ${printed}`;
  };
}

const filled = (piece: string, size = SIZE) => piece.repeat(size / Buffer.byteLength(piece));
const numbered = (piece: (id: string) => string, size = SIZE) =>
  times(size / piece('00000').length, (index) => piece(index.toString(36)));
const items = (content: string) => envelope(list(content));
const inItem = (name: string, content: string) => items(`<item><${name}>${content}</${name}></item>`);
const foreign = (content: string) => `<item><data xmlns="urn:o">${content}</data></item>`;
const header = (content: string) => envelope(list(''), `<h xmlns="urn:o">${content}</h>`);
const XS = 'xmlns:x="http://www.w3.org/2001/XMLSchema" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const ROW = '<row><id>17</id><name>Tea</name></row>';
const ATTRIBUTES = `<a${times(9000, (index) => ` a${index.toString(36)}=""`)}/>`;
const DECLARATIONS = `<a${times(9000, (index) => ` xmlns:a${index.toString(36)}="u"`)}/>`;
const matrix = (rows: string, after = '') =>
  envelope(`<l:transpose xmlns:l="urn:library"><rows>${rows}</rows></l:transpose>${after}`);

function multipart(content: string, parts: string): Request {
  const body = `--b\r\n\r\n${items(content)}\r\n${parts}--b--`;
  return { body, headers: { 'content-type': 'multipart/related; boundary=b' } };
}
const include = (id: unknown) =>
  `<item><data><Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:${id}"/></data></item>`;

/** The request as our own stub secures it. */
async function secured(content: string, options: SecurityOptions): Promise<Request> {
  let sent: Request | undefined;
  const replace: Interceptor = { intercept: (request, next) => next({ ...request, body: items(content) }) };
  const take: Interceptor = {
    intercept(request) {
      sent = request;
      throw new Error('taken');
    },
  };
  const client = shopClient({ interceptors: [replace, security(options), take], timeout: Infinity });
  await expect(client.call('add', [item])).rejects.toThrow('taken');
  return { body: (sent as Request).body };
}
const signed = (content: string) => secured(content, { signatures: x509({ ...keys, trust: false }) });
const encrypted = (content: string) =>
  secured(content, { encryption: x509Encryption({ recipient: keys.certificate }) });

it.each<[string, string, RegExp, () => string | Request | Promise<Request>]>([
  ['8 MB of rows under a wildcard', 'plain', ANSWERED, () => items(foreign(filled(ROW, 8e6)))],
  ['rows under a wildcard', 'plain', REFUSED, () => items(foreign(filled(ROW)))],
  ['empty elements in an anyType', 'plain', REFUSED, () => inItem('anything', filled('<a/>'))],
  ['wildcard elements side by side', 'plain', REFUSED, () => items(`<item xmlns:o="o">${filled('<o:a/>')}</item>`)],
  ['attributes', 'plain', EITHER, () => items(foreign(filled(ATTRIBUTES)))],
  ['namespace declarations', 'plain', EITHER, () => items(foreign(filled(DECLARATIONS)))],
  ['tiny typed elements', 'plain', EITHER, () => items(filled('<item/>'))],
  ['mixed content', 'plain', EITHER, () => inItem('remark', filled('ab<em/>'))],
  ['a list', 'plain', EITHER, () => inItem('sizes', filled('1 '))],
  ['a list of longer items', 'plain', EITHER, () => inItem('sizes', filled('123\n'))],
  [
    'a list in an xsi:type',
    'plain',
    EITHER,
    () => items(`<item><anything ${XS} i:type="x:NMTOKENS">${filled('ab ')}</anything></item>`),
  ],
  ['a text', 'plain', ANSWERED, () => inItem('text', `€${filled('a')}`)],
  ['a token with blanks to collapse', 'lenient', EITHER, () => inItem('code', filled('ab\t'))],
  ['base64 in lines', 'plain', ANSWERED, () => inItem('data', filled(`${'QUJD'.repeat(19)}\r\n`))],
  ['base64 with blanks', 'plain', ANSWERED, () => inItem('data', filled('Q U J D '))],
  ['entities', 'plain', EITHER, () => inItem('text', filled('a&lt;'))],
  ['line ends', 'plain', EITHER, () => inItem('text', filled('a\r'))],
  ['line ends in an attribute', 'plain', EITHER, () => items(`<item a="${filled('a\n')}"/>`)],
  ['comments in a text', 'plain', EITHER, () => inItem('text', filled('ab<!---->'))],
  ['instructions before the envelope', 'plain', EITHER, () => filled('<?a?>') + items('')],
  ['IDs', 'plain', EITHER, () => items(numbered((id) => `<item key="k${id}"/>`))],
  [
    'references to later IDs',
    'plain',
    EITHER,
    () =>
      items(numbered((id) => `<item see="k${id}"/>`, SIZE / 2) + numbered((id) => `<item key="k${id}"/>`, SIZE / 2)),
  ],
  [
    'unique values',
    'plain',
    EITHER,
    () => items(`<item>${times(SIZE / 36, (index) => `<part><price>${index}</price></part>`)}</item>`),
  ],
  ['warnings that are collected', 'lenient', EITHER, () => items(filled('<a/>'))],
  ['kept content', 'kept', EITHER, () => items(filled('<item><text/></item>'))],
  ['header elements', 'plain', EITHER, () => header(`<a b="" c="" d="">${'x'.repeat(40)}</a>`.repeat(499_000))],
  ['header attributes', 'addressed', EITHER, () => header(filled(ATTRIBUTES))],
  ['header text in pieces', 'plain', EITHER, () => header(filled('ab<?a?>'))],
  ['an encoded array', 'encoded', EITHER, () => matrix(`<r>${'<i a="" b="">1</i>'.repeat(499_000)}</r>`)],
  [
    'multiRefs',
    'encoded',
    EITHER,
    () => matrix('<r href="#r"/>'.repeat(490), `<r id="r">${'<i>1</i>'.repeat(1000)}</r>`),
  ],
  [
    'compressed rows',
    'plain',
    REFUSED,
    () => ({ body: gzipSync(items(foreign(filled(ROW)))), headers: { 'content-encoding': 'gzip' } }),
  ],
  [
    'MTOM parts',
    'mime',
    ANSWERED,
    () =>
      multipart(
        times(9999, include),
        times(9999, (index) => `--b\r\nContent-ID: <${index}>\r\n\r\n${'x'.repeat(3000)}\r\n`),
      ),
  ],
  [
    'MIME headers',
    'mime',
    EITHER,
    () => multipart('', filled(`--b\r\n${times(2500, (index) => `${index.toString(36)}:\n`)}\r\n\r\n`)),
  ],
  [
    'a MIME part in base64',
    'mime',
    EITHER,
    () => multipart('', `--b\r\nContent-Transfer-Encoding: base64\r\n\r\n${filled('Q\nU\nJ\nD\n')}\r\n`),
  ],
  ['30,000 signed elements', 'signed', ANSWERED, () => signed(foreign(ROW.repeat(10_000)))],
  ['signed elements', 'signed', EITHER, () => signed(foreign(ROW.repeat(100_000)))],
  ['signed attributes', 'signed', EITHER, () => signed(foreign(`<a${times(20, (n) => ` a${n}=""`)}/>`.repeat(40_000)))],
  ['a signed text', 'signed', EITHER, () => signed(`<item><text>€${filled('a', 32e6)}</text></item>`)],
  ['a signed text to escape', 'signed', EITHER, () => signed(`<item><text>${filled('>', 4e6)}</text></item>`)],
  ['as many signed elements as fit', 'signed', EITHER, () => signed(foreign(ROW.repeat(40_000)))],
  ['encrypted elements', 'encrypted', /^200 |^500 /, () => encrypted(foreign(ROW.repeat(160_000)))],
  ['an encrypted text', 'encrypted', /^200 |^500 /, () => encrypted(`<item><text>€${filled('a', 24e6)}</text></item>`)],
])('a service with a 256 MB heap outlives %s', async (_, path, outcome, request) => {
  const post = await start();
  expect((await post(path, await request())).slice(0, 600)).toMatch(outcome);
  expect(await post('plain', items('<item/>'))).toMatch(ANSWERED);
});

it('does not hold the garbage of one request against the next', async () => {
  const post = await start();
  for (let round = 0; round < 3; round++) {
    expect(await post('plain', items(foreign(filled(ROW))))).toMatch(REFUSED);
    expect(await post('plain', items(foreign(filled(ROW, 6e6))))).toMatch(ANSWERED);
  }
});

it('answers with a larger heap what it refuses with a small one', async () => {
  const post = await start(1024);
  expect(await post('plain', items(foreign(filled(ROW))))).toMatch(ANSWERED);
});

it('lets a request have more of a large heap', async () => {
  const post = await start(1600);
  expect(await post('kept', items(filled('<item/>')))).toMatch(/^500 .*maxHeapShare of 0\.9/s);
  expect(await post('plain', items('<item/>'))).toMatch(ANSWERED);
});
