import type { SourceNode } from '../documents/tree.js';
import type { Problems } from '../problems.js';

const HTTP_TRANSPORT = /https?\/?$/i;
const HTTP_ADDRESS = /^https?:/i;
/** Any other start may be a placeholder, such as `host:port`. */
const OTHER_SCHEME = /^(net\.\w+|soap\.\w+|jms|wmq|mailto|smtp|tcp|udp|local|wss?)(?=:)/i;

/**
 * Whether a port speaks HTTP. One that does not is noted. Contracts are careless about the URI of HTTP, so an
 * HTTP address outweighs it.
 * @param transport The URI by which the binding names its protocol.
 */
export function speaksHttp(
  problems: Problems,
  node: SourceNode,
  { name, address = '' }: { readonly name: string; readonly address: string | undefined },
  transport: string | undefined,
): boolean {
  const isOther = transport && !HTTP_TRANSPORT.test(transport) && !HTTP_ADDRESS.test(address);
  const protocol = OTHER_SCHEME.exec(address)?.[0] ?? (isOther ? transport : undefined);
  if (protocol) {
    const message = `the port ${name} uses ${protocol}, and xmlbind speaks only HTTP`;
    const help = 'a stub prefers a port that uses HTTP; if there is none, ask the vendor for one';
    problems.note('non-http-port', node, message, help);
  }
  return !protocol;
}
