import { attribute, flag, placeOf, rawAttribute, type XmlNode } from '../../contract/documents/tree.js';
import type { Place } from '../../contract/source.js';
import { closest } from '../../contract/suggest.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Diagnostic, RelatedPlace } from '../diagnostics/diagnostic.js';

export interface Complaint {
  /** The attribute to underline. By default, the tag's name. */
  readonly at?: string | undefined;
  readonly help: string;
  readonly related?: readonly RelatedPlace[];
}

const ATTRIBUTE = /\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')/gy;

/** An element of a binding file. */
export class Tag {
  readonly node: XmlNode;
  readonly kind: string;
  readonly children: readonly Tag[];
  readonly #diagnostics: Diagnostic[];
  #failed = false;

  constructor(node: XmlNode, diagnostics: Diagnostic[]) {
    this.node = node;
    this.kind = node.localName;
    this.children = node.children.map((child) => new Tag(child, diagnostics));
    this.#diagnostics = diagnostics;
  }

  /** An error has been reported here. */
  get failed(): boolean {
    return this.#failed;
  }

  get(name: string): string | undefined {
    return attribute(this.node, name);
  }

  /** For text that goes into the XML, where spaces count. */
  raw(name: string): string | undefined {
    return rawAttribute(this.node, name);
  }

  flag(name: string): boolean | undefined {
    return flag(this.node, name);
  }

  /** The first of these attributes that it has. */
  firstOf(...names: readonly string[]): string | undefined {
    return names.find((name) => this.get(name) !== undefined);
  }

  childrenOf(...kinds: readonly string[]): Tag[] {
    return this.children.filter((child) => kinds.includes(child.kind));
  }

  /** Whether `usage` says that it is required. Undefined where it says nothing. */
  get required(): boolean | undefined {
    const usage = this.get('usage');
    return usage === undefined ? undefined : usage === 'required';
  }

  /** Of the attribute if it is there, or else of the tag's name. */
  place(name?: string): Place {
    const { source, line, column, length } = this.node;
    if (name === undefined || this.get(name) === undefined) return placeOf(this.node);
    // The parser gives no positions for attributes, so the start tag is scanned again.
    const rest = source.text.slice(lineStarts(source)[line - 1]);
    const start = column - 1 + length;
    for (const found of rest.slice(start).matchAll(ATTRIBUTE)) {
      if (found[1] !== name) continue;
      const text = found[0].trimStart();
      const before = rest.slice(0, start + found.index + found[0].length - text.length).split(/\r\n?|\n/);
      return { source, line: line + before.length - 1, column: (before.at(-1) ?? '').length + 1, length: text.length };
    }
    return placeOf(this.node);
  }

  /** Only a tag's first error is kept, because the later ones follow from it. Returns nothing, for `return`. */
  error(code: DiagnosticCode, message: string, { at, help, related }: Complaint): undefined {
    if (!this.#failed)
      this.#diagnostics.push({ severity: 'error', code, message, place: this.place(at), help, related });
    this.#failed = true;
    return undefined;
  }

  warning(code: DiagnosticCode, message: string, { at, help }: Complaint): void {
    this.#diagnostics.push({ severity: 'warning', code, message, place: this.place(at), help });
  }

  note(code: DiagnosticCode, message: string, { at, help }: Complaint): void {
    this.#diagnostics.push({ severity: 'note', code, message, place: this.place(at), help });
  }
}

const LINE_STARTS = new WeakMap<Place['source'], number[]>();

function lineStarts(source: Place['source']): number[] {
  let starts = LINE_STARTS.get(source);
  if (!starts) {
    starts = [0, ...[...source.text.matchAll(/\r\n?|\n/g)].map((found) => found.index + found[0].length)];
    LINE_STARTS.set(source, starts);
  }
  return starts;
}

/** A did-you-mean where a candidate is near, or else the fallback. */
export function suggest(wanted: string, candidates: Iterable<string>, fallback: string): string {
  const meant = closest(wanted, candidates);
  return meant === undefined ? fallback : `did you mean ${meant}?`;
}
