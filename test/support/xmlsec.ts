import type { Keys } from '../node/security/keys.js';
import { execute, succeed } from './process.js';
import { TestProject } from './project.js';
import { hasProgram } from './requirements.js';

/** xmlsec1 follows no reference out of the document. */
const LOCAL = ['--enabled-reference-uris', 'empty,same-doc'];

export function hasXmlsec(): boolean {
  return hasProgram('xmlsec1', '--version');
}

/** @param ids For each element that has an id, its local name and that of the attribute. */
function idFlags(ids: Record<string, string>): string[] {
  return Object.entries(ids).flatMap(([element, attribute]) => [`--id-attr:${attribute}`, element]);
}

/** What xmlsec1 finds wrong with the first signature, which is `''` if it is valid and made with this certificate, or without one by anybody. */
export async function signatureErrors(
  xml: string | Uint8Array,
  certificate: string | undefined,
  ids: Record<string, string> = {},
): Promise<string> {
  const { dir } = new TestProject({ 'signed.xml': xml, 'signer.pem': certificate ?? '' });
  const key = certificate ? ['--trusted-pem', 'signer.pem', '--enabled-key-data', 'x509'] : ['--insecure'];
  const { status, stderr } = await execute('xmlsec1', ['--verify', ...LOCAL, ...key, ...idFlags(ids), 'signed.xml'], {
    cwd: dir,
  });
  return status === 0 ? '' : stderr || `xmlsec1 ended with ${status}`;
}

/** Has xmlsec1 fill in the first signature of a template. */
export function signWithXmlsec(
  template: string,
  { key, certificate }: Keys,
  ids: Record<string, string> = {},
): Promise<string> {
  const { dir } = new TestProject({ 'template.xml': template, 'key.pem': key, 'signer.pem': certificate });
  return succeed(
    'xmlsec1',
    ['--sign', ...LOCAL, '--privkey-pem', 'key.pem,signer.pem', ...idFlags(ids), 'template.xml'],
    { cwd: dir },
  );
}

/** Empties the values of a signature, which makes it a template. */
export function asTemplate(signed: string): string {
  return signed.replace(
    /(<(?:\w+:)?(?:DigestValue|SignatureValue|X509Data)>).*?(<\/(?:\w+:)?(?:DigestValue|SignatureValue|X509Data)>)/gs,
    '$1$2',
  );
}
