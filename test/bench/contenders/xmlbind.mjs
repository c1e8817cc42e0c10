import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { makeOrders } from '../orders.mjs';
import { listen } from './loopback.mjs';

const load = ({ released }, path) => import(`${released ? pathToFileURL(released) : '../../..'}/dist/${path}.js`);

async function exportsOf({ module }) {
  const exports = await import(pathToFileURL(module));
  const find = (pattern) => Object.entries(exports).find(([name]) => pattern.test(name))?.[1];
  return { Stub: find(/Stub$/), createHandler: find(/^create.*Handler$/), binding: exports.binding };
}

/** The stub's own reader and writer, without the promises of a call around them, as the peers' are measured. */
async function envelopes(job) {
  const { createHandler, binding } = await exportsOf(job);
  const { modelOf } = await load(job, 'codec/binding');
  const { Reply } = await load(job, 'soap/client/reply');
  const { Operation } = await load(job, 'soap/envelope/operation');
  const { EnvelopeWriter } = await load(job, 'soap/envelope/write');
  const { serviceOf } = await load(job, 'soap/service/handler');
  const { VERSIONS } = await load(job, 'soap/versions');
  const { plan } = serviceOf(createHandler(new Proxy({}, { get: () => () => {} })));
  const model = modelOf(binding);
  const operation = new Operation(model, plan, Object.keys(plan.operations)[0]);
  const version = VERSIONS['1.1'];
  const call = { operation, version, url: '', options: { onWarning() {} }, understood: new Set() };
  const response = { status: 200, headers: { 'content-type': 'text/xml; charset=utf-8' }, body: job.bytes };
  return {
    read: () => new Reply(call, response).result(),
    write(value) {
      if (!job.released) return new EnvelopeWriter(model, version, {}).message(operation.output, {}, [value], true);
      const writer = new EnvelopeWriter(version);
      return Buffer.from(writer.envelope('', writer.body(operation.output, [value])));
    },
  };
}

async function documents(job) {
  const { binding } = await exportsOf(job);
  return {
    read: () => binding.unmarshal(job.bytes),
    write: (value) => (job.released ? Buffer.from(binding.marshal(value)) : binding.marshalBytes(value)),
  };
}

const codecOf = (job) => (job.schema ? documents(job) : envelopes(job));

export const read = async (job) => (await codecOf(job)).read;

export async function write(job) {
  const { read, write } = await codecOf(job);
  const value = read();
  return () => write(value);
}

export async function call(job) {
  const { Stub } = await exportsOf(job);
  const stub = new Stub(job.url);
  return () => stub.listOrders({ count: 1 });
}

export async function serve(job) {
  const { createHandler } = await exportsOf(job);
  const { toNodeListener } = await load(job, 'node/index');
  const orders = makeOrders(1);
  return listen(createServer(toNodeListener(createHandler({ listOrders: () => orders }))));
}
