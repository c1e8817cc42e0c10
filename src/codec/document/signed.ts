import { ANY_SHAPE } from '../../xml/limits.js';
import { clark, DSIG, isSignature } from '../../xml/names.js';
import { parseXml } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import { BindingError, createIssue, withReason } from '../errors.js';
import { keptOf } from '../model/kept-link.js';
import type { Model } from '../model/model.js';
import type { Particle } from '../model/particles.js';
import type { Root } from '../roots.js';
import { printOnce } from '../warnings.js';
import type { MarshalOptions } from './options.js';

const SIGNATURE_VALUE = /<([^\s<>:]+:)?SignatureValue[\s>]/;

export function hasSignature(xml: string): boolean {
  return xml.includes(DSIG) && SIGNATURE_VALUE.test(xml);
}

/** What `forSigning` leaves out: the signatures that the schema requires, and the root's own. */
export function isLeftForSigning(particle: Particle, depth: number): boolean {
  const isOwed = particle.needed > 0 || (depth === 1 && !particle.field?.queued);
  return isOwed && particle.kind === 'element' && isSignature(particle.name);
}

/** Adds the remedy to an error about a required signature. */
export function explainMissingSignature(error: unknown, { names }: Model): unknown {
  if (!(error instanceof BindingError) || !names.prefixes.has(DSIG)) return error;
  const isAboutSignature = error.path.endsWith('/Signature') || error.reason.startsWith('<Signature> ');
  if (!error.code.startsWith('missing-') || !isAboutSignature) return error;
  return new BindingError(
    withReason(error, error.code, `${error.reason}; to sign the document afterwards, set forSigning`),
  );
}

/** Warns where writing breaks or drops a signature. It has no cryptography, and only compares what was read. */
export class SignatureWatch {
  readonly #read: string | undefined;
  readonly #options: MarshalOptions;
  readonly #isPossible: boolean;
  #isWritten = false;

  constructor(model: Model, root: Root, options: MarshalOptions) {
    this.#read = root.signedText;
    this.#options = options;
    this.#isPossible = this.#read !== undefined || model.names.prefixes.has(DSIG) || keptOf(root.value) !== undefined;
  }

  see(xml: string): void {
    this.#isWritten ||= this.#isPossible && SIGNATURE_VALUE.test(xml);
  }

  /** @param whole The document, unless it was streamed. */
  finish(whole?: string): void {
    const { forSigning, strictWriting, onWarning = printOnce } = this.#options;
    const read = this.#read;
    if (!this.#isWritten && (read === undefined || forSigning)) return;
    if (read !== undefined && whole && signedForm(read) === signedForm(whole)) return;
    const problem = this.#isWritten
      ? 'the document has a signature that was made for other XML, and may no longer be valid'
      : 'the document was read with a signature, and is written without it';
    const remedy = forSigning
      ? 'sign that element again with replace'
      : 'pass on the original, or set forSigning and sign it again';
    const issue = createIssue('broken-signature', `${problem}; ${remedy}`, undefined, { path: '' });
    if (strictWriting) throw new BindingError(issue);
    onWarning(issue);
  }
}

/** A text that is the same for two documents only if no signature can tell them apart. */
function signedForm(xml: string): string {
  const parts: string[] = [];
  const scopes: NamespaceScope[] = [];
  try {
    parseXml(
      xml,
      {
        open: ({ prefix, localName, attributes, scope }) => {
          const declared = [...scope.declarations(scopes.at(-1))].sort();
          const values = attributes.map((one) => [clark(one), one.prefix, one.value]).sort();
          parts.push(`\0${JSON.stringify([prefix, localName, declared, values])}`);
          scopes.push(scope);
        },
        text: (text) => parts.push(text),
        markup: (markup) => markup.startsWith('<?') && parts.push(`\0${markup}`),
        close: () => {
          parts.push('\0/');
          scopes.pop();
        },
      },
      { limits: ANY_SHAPE },
    );
  } catch {
    // Only lenient reading gets past such text, which no verifier would.
    return '';
  }
  return parts.join('');
}
