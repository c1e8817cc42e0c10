import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import { catalog, element, failureOf, folderWith, load, wsdl, xsd } from './support.js';

interface Site {
  readonly origin: string;
  readonly requests: { url: string; authorization: string | undefined }[];
}

async function serve(routes: Record<string, string | RequestListener>): Promise<Site> {
  const requests: Site['requests'] = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url ?? '', authorization: request.headers.authorization });
    const route = routes[request.url ?? ''];
    if (typeof route === 'function') route(request, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

const redirect =
  (location: string): RequestListener =>
  (_, response) =>
    response.writeHead(302, { location }).end();
const including = (...locations: string[]): string =>
  xsd(locations.map((location) => `<xs:include schemaLocation="${location}"/>`).join(''));
const declaring = (name: string): string => xsd(`<xs:element name="${name}"/>`);
const newFolder = (): string => join(folderWith({}), 'downloads');

test('a redirected contract is kept with its imports, and loads the same offline', async () => {
  const text = wsdl(`<types>${including('Shop.svc?xsd=a&amp;v;=1', 'Shop.svc?xsd=A')}</types>\r\n`);
  const site = await serve({
    '/shop?wsdl': redirect('/v2/Shop.svc?wsdl'),
    '/v2/Shop.svc?wsdl': text,
    '/v2/Shop.svc?xsd=a&v;=1': declaring('a'),
    '/v2/Shop.svc?xsd=A': declaring('b'),
  });
  const location = { wsdl: `${site.origin}/shop?wsdl`, downloads: newFolder() };
  const online = await loadContract(location);
  const offline = await loadContract({ ...location, offline: true });
  await loadContract(location);
  expect([...offline.schema.elements.keys()]).toEqual(['{urn:t}a', '{urn:t}b']);
  expect(offline.sources).toEqual(online.sources);
  expect(site.requests).toHaveLength(4);
  const path = online.sources[0]?.path ?? '';
  expect(path).toMatch(/[\\/]127-0-0-1-\d+-v2-Shop-svc-wsdl-[\da-f]{10}\.wsdl$/);
  expect(readFileSync(path, 'utf8')).toBe(text);
  expect(readdirSync(location.downloads)).toHaveLength(4);
});

test("the server's word on the encoding is remembered", async () => {
  const { origin } = await serve({
    '/a': (_, response) =>
      response.setHeader('content-type', 'text/xml; charset=ISO-8859-1').end(Buffer.from(declaring('é'), 'latin1')),
  });
  const location = { schemas: [`${origin}/a`], downloads: newFolder() };
  await loadContract(location);
  expect(element(await loadContract({ ...location, offline: true }), 'é').global).toBe(true);
});

test('a local contract downloads its imports, unless offline', async () => {
  const site = await serve({ '/a.xsd': declaring('a') });
  const files = { 'main.xsd': including(`${site.origin}/a.xsd`) };
  expect((await load(files)).problems[0]?.message).toMatch(/has not been downloaded, and this run is offline$/);
  expect(site.requests).toEqual([]);
  expect(element(await load(files, { offline: false }), 'a').global).toBe(true);
});

test('credentials go only to their own origin, and are neither kept nor printed', async () => {
  const other = await serve({ '/c': declaring('c') });
  const site = await serve({ '/a?apikey=hunter2': including('b'), '/b': redirect(`${other.origin}/c`) });
  const secured = site.origin.replace('//', '//ann:hunter%32@');
  const downloads = newFolder();
  await loadContract({ schemas: [`${secured}/a?apikey=hunter2`], downloads });
  const basic = `Basic ${btoa('ann:hunter2')}`;
  expect([...site.requests, ...other.requests].map((it) => it.authorization)).toEqual([basic, basic, undefined]);
  expect(readdirSync(downloads) + readFileSync(join(downloads, 'catalog.xml'), 'utf8')).not.toContain('hunter');
  expect((await failureOf(loadContract({ wsdl: `${secured}/gone`, downloads }))).message).toBe(
    `${site.origin}/gone cannot be downloaded: the server answered with status 404 (Not Found)`,
  );
});

test("a download reads a local file only where the user's catalog maps it", async () => {
  const folder = folderWith({ 'private.xsd': declaring('private') });
  const path = join(folder, 'private.xsd');
  const fileUrl = pathToFileURL(path).href;
  const { origin } = await serve({
    '/a': including(fileUrl, path, '../private.xsd', 'moved'),
    '/moved': redirect(fileUrl),
  });
  const location = { schemas: [`${origin}/a`], downloads: join(folder, 'downloads') };
  const first = await loadContract(location);
  const byKeptPath = await load({}, { schemas: [first.sources[0]?.path ?? ''] });
  const byKeptIndex = await load(
    {},
    { schemas: location.schemas, catalogs: [join(location.downloads, 'catalog.xml')] },
  );
  for (const contract of [first, byKeptPath, byKeptIndex]) {
    expect([contract.schema.elements.size, contract.problems.length]).toEqual([0, 4]);
    expect(contract.problems[0]?.message).toMatch(/a downloaded contract may refer only to http\(s\) URLs$/);
  }
  const mapped = await load({ 'catalog.xml': catalog(`<uri name="${fileUrl}" uri="${fileUrl}"/>`) }, location);
  expect(element(mapped, 'private').global).toBe(true);
});

test.each<[string, string | RequestListener]>([
  ['answered with an HTML page', '<!DOCTYPE html><html><body>Sign in'],
  ['is neither a WSDL nor a schema: its root element is <error>', '<error/>'],
  ['is not well-formed at line 2, column 4: expected the end tag </a>', '<a>\n</b>'],
  ['cannot be downloaded: it redirects more than 10 times', redirect('/a')],
  ['cannot be downloaded: it is larger than 1000 bytes; raise maxBodyBytes to accept it', xsd(' '.repeat(1000))],
])('nothing is kept of a URL that %s', async (reason, route) => {
  const { origin } = await serve({ '/a': route });
  const downloads = newFolder();
  const error = await failureOf(loadContract({ wsdl: `${origin}/a`, downloads, limits: { maxBodyBytes: 1000 } }));
  expect([error.message, existsSync(downloads)]).toEqual([`${origin}/a ${reason}`, false]);
});

test('a stalled reply ends at the timeout', async () => {
  const { origin } = await serve({ '/a': (_, response) => response.write('<definitions') });
  const error = await failureOf(
    loadContract({ wsdl: `${origin}/a`, downloads: newFolder(), limits: { timeout: 100 } }),
  );
  expect(error.message).toBe(`${origin}/a cannot be downloaded: it took more than 100 ms`);
});

test('imports without end stop at the limit', async () => {
  let count = 0;
  const endless = async (): Promise<Response> => new Response(including(`${++count}.xsd`));
  const location = { schemas: ['http://vendor.invalid/0.xsd'], downloads: newFolder(), limits: { maxImports: 2 } };
  expect((await failureOf(loadContract({ ...location, fetch: endless }))).message).toBe(
    'the contract imports more than 2 files, and the next is http://vendor.invalid/3.xsd; raise maxImports to accept it',
  );
});

test("the user's own catalog in the download folder is never overwritten", async () => {
  const { origin } = await serve({ '/a': declaring('a') });
  const downloads = folderWith({ 'catalog.xml': catalog('') });
  expect((await failureOf(loadContract({ schemas: [`${origin}/a`], downloads }))).message).toMatch(
    /not written by xmlbind$/,
  );
  expect(readFileSync(join(downloads, 'catalog.xml'), 'utf8')).toBe(catalog(''));
});
