import { fileURLToPath } from 'node:url';
import { SoapFault, type Transport } from '../../src/soap/index.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

export const ARCHIVE_WSDL = fileURLToPath(new URL('contracts/archive.wsdl', import.meta.url));

/** Has what a careless MIME parser trips over: line ends, dashes, and a CR at the end. */
export const PAGE = Uint8Array.of(0, 13, 10, 45, 45, 255, 13);

export async function buildArchive(binary?: 'blob'): Promise<Untyped> {
  return (await build(new TestProject(), { wsdl: ARCHIVE_WSDL, binary })).exports;
}

export const copier = {
  copy({ name, page }: { name: string; page: Uint8Array[] }) {
    if (name === 'sealed') throw new SoapFault('it is sealed', { detail: 'until May' });
    return { name, page: page.toReversed() };
  },
};

export const postman = {
  post(to: string, { attachments, reply }: Untyped) {
    reply.attachments.push({ part: 'receipt', data: attachments[0].data });
    return `sent to ${to}`;
  },
};

/** A message on the wire, with a character for each byte. */
export interface Wire {
  type: string;
  text: string;
}

/** A transport that keeps the messages, and lets a test change them on their way. */
export function tap(
  send: (request: Request) => Promise<Response>,
  change: { request?: (text: string) => string; reply?: (text: string) => string } = {},
): { transport: Transport; requests: Wire[]; replies: Wire[] } {
  const [requests, replies]: [Wire[], Wire[]] = [[], []];
  const pass = async (message: Request | Response, kept: Wire[], edit = (text: string) => text) => {
    const text = Buffer.from(await message.arrayBuffer()).toString('latin1');
    kept.push({ type: message.headers.get('content-type') ?? '', text });
    return Buffer.from(edit(text), 'latin1');
  };
  const transport: Transport = async (url, init) => {
    const body = await pass(new Request(url, init), requests, change.request);
    const response = await send(new Request(url, { ...init, body }));
    return { status: response.status, headers: response.headers, body: await pass(response, replies, change.reply) };
  };
  return { transport, requests, replies };
}
