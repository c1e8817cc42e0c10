import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { launch } from './contender.mjs';
import { BENCH, ORDERS_WSDL, WORKSPACE } from './workspace.mjs';

const CLASS_PATH = [
  '-cp',
  [WORKSPACE, '/usr/share/java/jaxb-api.jar', '/usr/share/java/jaxb-runtime.jar'].join(delimiter),
];

export const hasJaxb = ['xjc', 'javac'].every((program) => spawnSync('which', [program]).status === 0);

let isCompiled = false;

export function launchJaxb(work, { message }) {
  if (!isCompiled) {
    const run = (program, ...args) => execFileSync(program, args, { cwd: WORKSPACE, stdio: 'pipe' });
    run('xjc', '-wsdl', '-p', 'orders', '-encoding', 'UTF-8', ORDERS_WSDL);
    const sources = readdirSync(join(WORKSPACE, 'orders'))
      .filter((file) => file.endsWith('.java'))
      .map((file) => join('orders', file));
    run('javac', ...CLASS_PATH, '-encoding', 'UTF-8', '-d', '.', join(BENCH, 'contenders/Jaxb.java'), ...sources);
    isCompiled = true;
  }
  return launch('java', [...CLASS_PATH, 'Jaxb', work, message]);
}
