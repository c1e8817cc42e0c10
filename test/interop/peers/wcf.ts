import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { succeed } from '../../support/process.js';
import { hasProgram } from '../../support/requirements.js';

// PowerShell would otherwise call its maker whenever it starts.
Object.assign(process.env, { POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' });

export interface WcfCall {
  readonly url: string;
  readonly binding: 'Basic' | 'Ws';
  readonly encoding: 'Text' | 'Mtom';
  /** A `Certificate` signs the message, and a `Mutual` one is shown to TLS. */
  readonly credential: 'Open' | 'Password' | 'Certificate' | 'Mutual';
  readonly password: string;
  /** Names the files `.pem` and `.key` of the client's certificate. */
  readonly signer: string;
  readonly name: string;
  /** How often the call is made at once. */
  readonly times?: number;
  /** With `false`, the Security header has no Timestamp. */
  readonly timestamp?: boolean;
}

export function hasWcf(): boolean {
  return hasProgram('pwsh', '-Version');
}

/** Has one PowerShell process make all the calls, in order. `dir` holds the keys, and `server.pem` to trust. */
export async function callWithWcf(dir: string, calls: readonly WcfCall[]): Promise<string[]> {
  writeFileSync(join(dir, 'calls.json'), JSON.stringify(calls));
  const script = fileURLToPath(new URL('wcf/client.ps1', import.meta.url));
  await succeed('pwsh', ['-NoProfile', '-NonInteractive', '-File', script], { cwd: dir });
  return JSON.parse(readFileSync(join(dir, 'outcomes.json'), 'utf8'));
}
