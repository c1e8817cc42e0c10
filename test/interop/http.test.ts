import { createHash } from 'node:crypto';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { type NodeTransportOptions, nodeTransport, toNodeListener } from '../../src/node/index.js';
import { answerChallenge } from '../../src/node/transport/digest/answer.js';
import { type AuthChallenge, parseChallenges } from '../../src/node/transport/digest/challenges.js';
import { ADD, envelope, item, listen, rejection, shopClient, shopHandler } from '../soap/shop.js';
import { runCli } from '../support/cli.js';
import { execute } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { hasProgram } from '../support/requirements.js';
import { type Peer, serve, startProcess } from './peers/peer.js';

const APACHE = '/usr/sbin/apache2';
const MODULES = 'mpm_event authn_core authn_file authz_core authz_user auth_digest proxy proxy_http'.split(' ');
const REALM = 'cameras, east';
const USERS = { ann: 'pass:word', zoë: 'pässword' };
const SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="string"/></schema>';

function configuration(folder: string, { host }: URL, backend: string): string {
  return `${MODULES.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
ServerName 127.0.0.1
Listen ${host}
User nobody
Group nogroup
DefaultRuntimeDir ${folder}
PidFile ${folder}/pid
ErrorLog ${folder}/errors
DocumentRoot ${folder}
ProxyPass /soap ${backend}
<Location />
  AuthType Digest
  AuthName "${REALM}"
  AuthUserFile ${folder}/users
  Require valid-user
</Location>
<Location /soap/brief>
  AuthDigestNonceLifetime 1
</Location>
`;
}

describe.runIf(hasProgram(APACHE, '-v'))("Apache's mod_auth_digest", () => {
  const served: string[] = [];
  let folder: string;
  let backend: Peer;
  let apache: Peer;

  beforeAll(async () => {
    const shop = toNodeListener(shopHandler());
    backend = await serve((request, response) => {
      served.push(request.headers.authorization ?? '');
      return shop(request, response);
    });
    // Apache gives up root, and must still read its files.
    folder = mkdtempSync(join(tmpdir(), 'xmlbind-apache-'));
    chmodSync(folder, 0o755);
    const accounts = Object.entries(USERS).map(
      ([name, password]) =>
        `${name}:${REALM}:${createHash('md5').update(`${name}:${REALM}:${password}`).digest('hex')}\n`,
    );
    writeFileSync(join(folder, 'users'), accounts.join(''));
    writeFileSync(join(folder, 'a.xsd'), SCHEMA);
    apache = await startProcess((url) => {
      writeFileSync(join(folder, 'httpd.conf'), configuration(folder, url, backend.url));
      return [APACHE, '-X', '-d', folder, '-f', 'httpd.conf'];
    });
  });
  afterAll(async () => {
    await apache?.stop();
    await backend.stop();
    rmSync(folder, { recursive: true });
  });

  const ann = { digest: { username: 'ann', password: USERS.ann } };
  function clientOf(options: NodeTransportOptions, path = '/soap?camera=a%20b,c') {
    const transport = nodeTransport(options);
    onTestFinished(transport.close);
    served.length = 0;
    return shopClient({ endpoint: new URL(path, apache.url), transport });
  }
  const counts = () => served.map((header) => Number(/nc=(\w+)/.exec(header)?.[1]));

  it.each(Object.entries(USERS))('lets %s in, and takes the nonce again', async (username, password) => {
    const client = clientOf({ digest: { username, password } });
    for (let call = 0; call < 3; call++) expect(await client.call('add', [item])).toEqual({ total: 42 });
    expect(counts()).toEqual([1, 2, 3]);
  });

  it('passes on each of many calls once, large or compressed', async () => {
    const large = 'x'.repeat(3_000_000);
    expect((await clientOf(ann).call('whisper', [large])) === large).toBe(true);
    const client = clientOf({ ...ann, gzip: true, connections: 4 });
    const results = await Promise.all(Array.from({ length: 20 }, () => client.call('add', [item])));
    expect([results, served.length]).toEqual([Array(20).fill({ total: 42 }), 20]);
  });

  it('gives a new nonce for one that has expired', async () => {
    const client = clientOf(ann, '/soap/brief');
    await client.call('ping', []);
    await sleep(1200);
    await client.call('ping', []);
    expect(counts()).toEqual([1, 1]);
  });

  it.each([{ digest: { username: 'ann', password: 'wrong' } }, {}])(
    'refuses %j, and its offer is kept',
    async (options) => {
      const error = await rejection(clientOf(options).call('ping', []));
      expect(error.message).toMatch(/HTTP 401 \(Unauthorized\).*asks for authentication: Digest realm="cameras, east"/);
      expect(served).toEqual([]);
    },
  );

  it('serves a contract to --auth digest', async () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('XMLBIND_USERNAME', 'ann');
    vi.stubEnv('XMLBIND_PASSWORD', USERS.ann);
    const check = (...flags: string[]) =>
      runCli(new TestProject({}), 'check', '--schema', new URL('/a.xsd', apache.url).href, ...flags);
    expect((await check()).stderr).toContain('asks for authentication: Digest');
    expect(await check('--auth', 'digest')).toMatchObject({ status: 0 });
  });
});

// Apache has only MD5 with qop=auth, so for the rest we compare with what curl answers.
describe.runIf(hasProgram('curl', '--version'))('curl', () => {
  it.each([
    'algorithm=MD5',
    'qop="auth", algorithm=MD5-sess',
    'qop="auth", algorithm=SHA-256-sess, opaque="o"',
    'qop="auth", algorithm=SHA-256, userhash=true',
  ])('gives our answer to %s', async (parameters) => {
    const header = `Digest realm="r", nonce="n", ${parameters}`;
    const { url } = await listen(({ headers: { authorization } }, response) =>
      authorization ? response.end(authorization) : response.writeHead(401, { 'www-authenticate': header }).end(),
    );
    const { stdout } = await execute('curl', ['-s', '--noproxy', '*', '--digest', '-u', 'ann:pässword', url], {});
    const fieldsOf = (answer: string) => Object.fromEntries(parseChallenges(answer)[0]?.parameters ?? []);
    const theirs = fieldsOf(stdout);
    const attempt = { method: 'GET', uri: '/shop', body: '', count: 1, cnonce: theirs.cnonce ?? '' };
    const [challenge] = parseChallenges(header);
    const ours = answerChallenge(challenge as AuthChallenge, { username: 'ann', password: 'pässword' }, attempt);
    expect(fieldsOf(ours)).toEqual(theirs);
  });
});

describe.runIf(hasProgram('php', '-r', 'new SoapVar(1, XSD_INT);'))("PHP's SoapClient", () => {
  it.each(['GZIP', 'DEFLATE'])('is understood with SOAP_COMPRESSION_%s', async (coding) => {
    const shop = toNodeListener(shopHandler());
    const codings: unknown[] = [];
    const { url } = await listen((request, response) => {
      codings.push(request.headers['content-encoding']);
      return shop(request, response);
    });
    const options = `['location' => $argv[1], 'uri' => 'urn:shop', 'compression' => SOAP_COMPRESSION_${coding} | 9]`;
    const script = `echo (new SoapClient(null, ${options}))->__doRequest($argv[2], $argv[1], 'urn:add', SOAP_1_1);`;
    expect((await execute('php', ['-r', script, url, envelope(ADD)], {})).stdout).toContain('>42<');
    expect(codings).toEqual([coding.toLowerCase()]);
  });
});
