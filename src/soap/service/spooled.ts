import { MimeError } from '../attachments/mime-error.js';
import type { Spool } from '../attachments/spool.js';
import { SoapFault } from '../fault.js';
import { type BodySource, chunksOf, readBody } from '../http/body.js';
import { decompressed } from '../http/compression.js';
import type { HttpHeaders } from '../http/headers.js';

/** Reads a multipart request, less the parts that go to the store. Gives undefined if that is past `limit` bytes. */
export async function readSpooled(
  spool: Spool,
  headers: HttpHeaders,
  source: BodySource,
  limit: number,
): Promise<Uint8Array | undefined> {
  async function* chunks(): AsyncIterable<Uint8Array> {
    try {
      yield* decompressed(chunksOf(source), headers['content-encoding']);
    } catch (cause) {
      // Unlike a failure of the store, this is the caller's doing.
      throw new SoapFault('the request broke off, or is not compressed as it claims', { code: 'Client', cause });
    }
  }
  try {
    return await readBody(spool.filter(headers['content-type'], chunks()), limit);
  } catch (error) {
    throw error instanceof MimeError ? new SoapFault(`the request ${error.message}`, { code: 'Client' }) : error;
  }
}
