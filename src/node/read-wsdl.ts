import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { WsdlDocuments } from '../soap/service/options.js';
import { importsOf } from '../soap/service/wsdl.js';
import { decodeXml } from '../xml/decode.js';

/**
 * Reads a WSDL file and the files that it imports, for a service's `wsdl` option. Imports by URL are left as they are.
 */
export async function readWsdl(path: string | URL): Promise<WsdlDocuments> {
  const documents: Record<string, string> = {};
  const read = async (url: URL): Promise<void> => {
    if (url.protocol !== 'file:' || url.href in documents) return;
    const text = decodeXml(await readFile(url));
    documents[url.href] = text;
    for (const location of importsOf(text)) await read(new URL(location, url));
  };
  await read(typeof path === 'string' ? pathToFileURL(path) : path);
  return documents;
}
