import { readFileSync } from 'node:fs';
import { launchNode } from './contender.mjs';
import { assertSameValues } from './equality.mjs';
import { hasJaxb, launchJaxb } from './jaxb.mjs';
import { isQuick, isWanted } from './options.mjs';
import { figure, heading, interleave, target } from './report.mjs';
import { AFIP, EXCHANGE, FHIR, formattedOrders, orders, timetable, UBL } from './workloads.mjs';
import { generated, releasedProject } from './workspace.mjs';

const WARM_UP_ROUNDS = isQuick ? 8 : 5;
const ROUNDS = 11;
const WORKS = ['read', 'write'];

/** Gives each contender's median, in milliseconds. */
export async function race(contenders) {
  const measurements = Object.fromEntries(Object.entries(contenders).map(([name, { ask }]) => [name, ask]));
  await interleave(measurements, WARM_UP_ROUNDS);
  return interleave(measurements, ROUNDS);
}

function launchStack(stack, work, workload) {
  if (stack === 'JAXB') return launchJaxb(work, workload);
  const project = stack === 'first release' ? releasedProject() : undefined;
  if (!project && stack !== 'xmlbind') return launchNode(stack, work, workload);
  const module = generated(workload.wsdl ?? workload.schema, workload.operation, project);
  return launchNode('xmlbind', work, { ...workload, module, released: project?.library });
}

async function prepare(stack, work, workload) {
  const contender = await launchStack(stack, work, workload);
  assertSameValues(stack, contender.first, readFileSync(workload.message, 'utf8'));
  return contender;
}

/**
 * Races xmlbind against others, and hands the times to `judge`.
 * @param others Each is a stack, or a name with a stack and a workload of its own.
 */
async function compare(work, workload, others, judge) {
  const title = `${work === 'read' ? 'Reading' : 'Writing'}: ${workload.title}`;
  if (!isWanted(`${work} ${title}`)) return;
  heading(`${title}, ${readFileSync(workload.message).length} bytes`);
  const contenders = {};
  for (const other of ['xmlbind', ...others]) {
    const [name, stack, job] = Array.isArray(other) ? other : [other, other, workload];
    contenders[name] = await prepare(stack, work, job);
  }
  const times = await race(contenders);
  for (const [name, { stop }] of Object.entries(contenders)) {
    stop();
    figure(name, times[name], 'ms');
  }
  judge(times);
}

export async function json() {
  for (const [work, workload, most] of [
    ['read', orders(2000), 2],
    ['read', formattedOrders(2000), 3],
    ['write', orders(2000), 1.5],
  ]) {
    await compare(work, workload, ['json'], (times) =>
      target('time against JSON', times.xmlbind / times.json, { most }),
    );
  }
}

export async function jaxb() {
  if (!hasJaxb) return heading('JAXB is left out, since xjc or javac is not installed');
  for (const work of WORKS) {
    for (const workload of [orders(2000), orders(1)]) {
      await compare(work, workload, ['JAXB'], (times) =>
        target('speed against JAXB', times.JAXB / times.xmlbind, { least: 1 }),
      );
    }
  }
}

export async function release() {
  for (const work of WORKS) {
    for (const workload of [EXCHANGE, AFIP, UBL, FHIR]) {
      await compare(work, workload, ['first release'], (times) =>
        target('speed against the first release', times['first release'] / times.xmlbind, { least: 1.7 }),
      );
    }
  }
}

export async function constraints() {
  const without = ['without its constraints', 'xmlbind', timetable(1000, false)];
  for (const work of WORKS) {
    await compare(work, timetable(1000, true), [without], (times) =>
      target('time against the same without them', times.xmlbind / times[without[0]], { most: 1.5 }),
    );
  }
}

export async function peers() {
  for (const workload of [orders(2000), orders(1), EXCHANGE, AFIP]) {
    await compare('read', workload, ['soap', 'strong-soap', 'fast-xml-parser'], (times) =>
      target('speed against the faster soap', Math.min(times.soap, times['strong-soap']) / times.xmlbind, { least: 2 }),
    );
    await compare('write', workload, ['soap', 'fast-xml-parser'], (times) =>
      target('speed against soap', times.soap / times.xmlbind, { least: 4 }),
    );
  }
}

export async function scaling() {
  heading('Ten times the message: 20000 orders against 2000');
  for (const work of ['read', 'write']) {
    const [small, large] = [
      await prepare('xmlbind', work, orders(2000)),
      await prepare('xmlbind', work, orders(20000)),
    ];
    const times = await race({ small, large });
    target(`time to ${work}`, times.large / times.small, { most: 11 });
    if (work === 'read')
      target('memory of the objects', (await large.ask('memory')) / (await small.ask('memory')), { most: 11 });
    for (const { stop } of [small, large]) stop();
  }
}
