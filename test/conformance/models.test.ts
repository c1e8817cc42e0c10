// Domain models as their owners wrote them. They lie beside the corpus, and only `check --fix` may touch them.

import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { mock } from '../../src/compiler/commands/mock.js';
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
  it('changes the number of each invoice and nothing else, and writes a new one', async () => {
    const { settings, documents } = standard('ubl');
    const { Invoice, Line, binding, compilation } = await adopt('ubl-invoice.ts', { ...settings, prune: true });
    const generated = [...compilation.emit().values()].join('');
    expect(generated.split('\n').length).toBeLessThanOrEqual(1500);

    const schema = settings.schema?.[0] as string;
    const canonical = async (input: string) => (await execute('xmllint', ['--nonet', '--c14n', '-'], { input })).stdout;
    const invoices = documents.map((path) => readFileSync(path, 'utf8')).filter((xml) => /<(\w+:)?Invoice\s/.test(xml));
    expect(invoices.length).toBeGreaterThanOrEqual(32);
    let elements = 0;
    for (const xml of invoices) {
      const invoice = binding.unmarshal(xml, Invoice, { mode: 'strict' });
      const last = invoice.lines.at(-1);
      const values = {
        '/Invoice/ID': invoice.number,
        '/Invoice/IssueDate': invoice.issued,
        '/Invoice/OrderReference/ID': invoice.orderNumber,
        '/Invoice/AccountingSupplierParty/Party/PartyLegalEntity/RegistrationName': invoice.seller.name,
        "/Invoice/AccountingSupplierParty/Party/PartyTaxScheme[TaxScheme/ID='VAT']/CompanyID": invoice.seller.vatId,
        '/Invoice/AccountingCustomerParty/Party/PostalAddress/Country/IdentificationCode': invoice.buyer.country,
        '/Invoice/TaxTotal[1]/TaxAmount': invoice.vat.amount,
        '/Invoice/LegalMonetaryTotal/PayableAmount/@currencyID': invoice.payable.currency,
        '/Invoice/InvoiceLine[last()]/InvoicedQuantity/@unitCode': last.unit,
        '/Invoice/InvoiceLine[last()]/Price/PriceAmount': last.price.amount,
      };
      for (const [path, value] of Object.entries(values)) expect(value ?? '', path).toBe(await xpath(xml, path));

      const written = binding.marshal({ ...invoice, number: 'CHANGED' }, { strictWriting: true });
      expect(await xpath(written, '/Invoice/ID')).toBe('CHANGED');
      expect(await canonical(written.replace('>CHANGED<', `>${invoice.number}<`))).toBe(await canonical(xml));
      expect(await schemaErrors(written, schema)).toBe('');
      elements += Number(await xpath(written, '//*', 'count'));
    }
    expect(elements).toBeGreaterThan(4000);

    const line = Object.assign(new Line(), { id: '1', name: 'Tea', vatRate: '7' });
    const fresh = Object.assign(new Invoice(), { number: 'N-1', issued: '2026-01-05', lines: [line] });
    Object.assign(fresh.seller, { name: 'Bakery', vatId: 'DE1', country: 'DE' });
    Object.assign(fresh.buyer, { name: 'Mill', city: 'Oslo', country: 'NO' });
    const xml = binding.marshal(fresh);
    expect(await schemaErrors(xml, schema)).toBe('');
    expect(await xpath(xml, "//PartyTaxScheme[TaxScheme/ID='VAT']/CompanyID")).toBe('DE1');
    expect(JSON.stringify(binding.unmarshal(xml, Invoice, { mode: 'strict' }))).toBe(JSON.stringify(fresh));
  });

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

  it('creates and queries accounts, and names the field that a reply lacks', async () => {
    const settings = { offline: true, wsdl: join(CORPUS, 'vendors/zuora/zuora.a.38.0.wsdl') };
    const { Customer, ZuoraServiceStub } = await adopt('account.ts', settings);
    const { url: endpoint, close } = await mock(settings);
    onTestFinished(close);
    expect(endpoint).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const stub = new ZuoraServiceStub({ endpoint, mode: 'strict' });
    const customer = Object.assign(new Customer(), { name: 'Mill', accountNumber: 'A1', lastSynced: new Date() });
    expect(await stub.create({ zObjects: [customer] })).toHaveProperty('result');
    expect(await stub.query({ queryString: 'select Id from Account' })).toHaveProperty('result.done');

    let reply = readFileSync(join(CORPUS, 'vendors/zuora/messages/account_find_success.xml'), 'utf8');
    const server = createServer((_, response) => response.setHeader('content-type', 'text/xml').end(reply));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const replayed = new ZuoraServiceStub({ endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` });
    const { result } = await replayed.query({ queryString: '' });
    expect(result.records).toMatchObject([{ name: 'FooBar', currency: 'USD', status: 'Draft' }]);
    expect(result.records[0]).toBeInstanceOf(Customer);
    reply = reply.replace(/<ns2:Currency>.*<\/ns2:Currency>/, '');
    await expect(replayed.query({ queryString: '' })).rejects.toThrow('Customer.currency');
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
