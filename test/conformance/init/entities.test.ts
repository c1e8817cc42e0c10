// The entities beside this file were written before their author had opened the three contracts.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadSettings, type MockRequest, mock } from '../../../src/compiler/index.js';
import { serve } from '../../interop/peers/peer.js';
import { runCli } from '../../support/cli.js';
import { execute, succeed } from '../../support/process.js';
import { REPOSITORY, TestProject } from '../../support/project.js';
import { CORPUS, hasCorpus } from '../../support/requirements.js';

interface Trial {
  readonly vendor: string;
  readonly entities: string;
  /** What a user adds after reading the report of a first run. */
  readonly flags: string;
  /** Makes one call, with `endpoint` and `transport`, and prints the reply. */
  readonly program: string;
  readonly operation: string;
  readonly request: RegExp;
  readonly reply: RegExp;
}

const TRIALS: readonly Trial[] = [
  {
    vendor: 'zuora',
    entities: 'billing',
    flags: '--match Contact.email=WorkEmail Contact.phone=WorkPhone',
    program: `import { Account, Contact } from './billing.js';
      import { ZuoraServiceStub } from './generated/index.js';
      const account = Object.assign(new Account(), {
        name: 'Acme', accountNumber: 'A-1', currency: 'EUR', balance: 12.5, autoPay: false, notes: null,
      });
      const contact = Object.assign(new Contact(), {
        firstName: 'Ann', lastName: 'Lee', email: 'ann@example.com', country: 'DE', accountId: '${'0'.repeat(32)}',
      });
      print(await new ZuoraServiceStub({ endpoint, transport }).create({ zObjects: [account, contact] }));`,
    operation: 'create',
    request: /type="\w+:Account".*Balance>12.5<.*Name>Acme<.*Status>Draft<.*type="\w+:Contact".*WorkEmail>ann@/,
    reply: /"success":(true|false)/,
  },
  {
    vendor: 'salesforce-enterprise',
    entities: 'crm',
    flags: '--match Company=Account Contact.emailAddress=Email Company.employees=NumberOfEmployees',
    program: `import { Company, Contact } from './crm.js';
      import { SforceServiceStub } from './generated/index.js';
      const company = Object.assign(new Company(), { name: 'Acme', industry: null, employees: 7, billingCity: 'Bonn' });
      const contact = Object.assign(new Contact(), {
        firstName: 'Ann', lastName: 'Lee', emailAddress: 'ann@example.com', birthDate: null, passwordHash: 'secret',
      });
      print(await new SforceServiceStub({ endpoint, transport }).create({ sObjects: [company, contact] }));`,
    operation: 'create',
    request: /^(?!.*secret).*type="\w+:Account".*City>Bonn<.*NumberOfEmployees>7<.*type="\w+:Contact".*Email>ann@/,
    reply: /"success":(true|false)/,
  },
  {
    vendor: 'cybersource',
    entities: 'shop',
    flags: `--match Order=runTransaction Order.billingAddress=billTo Order.shippingAddress=shipTo Address.street=street1
      Order.total=purchaseTotals/grandTotalAmount CreditCard.number=accountNumber --near-misses accept
      --ignore OrderItem.id --fixed Order.merchantID=acme Order.ccAuthService/@run=true`,
    program: `import { TransactionProcessorStub } from './generated/index.js';
      import { Address, CreditCard, Order, OrderItem } from './shop.js';
      const order = Object.assign(new Order(), { referenceCode: 'R-1', currency: 'EUR', total: '19.90' });
      order.billingAddress = Object.assign(new Address(), {
        firstName: 'Ann', lastName: 'Lee', street: 'Hof 1', city: 'Bonn', postalCode: '53111', country: 'DE',
      });
      order.card = Object.assign(new CreditCard(), { number: '4111', expirationMonth: 1, expirationYear: 2031, fullName: null });
      order.items = [Object.assign(new OrderItem(), { id: 'c0ffee', productName: 'Tea', sku: 'T1', quantity: 2, unitPrice: '9.95', order })];
      print(await new TransactionProcessorStub({ endpoint, transport }).runTransaction(order));`,
    operation: 'runTransaction',
    request:
      /merchantID>acme<.*ReferenceCode>R-1<.*street1>Hof 1<.*SKU>T1<.*currency>EUR<.*TotalAmount>19.90<.*accountNumber>4111<.*run="true"/,
    reply: /"decision":"/,
  },
];

const PRELUDE = `
  const endpoint = process.argv[2] as string;
  const transport = (url: string, request: any) => (console.log(String(request.body)), fetch(url, request));
  const print = (reply: unknown) => console.log(JSON.stringify(reply, (_, one) => (typeof one === 'bigint' ? String(one) : one)));`;

/** As NestJS sets them. */
const OPTIONS = { experimentalDecorators: true, emitDecoratorMetadata: true, isolatedModules: true, strict: true };

describe.runIf(hasCorpus())('ORM entities go from init to a call against mock in three commands', () => {
  it.each(TRIALS)('$vendor', async ({ vendor, entities, flags, program, operation, request, reply }) => {
    const sources = Object.fromEntries(
      ['orm', entities].map((name) => [
        `src/${name}.ts`,
        readFileSync(new URL(`entities/${name}.ts`, import.meta.url), 'utf8'),
      ]),
    );
    const compilerOptions = {
      ...OPTIONS,
      target: 'ES2022',
      module: 'NodeNext',
      types: ['node'],
      rootDir: 'src',
      outDir: 'dist',
      skipLibCheck: true,
    };
    const project = new TestProject({ ...sources, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
    const trap = await serve((_, response) => void response.writeHead(500).end());
    onTestFinished(() => trap.stop());
    const folder = join(CORPUS, 'vendors', vendor);
    for (const name of readdirSync(folder).filter((one) => /\.(wsdl|xsd)$/.test(one))) {
      const text = readFileSync(join(folder, name), 'utf8').replace(/(?<=address location=")[^"]*/g, trap.url);
      project.write({ [`vendor/${name}`]: text });
    }

    const init = ['init', '--offline', '--wsdl', 'vendor', '--classes', 'src'];
    const first = await runCli(project, ...init);
    expect(first.stderr.split('\n').length).toBeLessThan(30);
    const second = await runCli(project, ...init, '--write', ...flags.split(/\s+/));
    expect(second.status, second.stderr).toBe(0);
    const requests: MockRequest[] = [];
    const server = await mock(await loadSettings({ cwd: project.dir }), { onRequest: (one) => requests.push(one) });
    onTestFinished(server.close);

    for (const [path, text] of Object.entries(sources)) {
      const added = /^ *(@Xml\w+\(.*\)|import .* from 'xmlbind';\n?)\n/gm;
      const blank = /\n+/g;
      expect(project.read(path).replace(added, '').replace(blank, '\n')).toBe(text.replace(blank, '\n'));
    }
    project.write({ 'src/main.ts': PRELUDE + program });
    await succeed(process.execPath, [join(REPOSITORY, 'node_modules/typescript/bin/tsc')], { cwd: project.dir });
    const call = await execute(process.execPath, ['dist/main.js', server.url ?? ''], { cwd: project.dir });
    expect(call.status, call.stderr).toBe(0);
    const [sent, received] = call.stdout.trim().split('\n').slice(-2);
    expect(sent).toMatch(request);
    expect(received).toMatch(reply);
    expect(requests).toMatchObject([{ operation, status: 200 }]);
    expect((await runCli(project, 'check')).status).toBe(0);
  });
});
