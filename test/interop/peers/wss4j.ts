import { existsSync } from 'node:fs';
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { hasProgram, requires } from '../../support/requirements.js';
import { type PeerProcess, startProcess } from './peer.js';

const JARS = ['wss4j', 'xmlsec', 'commons-logging', 'slf4j-api'].map((name) => `/usr/share/java/${name}.jar`);
const SERVER = fileURLToPath(new URL('security/Server.java', import.meta.url));

export function hasWss4j(): boolean {
  return requires('WSS4J', JARS.every(existsSync)) && hasProgram('javac', '-version');
}

/** Runs security/Server.java for the tests of a suite, and gives a function that posts to it. */
export function useWss4j(keyFolder: () => string): (path: string, body: string) => Promise<string> {
  let java: PeerProcess;
  beforeAll(async () => {
    const options = ['-cp', JARS.join(delimiter), '-Dfile.encoding=UTF-8'];
    java = await startProcess((url) => ['java', ...options, SERVER, url.href, keyFolder()]);
  });
  afterAll(() => java?.stop());
  return async (path, body) => (await fetch(new URL(path, java.url), { method: 'POST', body })).text();
}
