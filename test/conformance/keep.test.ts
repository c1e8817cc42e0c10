import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { build } from '../support/compile.js';
import { throughJson } from '../support/json.js';
import { execute } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { hasXmllint, schemaErrors } from '../support/xmllint.js';
import { STANDARDS } from './standards.js';

const UBL = STANDARDS.find(({ name }) => name === 'ubl');

const CLASSES = `import { XmlAttribute, XmlElement, XmlText } from 'xmlbind';
  export class Amount { @XmlText() value = '0'; @XmlAttribute('currencyID') currency = 'EUR'; }
  export class Trader {
    @XmlElement('CompanyID', { path: "PartyTaxScheme[TaxScheme/ID='VAT']" }) vatNumber?: string;
    @XmlElement('CityName', { path: 'PostalAddress' }) town?: string;
  }
  export class Position {
    @XmlElement('ID') id = '1';
    @XmlElement('LineExtensionAmount') total = new Amount();
    @XmlElement('Name', { path: 'Item' }) name = '';
  }
  @XmlElement('Invoice', { keep: true }) export class Bill {
    @XmlElement('ID') id = '1';
    @XmlElement('IssueDate') day = '2024-01-01';
    @XmlElement('Note') notes: string[] = [];
    @XmlElement('Party', { path: 'AccountingSupplierParty' }) from = new Trader();
    @XmlElement('Party', { path: 'AccountingCustomerParty' }) to = new Trader();
    @XmlElement('TaxAmount', { path: 'TaxTotal[1]' }) tax = new Amount();
    @XmlElement('PayableAmount', { path: 'LegalMonetaryTotal' }) due = new Amount();
    @XmlElement('InvoiceLine') positions: Position[] = [];
  }`;

async function xmllint(input: string, ...args: string[]): Promise<string> {
  return (await execute('xmllint', ['--nonet', ...args, '-'], { input })).stdout;
}

describe.runIf(hasCorpus() && hasXmllint())('keep, on UBL invoices', () => {
  it.each([false, true])('changes only what was changed, with prune: %s', async (prune) => {
    const schema = [UBL?.settings.schema ?? []].flat().find((path) => path.includes('-Invoice-')) as string;
    const project = new TestProject({ 'bill.ts': CLASSES });
    const accept = ['too-few', 'required-field'];
    const built = await build(project, { schema: [schema], classes: ['bill.ts'], prune, accept });
    expect(built.compilation.diagnostics.map(({ message }) => message)).toEqual([]);
    const [{ binding }, { Bill, Position }] = [built.exports, built.import('bill.ts')];
    const documents = (UBL?.documents ?? []).map((path) => readFileSync(path, 'utf8'));
    const invoices = documents.filter((xml) => /<(\w+:)?Invoice\s/.test(xml));
    expect(invoices.length).toBeGreaterThan(30);
    const strictly = { strictWriting: true };
    for (const xml of invoices) {
      const bill = binding.unmarshal(xml, Bill, { mode: 'strict' });
      const before = await xmllint(xml, '--c14n');
      const written = binding.marshal({ ...bill, id: 'CHANGED' }, strictly);
      expect(await xmllint(written, '--c14n')).toBe(before.replace(`:ID>${bill.id}<`, ':ID>CHANGED<'));
      expect(await xmllint(binding.marshal(throughJson(binding, bill), strictly), '--c14n')).toBe(before);

      bill.positions.reverse().push(new Position());
      bill.notes.push('added');
      [bill.from, bill.to] = [bill.to, bill.from];
      Object.assign(bill.from, { vatNumber: 'NEW', town: undefined });
      bill.tax = bill.due;
      const changed = binding.marshal(bill, strictly);
      expect(binding.marshal(throughJson(binding, bill), strictly)).toBe(changed);
      expect(await schemaErrors(changed, schema)).toBe('');
      expect(JSON.stringify(binding.unmarshal(changed, Bill))).toBe(JSON.stringify(bill));
    }
    const fresh = Object.assign(new Bill(), { positions: [new Position()] });
    expect(await schemaErrors(binding.marshal(fresh), schema)).toBe('');
  });
});
