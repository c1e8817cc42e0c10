// Checks, generates, builds and runs one example, as its user would: node examples/run.mjs shop
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const examples = fileURLToPath(new URL('.', import.meta.url));
const has = (name, file) => existsSync(join(examples, name, file));
// One that has a package.json is run by its own scripts.
const names = readdirSync(examples).filter((name) => has(name, 'tsconfig.json') && !has(name, 'package.json'));
const [name] = process.argv.slice(2);
if (!names.includes(name)) {
  console.error(`usage: node examples/run.mjs ${names.join('|')}`);
  process.exit(2);
}
// An example that has no config file yet starts with `init`, which edits its source, and so runs in a copy.
const isNew = !has(name, 'xmlbind.config.json');
const folder = join(examples, isNew ? 'dist' : '', name);
if (isNew) {
  rmSync(folder, { recursive: true, force: true });
  cpSync(join(examples, name), folder, { recursive: true });
}

function run(shown, script, ...args) {
  console.log(`\n$ ${[shown, ...args].join(' ')}`);
  const { status } = spawnSync(process.execPath, [script, ...args], { cwd: folder, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

// A stub from an earlier run would fail the check as out of date once the example has been edited.
for (const output of ['src/generated', 'dist']) rmSync(join(folder, output), { recursive: true, force: true });

const xmlbind = join(examples, '../dist/cli/main.js');
if (isNew) {
  const init = ['init', '--wsdl', readdirSync(folder).find((file) => file.endsWith('.wsdl')), '--classes', 'src'];
  run('xmlbind', xmlbind, ...init);
  run('xmlbind', xmlbind, ...init, '--write');
} else {
  run('xmlbind', xmlbind, 'check');
  run('xmlbind', xmlbind, 'generate');
}
run('tsc', join(examples, '../node_modules/typescript/bin/tsc'));
run('node dist/main.js', 'dist/main.js');
