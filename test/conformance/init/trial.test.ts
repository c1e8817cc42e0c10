import { chmodSync, cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../interop/peers/peer.js';
import { execute, succeed } from '../../support/process.js';
import { REPOSITORY } from '../../support/project.js';
import { CORPUS, hasCorpus } from '../../support/requirements.js';

interface Trial {
  /** A file of undecorated classes beside this one. */
  readonly classes: string;
  readonly vendor: string;
  readonly wsdl: string;
  readonly flags?: readonly string[];
  /** Calls the `stub` once for each of the replies. */
  readonly program: string;
  readonly replies: readonly string[];
}

describe.runIf(hasCorpus())('in a fresh project with the packed package', () => {
  let root: string;

  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), 'xmlbind-trial-'));
    // Packing builds, which must not disturb the tests that are running the checkout's own build.
    const copy = join(root, 'copy');
    for (const name of ['package.json', 'tsconfig.json', 'src', 'bindings'])
      cpSync(join(REPOSITORY, name), join(copy, name), { recursive: true });
    symlinkSync(join(REPOSITORY, 'node_modules'), join(copy, 'node_modules'), 'junction');
    const tarball = (await succeed('npm', ['pack', '--silent'], { cwd: copy })).trim();
    writeFileSync(join(root, 'package.json'), '{ "type": "module", "private": true }');
    await succeed('npm', ['install', '--prefer-offline', '--no-audit', join(copy, tarball)], { cwd: root });
  }, 600_000);

  afterAll(() => rmSync(root, { recursive: true, force: true }));

  /** Gives what the program prints, as JSON, its warnings and the requests that it sent. */
  async function adopt(trial: Trial): Promise<{ printed: unknown; warnings: string; requests: string[] }> {
    const { classes, vendor, wsdl, flags = [], program, replies } = trial;
    const cwd = join(root, vendor);
    const source = join(cwd, 'src', classes);
    const node = (...args: string[]): Promise<string> => succeed(process.execPath, args, { cwd });
    const xmlbind = join(root, 'node_modules/xmlbind/dist/cli/main.js');
    cpSync(join(CORPUS, 'vendors', vendor), join(cwd, 'contract'), { recursive: true });
    cpSync(new URL(classes, import.meta.url), source);
    const compilerOptions = { target: 'ES2022', module: 'NodeNext', strict: true, rootDir: 'src', outDir: 'dist' };
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));

    const requests: string[] = [];
    const server = await serve(async (request, response) => {
      const reply = replies[requests.push(await text(request)) - 1];
      response.setHeader('content-type', 'text/xml').end(readFileSync(join(cwd, 'contract/messages', `${reply}.xml`)));
    });
    onTestFinished(() => server.stop());
    const entry = join(cwd, 'contract', wsdl);
    const local = readFileSync(entry, 'utf8').replace(/(?<=address location=")[^"]*/g, server.url);
    chmodSync(entry, 0o644);
    writeFileSync(entry, local);

    const init = ['init', '--write', '--offline', '--wsdl', `contract/${wsdl}`, '--classes', 'src', ...flags];
    await node(xmlbind, ...init);

    writeFileSync(join(cwd, 'src/main.ts'), `const endpoint = '${server.url}';\n${program}`);
    await node(join(REPOSITORY, 'node_modules/typescript/bin/tsc'));
    await node(xmlbind, 'check');
    const { status, stdout, stderr } = await execute(process.execPath, ['dist/main.js'], { cwd });
    expect(status, stderr).toBe(0);
    return { printed: JSON.parse(stdout), warnings: stderr, requests };
  }

  it('binds classes to VIES, and reads its messages into them', async () => {
    const { printed, warnings, requests } = await adopt({
      classes: 'vat.ts',
      vendor: 'eu-vies',
      wsdl: 'checkVatService.wsdl',
      replies: ['checkVatResponse-2', 'checkVatResponse'],
      program: `import { CheckVatServiceStub } from './generated/index.js';
        const stub = new CheckVatServiceStub(endpoint);
        const ask = () => stub.checkVat({ country_code: 'BE', vat_number: '0897290877' });
        console.log(JSON.stringify([await ask(), await ask()].map((one) => ({ ...one, vatId: one.vatId }))));`,
    });
    expect(warnings).toBe('');
    expect(requests[0]).toMatch(/countryCode>BE<.*vatNumber>0897290877</);
    expect(printed).toMatchObject([
      { vatId: 'IE6388047V', isValid: true, requestDate: '2015-03-20+01:00', checkedBy: 'VIES' },
      { vatId: 'BE0897290877', address: expect.stringContaining('\n4000 LIÈGE') },
    ]);
    const request = await succeed(
      process.execPath,
      ['../node_modules/xmlbind/dist/cli/main.js', 'roundtrip', '--json', 'contract/messages/checkVat-request.xml'],
      { cwd: join(root, 'eu-vies') },
    );
    expect(request).toMatch(/"country_code": ?"BE"/);
  });

  it('binds classes to National Rail’s departure board, and reads its messages into them', async () => {
    const { printed, warnings, requests } = await adopt({
      classes: 'trains.ts',
      vendor: 'national-rail-ldbws',
      wsdl: 'rtti_2017-10-01_ldb.wsdl',
      flags: ['--operation', 'GetDepartureBoard', '--operation', 'GetServiceDetails'],
      replies: ['departure-board', 'service-details'].map((name) => `${name}-with-partial-formation-and-loading`),
      program: `import { LDBServiceSoapStub } from './generated/index.js';
        import { DepartureBoard, Journey, Train } from './trains.js';
        const stub = new LDBServiceSoapStub(endpoint);
        const board = (await stub.getDepartureBoard({ numRows: 10, crs: 'GTW' })).getStationBoardResult;
        const journey = (await stub.getServiceDetails({ serviceID: 'a' })).getServiceDetailsResult;
        const own = [board instanceof DepartureBoard, board?.trainServices[0] instanceof Train, journey instanceof Journey];
        console.log(JSON.stringify({ own, board, first: board?.trainServices[0], journey }));`,
    });
    expect(warnings).toMatch(/^xmlbind: DepartureBoard.generatedAt: .* is cut to the milliseconds.*\n$/);
    expect(requests[0]).toMatch(/numRows>10<.*crs>GTW</);
    expect(printed).toMatchObject({
      own: [true, true, true],
      board: { crs: 'GTW', generatedAt: '2018-11-05T17:35:13.157Z', isPlatformAvailable: true, busServices: [] },
      first: { std: '17:33', platform: '5', origins: [{ crs: 'VIC' }], destinations: [{ name: 'Brighton' }] },
      journey: {
        formation: { coaches: expect.arrayContaining([expect.objectContaining({ number: expect.any(String) })]) },
      },
    });
  });
});
