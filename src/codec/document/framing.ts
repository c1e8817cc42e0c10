import { escapeLeniently } from '../../xml/escape.js';
import { keptOf } from '../model/kept-link.js';
import type { Model } from '../model/model.js';
import type { Root } from '../roots.js';
import type { DocumentWriteOptions } from '../write/document.js';
import type { PrefixMap } from '../write/prefix-map.js';
import { declarationsIn, warnOfUnknown } from '../write/prefix-options.js';
import { documentPrefixes } from './natural-prefixes.js';
import type { MarshalOptions } from './options.js';
import { declarationOf, withStylesheets } from './prolog.js';
import { withSchemaLocation } from './schema-location.js';
import { isLeftForSigning, SignatureWatch } from './signed.js';

/** All of a document but its values: the prolog, the prefixes, `xsi:schemaLocation` and the check of a signature. */
export class DocumentFraming {
  /** The options for the writer. A document has no package for its binary values, so `xop` is left out. */
  readonly writing: DocumentWriteOptions & { readonly prefixMap: PrefixMap };
  /** All that comes before the root element, and all after it. */
  readonly before: string;
  readonly after: string;
  readonly #model: Model;
  readonly #options: MarshalOptions;
  readonly #signatures: SignatureWatch;
  readonly #wasSigned: boolean;
  /** The requested namespaces that the plan lacks, and that no text has had so far. */
  #unseen: string[];

  constructor(model: Model, root: Root, options: MarshalOptions, encoding = 'UTF-8') {
    const { indent, maxDepth, onWarning, strictWriting, prefixes } = options;
    const { origin, hints, tie } = root;
    const prefixMap = documentPrefixes(model, root.particle, prefixes);
    const omits = options.forSigning ? isLeftForSigning : undefined;
    this.writing = { origin, hints, tie, indent, maxDepth, onWarning, strictWriting, prefixMap, omits };
    this.#signatures = new SignatureWatch(model, root, options);
    const [before, after] = keptOf(root.value)?.element?.outside ?? [root.stylesheets ?? [], []];
    const prolog = withStylesheets(before, options.stylesheet).map((markup) => `${markup}\n`);
    this.before = (options.declaration ? declarationOf(encoding) : '') + prolog.join('');
    this.after = after.map((markup) => `\n${markup}`).join('');
    this.#wasSigned = root.signedText !== undefined;
    this.#model = model;
    this.#options = options;
    this.#unseen = declarationsIn(prefixes).flatMap(([, one]) => (model.names.prefixes.has(one) ? [] : one));
  }

  /** Whether `see` and `finish` need the very text, and not one with marks of the fast path. */
  get needsText(): boolean {
    return this.#wasSigned || this.#unseen.length > 0;
  }

  /** Completes the root's start tag. */
  root(xml: string): string {
    const { schemaLocation } = this.#options;
    return schemaLocation ? withSchemaLocation(xml, schemaLocation, this.writing.prefixMap) : xml;
  }

  see(xml: string): void {
    this.#signatures.see(xml);
    this.#unseen = this.#unseen.filter((namespace) => !xml.includes(`="${escapeLeniently(namespace)}"`));
  }

  /** @param whole The document, unless it was streamed. */
  finish(whole?: string): void {
    this.#signatures.finish(whole);
    if (this.#unseen.length > 0) warnOfUnknown(this.#model, this.#options, (one) => !this.#unseen.includes(one));
  }
}
