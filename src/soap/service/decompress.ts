import { SoapFault } from '../fault.js';
import { chunksOf, readBody } from '../http/body.js';
import { decompressed, formatOf } from '../http/compression.js';

/** Undoes a request's Content-Encoding. Gives undefined past `limit` bytes. */
export async function decompress(body: Uint8Array, encoding: string, limit: number): Promise<Uint8Array | undefined> {
  try {
    return await readBody(decompressed(chunksOf(body), encoding), limit);
  } catch (cause) {
    const format = formatOf(body[0] ?? 0, encoding);
    // A framework's parser may have decompressed the body and left the header. Raw deflate has no mark to tell by.
    if (format === 'deflate-raw') return body;
    throw new SoapFault(`the request is not valid ${format}`, { code: 'Client', cause });
  }
}
