// Domain models as their owners wrote them. They lie beside the corpus, and only `check --fix` may touch them.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Settings } from '../../src/compiler/settings.js';
import { runCli } from '../support/cli.js';
import { build } from '../support/compile.js';
import { execute } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { CORPUS, requires } from '../support/requirements.js';
import { hasXmllint, schemaErrors } from '../support/xmllint.js';
import { STANDARDS } from './standards.js';

const MODELS = join(CORPUS, '../models');

const standard = (name: string) => STANDARDS.find((one) => one.name === name) as (typeof STANDARDS)[number];
const withoutDecorators = (source: string) =>
  source.replace(/@Xml\w+\((?:"[^"]*"|[^()"])*\)/g, '').replace(/\s+/g, ' ');

async function adopt(model: string, settings: Settings) {
  const source = readFileSync(join(MODELS, model), 'utf8');
  const project = new TestProject({
    [model]: source,
    'xmlbind.config.json': JSON.stringify({ ...settings, classes: [model] }),
  });
  const { status, stdout, stderr } = await runCli(project, 'check', '--fix');
  expect(status, stdout + stderr).toBe(0);
  expect(withoutDecorators(readFileSync(join(project.dir, model), 'utf8'))).toBe(withoutDecorators(source));
  const built = await build(project, { ...settings, classes: [model] });
  return { ...built.import(model), ...built.exports, compilation: built.compilation };
}

/** Evaluates XPath with xmllint. Names are local ones. */
async function xpath(xml: string, path: string, as = 'string'): Promise<string> {
  const local = path.replace(/(?<![@'\w])[A-Z]\w*(?!['\w])/g, (name) => `*[local-name()='${name}']`);
  return (await execute('xmllint', ['--nonet', '--xpath', `${as}(${local})`, '-'], { input: xml })).stdout.replace(
    /\n$/,
    '',
  );
}

describe.runIf(requires(`the models at ${MODELS}`, existsSync(MODELS)) && hasXmllint())('domain models', () => {
  it('writes a valid payment file', async () => {
    const { settings } = standard('pain-001');
    const { Batch, Payment, binding } = await adopt('payment-batch.ts', settings);
    const payment = { id: 'E1', amount: '12.50', payee: 'Mill', iban: 'DE02120300000000202051' };
    const batch = Object.assign(new Batch(), {
      id: 'B1',
      payer: 'Bakery',
      iban: 'DE02500105170137075030',
      bic: 'INGDDEFF',
      executeOn: '2026-01-05',
      payments: [
        Object.assign(new Payment(), payment),
        Object.assign(new Payment(), payment, { reference: 'R', currency: 'CHF' }),
      ],
    });
    const xml = binding.marshal(batch);
    expect(await schemaErrors(xml, settings.schema?.[0] as string)).toBe('');
    const paths = [
      '//MsgId',
      '//PmtInfId',
      '//InitgPty/Nm',
      '//Dbtr/Nm',
      '//NbOfTxs',
      '//PmtMtd',
      '//CdtTrfTxInf[2]//InstdAmt/@Ccy',
      '//InstdAmt',
    ];
    expect(await Promise.all(paths.map((path) => xpath(xml, path)))).toEqual([
      'B1',
      'B1',
      'Bakery',
      'Bakery',
      '2',
      'TRF',
      'CHF',
      '12.50',
    ]);
  });

  it('reads a bank statement', async () => {
    const { settings, documents } = standard('camt-053');
    const { binding } = await adopt('bank-statement.ts', settings);
    const xml = readFileSync(documents[0] as string, 'utf8');
    const [statement] = binding.unmarshal(xml, { mode: 'strict' }).statements;
    expect(statement.iban ?? '').toBe(await xpath(xml, '//Stmt/Acct/Id/IBAN'));
    expect(statement.opening.amount).toBe(await xpath(xml, "//Bal[Tp/CdOrPrtry/Cd='OPBD']/Amt"));
    expect(statement.closing.amount).toBe(await xpath(xml, "//Bal[Tp/CdOrPrtry/Cd='CLBD']/Amt"));
    expect(statement.closing.currency).toMatch(/^[A-Z]{3}$/);
    expect(statement.entries).toHaveLength(Number(await xpath(xml, '//Stmt[1]/Ntry', 'count')));
    for (const [index, entry] of statement.entries.entries()) {
      expect(entry.money.amount).toBe(await xpath(xml, `//Stmt[1]/Ntry[${index + 1}]/Amt`));
      expect(entry.endToEndId ?? '').toBe(await xpath(xml, `//Stmt[1]/Ntry[${index + 1}]//EndToEndId`));
    }
  });
});
