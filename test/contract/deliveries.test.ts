import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, it } from 'vitest';
import type { ContractLocation } from '../../src/contract/contract.js';
import { loadContract } from '../../src/contract/load.js';
import { type Files, folderWith, wsdl, xsd } from './support.js';

/** The vendor's server, which has nothing. */
const server = createServer((_, response) => void response.writeHead(404).end()).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => void server.close());
const VENDOR = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

const OTHER = xsd('<xs:complexType name="Address"/>', 'targetNamespace="urn:o"');
const service = (location?: string): string =>
  wsdl(
    `<types>${xsd(`<xs:import namespace="urn:o" ${location ? `schemaLocation="${location}"` : ''}/>
      <xs:element name="to" type="o:Address"/>`)}</types><service name="S"/>`,
  );
const zip = (files: Files): Uint8Array =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));

/** The files that were read, and the codes of the problems. */
async function read(files: Files, entry: string | string[], more: Partial<ContractLocation> = {}): Promise<string[]> {
  const folder = folderWith(files);
  const location =
    typeof entry === 'string' ? { wsdl: join(folder, entry) } : { schemas: entry.map((one) => join(folder, one)) };
  const { sources, problems } = await loadContract({ downloads: join(folder, 'kept'), ...location, ...more });
  return [
    ...sources.map(({ path }) => relative(folder, path).replaceAll('\\', '/')),
    ...problems.map(({ code }) => code),
  ];
}

describe.each([
  ['../types/other.xsd', 'a relative path'],
  ['C:\\Build\\OTHER.XSD', "a path of the vendor's machine"],
  [`${VENDOR}/schemas/other.xsd`, 'a URL'],
  [`${VENDOR}/schemas/v7`, 'a URL of another name'],
  [undefined, 'its namespace alone'],
])('a delivery that imports %s, by %s', (location, _) => {
  const files = {
    'wsdl/main.wsdl': service(location),
    'types/other.xsd': OTHER,
    'manual.pdf': '%PDF-1.4',
    'sample.xml': '<to',
    '__MACOSX/wsdl/._main.wsdl': 'x',
  };
  const inside = (folder: string) => [`${folder}wsdl/main.wsdl`, `${folder}types/other.xsd`];

  it.each(['.', '**/*.{wsdl,xsd}'])('is read as %s', async (entry) => {
    expect(await read(files, entry)).toEqual(inside(''));
  });

  it.each(['v.zip', 'v.zip/wsdl/main.wsdl'])('is read as %s', async (entry) => {
    expect(await read({ 'v.zip': zip(files) }, entry)).toEqual(inside('v.zip/'));
  });
});

it('takes all the schemas of a folder, and all the WSDLs of a glob', async () => {
  const files = { 'x/a.xsd': xsd(''), 'x/deep/b.xsd': OTHER, 'a.wsdl': wsdl(''), 'b.wsdl': wsdl('', 'urn:o') };
  expect(await read(files, ['x'])).toEqual(['x/a.xsd', 'x/deep/b.xsd']);
  expect(await read(files, '*.wsdl')).toEqual(['a.wsdl', 'b.wsdl']);
});

it('never chooses between two WSDLs, nor between two schemas of a namespace', async () => {
  const files = { 'v1.wsdl': service(), 'v2.wsdl': service(), 'a.xsd': OTHER, 'b.xsd': OTHER };
  await expect(read({ 'v.zip': zip(files) }, 'v.zip')).rejects.toMatchObject({
    message: expect.stringContaining('holds 2 WSDLs: v1.wsdl, v2.wsdl'),
    help: `name one, as in --wsdl ${join('v.zip', 'v1.wsdl')}`,
  });
  expect(await read({ 'v.zip': zip(files) }, 'v.zip/v1.wsdl')).toEqual(['v.zip/v1.wsdl', 'unresolved-import']);
});

it.each(['Service.svc?xsd=xsd0', 'service.svc_xsd=xsd0', 'Service.svc%3Fxsd%3Dxsd0.xml', 'xsd0.xsd'])(
  'finds an import that was saved as %s',
  async (name) => {
    const files = { 'main.wsdl': service(`${VENDOR}/Service.svc?xsd=xsd0`), [name]: OTHER };
    expect(await read(files, 'main.wsdl')).toEqual(['main.wsdl', name]);
    expect(await read({ ...files, [name]: xsd('') }, 'main.wsdl')).toEqual(['main.wsdl', 'unresolved-import']);
  },
);

const BANNER = 'This XML file does not appear to have any style information associated with it. The tree is below.\n';

it.each([gzipSync(wsdl('')), BANNER + wsdl('')])('reads a compressed file and a copy of a view (%#)', async (a) => {
  expect(await read({ a }, 'a')).toEqual(['a']);
});

it.each<[message: string, content: Files[string], limits?: object]>([
  ["copied from a browser's view", `${BANNER}<wsdl:definitions/>`],
  ["copied from a browser's view", '- <definitions>\n- <types>'],
  ["a browser's view of the XML", '<html><body><div id="webkit-xml-viewer-source-xml"></div></body></html>'],
  ['a PDF document', '%PDF-1.7 \xff'],
  ['an archive that is not a zip', Buffer.from('377abcaf271c', 'hex')],
  ['an archive that is not a zip', gzipSync(`${'a.wsdl'.padEnd(257, '\0')}ustar`)],
  ['cannot be unpacked', zip({ 'a.wsdl': wsdl('') }).subarray(0, 60)],
  ['holds no WSDL', zip({ 'a.xsd': OTHER })],
  ['unpacks to more than 99 bytes', zip({ 'a.wsdl': wsdl('') }), { maxBodyBytes: 99 }],
  ['unpacks to more than 99 bytes', gzipSync(wsdl('')), { maxBodyBytes: 99 }],
])('says of a file: %s (%#)', async (message, a, limits) => {
  await expect(read({ a }, 'a', { limits })).rejects.toThrow(message);
});
