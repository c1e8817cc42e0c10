import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MimeError } from '../../src/soap/attachments/mime-error.js';
import { readMultipart } from '../../src/soap/attachments/read-multipart.js';
import { type AttachmentStore, Spool } from '../../src/soap/attachments/spool.js';
import { readBody } from '../../src/soap/http/body.js';

const LIMITS = { maxAttachments: 100, maxPartHeaderBytes: 40 };
const store: AttachmentStore = {
  save: async (content) => new Blob([Buffer.from((await readBody(content, Infinity)) as Uint8Array)]),
  remove: async () => {},
};

const noise = fc
  .array(fc.constantFrom('x', 'y'.repeat(30), '\r', '\n', '\r\n', '-', '--', '--b', '\r\n--bx', '\n--b-', ' '), {
    maxLength: 12,
  })
  .map((pieces) => pieces.join(''));
const message = fc
  .tuple(
    fc.constantFrom('\r\n', '\n'),
    fc.constantFrom('', 'preamble\r\n'),
    fc.array(fc.tuple(fc.constantFrom('', ' \t'), fc.constantFrom('', 'A: b'), noise), { minLength: 1, maxLength: 5 }),
    fc.constantFrom('--b--', '--b--\r\n', '--b-- \r\n--b\r\n\r\nepilogue', '--b'),
  )
  .map(([end, preamble, parts, closing]) => {
    const texts = parts.map(
      ([blanks, header, data]) => `--b${blanks}${end}${header && header + end}${end}${data}${end}`,
    );
    return Buffer.from(preamble + texts.join('') + closing);
  });

async function outcome(read: () => Promise<string[]>): Promise<string[] | 'refused'> {
  return read().catch((error: unknown) => (error instanceof MimeError ? 'refused' : Promise.reject(error)));
}

it('gives the parts that the whole message has, however it is cut into chunks', async () => {
  let [read, stored] = [0, 0];
  const property = fc.asyncProperty(
    message,
    fc.integer({ min: 1, max: 40 }),
    fc.nat(20),
    async (body, size, storeAbove) => {
      async function* chunks() {
        for (let start = 0; start < body.length; start += size) yield body.subarray(start, start + size);
      }
      const spool = new Spool({ ...LIMITS, store, storeAbove, maxStoredBytes: Infinity });
      const text = (data: Uint8Array) => Buffer.from(data).toString();
      const whole = await outcome(async () => readMultipart(body, 'b', LIMITS).map(({ data }) => text(data)));
      const spooled = await outcome(async () => {
        const rest = await readBody(spool.filter('multipart/related; boundary=b', chunks()), Infinity);
        const parts = readMultipart(rest as Uint8Array, 'b', LIMITS);
        return Promise.all(
          parts.map(async ({ data }, index) => text(data) + ((await spool.stored.get(index)?.text()) ?? '')),
        );
      });
      expect(spooled).toEqual(whole);
      if (whole !== 'refused') [read, stored] = [read + 1, stored + spool.stored.size];
    },
  );
  await fc.assert(property, { numRuns: 3000, seed: 1 });
  expect(read).toBeGreaterThan(1000);
  expect(stored).toBeGreaterThan(1000);
});
