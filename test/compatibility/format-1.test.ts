// format-1/ is what a user has stored with the first release. Never edit it, and never generate it again.
import { cpSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SoapFault } from '../../src/soap/index.js';
import { runCli } from '../support/cli.js';
import { issue } from '../support/issues.js';
import { TestProject } from '../support/project.js';
import { typeErrors } from '../support/tsc.js';
import { binding, createDepotHandler, DepotStub, Full, Tour, Van } from './format-1/generated/index.js';
import { Driver, Parcel } from './format-1/model.js';

const FOLDER = new URL('format-1/', import.meta.url);
const readTour = () => binding.unmarshal(readFileSync(new URL('tour.xml', FOLDER)), Tour, { mode: 'strict' });

const handler = createDepotHandler({
  book(tour, { headers }) {
    if (headers.session === 'late') throw new SoapFault('no room', { detail: new Full({ room: 0 }) });
    return tour;
  },
  nextBay: (bay) => bay + 1,
});
const stub = new DepotStub({ transport: (url, request) => handler(new Request(url, request)) });

it('reads a document through the stored stub', () => {
  const { any, ...tour } = readTour();
  expect(any?.text).toBe('4');
  expect(tour).toStrictEqual({
    parcel: [Object.assign(new Parcel(), { code: 'A1', cents: 250, tags: new Set(['glass']) })],
    driver: new Driver('Ada'),
    vehicle: new Van({ wheels: 4, load: 9007199254740993n }),
    sizesOrDue: [{ due: '2027-01-04' }, { sizes: [1, 2] }, { due: 3 }],
    note: expect.objectContaining({ content: ['ring ', { b: 'twice' }] }),
    seal: Uint8Array.of(1, 2),
  });
});

it('calls and serves through it', async () => {
  expect(binding.marshal(await stub.book(readTour()))).toBe(binding.marshal(readTour()));
  expect(await stub.nextBay(3)).toBe(4);
  await expect(stub.book(readTour(), { headers: { session: 'late' } })).rejects.toMatchObject({ detail: { room: 0 } });
});

it('still validates by it', () => {
  const tour = readTour();
  tour.parcel.push(...readTour().parcel);
  expect(() => binding.marshal(tour)).toThrow(issue('identity-constraint'));
  tour.parcel = [Object.assign(new Parcel(), { code: 'a' })];
  expect(() => binding.marshal(tour)).toThrow(issue('facet-violation'));
});

it('compiles the stored stub, and opens the config file and the binding file', async () => {
  const project = new TestProject();
  cpSync(FOLDER, project.dir, { recursive: true });
  expect(await typeErrors(project)).toBe('');
  expect(await runCli(project, 'generate')).toMatchObject({ status: 0, stderr: '' });
  expect(await runCli(project, 'roundtrip', '--strict', 'tour.xml')).toMatchObject({ status: 0, stderr: '' });
});
