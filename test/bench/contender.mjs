import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { isQuick } from './options.mjs';
import { BENCH } from './workspace.mjs';

/**
 * A process of its own for each stack, so that none pays for another's garbage. It prints one line when it is ready,
 * and then one for each line that it is sent.
 */
export async function launch(command, args) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const next = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${command} ${args.join(' ')} ended early`);
    return value;
  };
  return {
    first: await next(),
    async ask(line = 'run') {
      child.stdin.write(`${line}\n`);
      return Number(await next());
    },
    stop: () => child.kill(),
  };
}

export function launchNode(stack, work, job) {
  return launch(process.execPath, [
    '--expose-gc',
    join(BENCH, 'contenders/main.mjs'),
    stack,
    work,
    JSON.stringify({ ...job, isQuick }),
  ]);
}
