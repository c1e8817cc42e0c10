import { inspect } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { messageOf } from '../../src/codec/errors.js';
import { mock } from '../../src/compiler/commands/mock.js';
import { TypedValue, XmlNode } from '../../src/index.js';
import type { CallResponse } from '../../src/soap/index.js';
import { build } from '../support/compile.js';
import { throughJson } from '../support/json.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { sampleCall } from './sample-call.js';
import { VENDORS, vendorSettings } from './vendors.js';

/** An array, a tree or a plain object of parts has no class to be read into. */
function isInstance(reply: unknown): reply is object {
  return (
    reply instanceof Object && ![Object, Array, Uint8Array, XmlNode, TypedValue].includes(reply.constructor as never)
  );
}

/** A tree that was read also knows the prefixes that it does not use. */
function comparable(reply: object): string {
  const all = {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    sorted: true,
    breakLength: Infinity,
    compact: true,
  };
  return inspect(reply, all).replace(/namespaces: Map\(\d+\) \{[^}]*\}/g, '');
}

describe.runIf(hasCorpus())(
  'a sample request goes through the stub to the mock, and its reply is read and survives JSON',
  () => {
    it.each(VENDORS.filter(({ kind }) => kind === 'service'))(
      'for every operation and port of $name',
      async (vendor) => {
        const built = await build(new TestProject(), vendorSettings(vendor));
        const { url: endpoint, close } = await mock(vendorSettings(vendor));
        onTestFinished(close);
        // Without an endpoint, a stub would call the vendor.
        expect(endpoint).toMatch(/^http:\/\/127\.0\.0\.1:/);
        const failures: string[] = [];
        let calls = 0;
        for (const stub of built.compilation.stubs) {
          const Stub = built.exports[stub.className];
          const clients = stub.ports.map(({ name }) => new Stub({ endpoint, port: name, mode: 'strict' }));
          for (const method of stub.methods) {
            const onResponse = ({ httpHeaders }: CallResponse) =>
              expect(httpHeaders['x-mock-operation']).toBe(method.name);
            try {
              const call = sampleCall(built, stub, method);
              let reply: unknown;
              for (const client of clients) reply = await call(client, { onResponse });
              if (isInstance(reply))
                expect(comparable(throughJson(built.exports.binding, reply))).toBe(comparable(reply));
              calls++;
            } catch (error) {
              failures.push(`${stub.className}.${method.name}: ${messageOf(error)}`);
            }
          }
        }
        expect(failures.slice(0, 10)).toEqual([]);
        expect(calls).toBeGreaterThan(0);
      },
    );
  },
);
