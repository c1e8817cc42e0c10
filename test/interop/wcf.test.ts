import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { TLSSocket } from 'node:tls';
import { beforeAll, describe, expect, it } from 'vitest';
import { toNodeListener, x509 } from '../../src/node/index.js';
import { type ServiceOptions, SoapFault, security, senderOf } from '../../src/soap/index.js';
import { type Keys, makeKeys } from '../node/security/keys.js';
import { buildVault } from '../soap/vault.js';
import { privatePki } from '../support/certificates.js';
import type { Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { serve } from './peers/peer.js';
import { callWithWcf, hasWcf, type WcfCall } from './peers/wcf.js';

const PASSWORD = 'pä<&>ss';
const NAME = 'Å <&> 😀';
const TO = '{http://www.w3.org/2005/08/addressing}To';
const users = { passwordOf: (username: string) => (username === 'zoë' ? PASSWORD : undefined) };
const SENDERS = { Open: undefined, Password: 'zoë', Certificate: 'ann', Mutual: 'ann' };

type Setting = Pick<WcfCall, 'binding' | 'encoding' | 'credential'>;

interface Case {
  readonly title: string;
  readonly call: Setting & Partial<WcfCall>;
  readonly outcome: unknown;
  /** How often the method must run. */
  readonly runs: number;
  readonly options?: ServiceOptions;
  readonly signsBody?: true;
}

function casesOf(setting: Setting): Case[] {
  const { binding, encoding, credential } = setting;
  const one = (what: string, call: Partial<WcfCall>, outcome: unknown, runs = 1): Case => ({
    title: `${binding}Http, ${encoding}, ${credential}: ${what}`,
    call: { ...setting, ...call },
    outcome,
    runs,
  });
  const refused = (code: string) => expect.stringMatching(`^unsecured fault ${code}: `);
  const cases = [
    one('a result', {}, 'reversed'),
    one('a one-way call', { name: 'note' }, 'noted'),
    one('a declared fault', { name: 'sealed' }, 'refusal: it is sealed, until May'),
    one("the caller's fault", { name: 'wrong' }, 'fault sender: no such name'),
    one('an error in the method', { name: 'broken' }, 'fault receiver: internal error'),
  ];
  if (credential === 'Password') {
    const options = { port: `${binding}Open` };
    cases.push(
      one('a wrong password', { password: 'wrong' }, refused('FailedAuthentication'), 0),
      { ...one('a contract with no policy', {}, 'reversed'), options },
      { ...one('no Timestamp', { timestamp: false }, 'reversed'), options },
    );
  }
  if (credential === 'Certificate') {
    cases.push(
      one("a stranger's certificate", { signer: 'stranger' }, refused('FailedAuthentication'), 0),
      { ...one('a service that requires a signed body', {}, refused('FailedCheck'), 0), signsBody: true },
      // Calls of the same millisecond have the same signature.
      one('calls at once', { times: 20 }, 'reversed', 20),
    );
  }
  if (binding === 'Ws' && credential === 'Open') {
    const lost = one('a fault with status 400 is lost', { name: 'wrong' }, expect.stringMatching(/^Protocol.*400/));
    cases.push({ ...lost, options: { senderFaultStatus: 400 } });
  }
  return cases;
}

const CASES = (['Basic', 'Ws'] as const).flatMap((binding) =>
  (['Text', 'Mtom'] as const).flatMap((encoding) =>
    (['Open', 'Password', 'Certificate', 'Mutual'] as const).flatMap((credential) =>
      casesOf({ binding, encoding, credential }),
    ),
  ),
);

/** The local names of what a request's signature covers. */
function signedIn(xml: string): unknown[] {
  const ids = Array.from(xml.matchAll(/Reference URI="#([^"]+)"><(?:\w+:)?Transforms/g), ([, id]) => id);
  return ids.map((id) => new RegExp(`(\\w+) [^<>]*:Id="${id}"`).exec(xml.replace(/ xmlns:\w+="[^"]*"/g, ''))?.[1]);
}

describe.runIf(hasWcf())('WCF as a client', () => {
  const seen = CASES.map((): { name: string; sender: unknown; xml: string }[] => []);
  /** For each case, whether its request and its reply were MTOM. */
  const isMtom: boolean[][] = [];
  let generated: Untyped;
  let ann: Keys;
  let outcomes: string[];

  function listenerFor({ call, options, signsBody }: Case, index: number): RequestListener {
    const { binding, credential } = call;
    let shownToTls: unknown;
    const note = ({ name }: Untyped, context: Untyped): void => {
      const { username, signer } = senderOf(context as never);
      const sender = credential === 'Mutual' ? shownToTls : (username ?? signer?.subject.split('=').at(-1));
      seen[index]?.push({ name, sender, xml: context.xml });
    };
    const reverse = ({ name, data }: Untyped, context: Untyped) => {
      note({ name }, context);
      if (name === 'sealed') throw new SoapFault('it is sealed', { code: 'Client', detail: { why: 'until May' } });
      if (name === 'wrong') throw new SoapFault('no such name', { code: 'Client' });
      if (name === 'broken') throw new Error('a secret');
      return { reverseResult: data.toReversed() };
    };
    const signedParts = signsBody ? undefined : (['timestamp', TO] as const);
    const interceptors = {
      Open: [],
      Mutual: [],
      Password: [security({ users, timestamp: options?.port ? undefined : true })],
      Certificate: [security({ signatures: x509({ trust: ann.certificate, signedParts, acceptSha1: true }) })],
    }[credential];
    const port = binding + (credential === 'Mutual' ? 'Open' : credential);
    const all = {
      port,
      interceptors,
      senderFaultStatus: 500,
      strictContentType: true,
      securityPolicy: 'refuse',
      onError() {},
      ...options,
    };
    const handler = generated.createVaultServiceHandler({ reverse, note }, all);
    const listener = toNodeListener(async (request) => {
      const response: Response = await handler(request);
      const reply = await response.clone().text();
      isMtom[index] = [/^multipart/.test(request.headers.get('content-type') ?? ''), /:Include /.test(reply)];
      return response;
    });
    return (request, response) => {
      shownToTls = (request.socket as TLSSocket).getPeerCertificate?.().subject?.CN;
      listener(request, response);
    };
  }

  beforeAll(async () => {
    generated = await buildVault();
    const { dir } = new TestProject();
    const { server } = await privatePki();
    ann = await makeKeys('ann');
    for (const [name, { key, certificate }] of Object.entries({ ann, stranger: await makeKeys('stranger') })) {
      writeFileSync(join(dir, `${name}.key`), key);
      writeFileSync(join(dir, `${name}.pem`), certificate);
    }
    writeFileSync(join(dir, 'server.pem'), server.cert);

    const listeners = CASES.map(listenerFor);
    const route: RequestListener = (request, response) =>
      listeners[Number(request.url?.split('/').at(-1))]?.(request, response);
    const plain = await serve(route);
    const tls = createServer({ ...server, requestCert: true, rejectUnauthorized: false }, route).listen(0, '127.0.0.1');
    await once(tls, 'listening');
    const secure = `https://127.0.0.1:${(tls.address() as AddressInfo).port}`;
    const calls = CASES.map(({ call }, index) => {
      const url = `${call.credential === 'Open' ? plain.url : secure}/${index}`;
      return { url, name: NAME, password: PASSWORD, signer: 'ann', ...call };
    });
    outcomes = await callWithWcf(dir, calls).finally(() => {
      tls.close().closeAllConnections();
      return plain.stop();
    });
  });

  it.for(CASES.map((one, index) => [one.title, one, index] as const))('%s', ([, { call, outcome, runs }, index]) => {
    expect(outcomes[index]).toEqual(outcome);
    const run = { name: call.name ?? NAME, sender: SENDERS[call.credential] };
    expect(seen[index]).toMatchObject(Array(runs).fill(run));
    if (outcome === 'reversed') expect(isMtom[index]).toEqual(Array(2).fill(call.encoding === 'Mtom'));
  });

  it.each([
    ['Basic', ['Timestamp']],
    ['Ws', ['Timestamp', 'To']],
  ])('signs under %sHttp what our stub signs by the policy', async (binding, parts) => {
    const index = CASES.findIndex(({ call }) => call.binding === binding && call.credential === 'Certificate');
    let ours = '';
    const transport = async (_: string, { body }: Untyped) => {
      ours = Buffer.from(body).toString();
      return new Response(null, { status: 202 });
    };
    const interceptors = [security({ signatures: x509({ ...ann, trust: false }) })];
    await new generated.VaultServiceStub({ port: `${binding}Certificate`, transport, interceptors }).note({ name: '' });
    expect([signedIn(seen[index]?.[0]?.xml ?? ''), signedIn(ours)]).toEqual([parts, parts]);
  });
});
