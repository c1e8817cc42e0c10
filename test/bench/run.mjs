// docs/performance.md has the method and the figures.
import { attachments } from './attachments.mjs';
import { calls } from './calls.mjs';
import { check, generate, start } from './commands.mjs';
import { constraints, jaxb, json, peers, release, scaling } from './messages.mjs';
import { sections } from './options.mjs';
import { failures } from './report.mjs';
import { streaming } from './streaming.mjs';

const SECTIONS = {
  json,
  jaxb,
  release,
  constraints,
  peers,
  scaling,
  streaming,
  attachments,
  calls,
  start,
  generate,
  check,
};

const chosen = sections.length > 0 ? sections : Object.keys(SECTIONS);
if (!chosen.every((name) => Object.hasOwn(SECTIONS, name))) {
  console.error(`usage: npm run bench -- [${Object.keys(SECTIONS).join(' ')}] [--only WORD] [--quick] [--keep FOLDER]`);
  process.exit(2);
}
for (const name of chosen) await SECTIONS[name]();
console.log(failures.length === 0 ? '\nEvery target is met.' : `\nMissed:\n${failures.join('\n')}`);
process.exitCode = failures.length === 0 ? 0 : 1;
