import { attribute, flag, placeOf, rawAttribute, type SourceNode } from '../../contract/documents/tree.js';
import type { Place } from '../../contract/source.js';
import { closest } from '../../contract/suggest.js';
import { positionAt } from '../../xml/syntax-error.js';
import { isInstalled, slashed } from '../classes/program/files.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Diagnostic, RelatedPlace } from '../diagnostics/diagnostic.js';
import type { OptionSite } from '../edit/model.js';
import { attributeSpans, offsetOf } from './start-tag.js';

export interface DiagnosticDetails {
  /** The attribute to underline. By default, the tag's name. */
  readonly at?: string | undefined;
  readonly help: string;
  readonly related?: readonly RelatedPlace[];
}

/** An element of a binding file: a view of a `SourceNode` that reads JiBX's attributes and reports diagnostics. */
export class Tag {
  readonly node: SourceNode;
  readonly kind: string;
  readonly children: readonly Tag[];
  readonly #diagnostics: Diagnostic[];
  #failed = false;

  constructor(node: SourceNode, diagnostics: Diagnostic[]) {
    this.node = node;
    this.kind = node.localName;
    this.children = node.children.map((child) => new Tag(child, diagnostics));
    this.#diagnostics = diagnostics;
  }

  /** An error has been reported here. */
  get failed(): boolean {
    return this.#failed;
  }

  /** Undefined in a file of an installed package, which is not the user's to edit. */
  get site(): OptionSite | undefined {
    return isInstalled(slashed(this.node.source.path)) ? undefined : { kind: 'tag', place: this.place() };
  }

  get(name: string): string | undefined {
    return attribute(this.node, name);
  }

  /** An attribute's value untrimmed, for text that goes into the XML. */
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

  /** The place of the attribute if it is there, or else of the tag's name. */
  place(name?: string): Place {
    const { node } = this;
    const span =
      name !== undefined && this.get(name) !== undefined && attributeSpans(node).find((one) => one.name === name);
    if (!span) return placeOf(node);
    const before = positionAt(node.source.text.slice(offsetOf(node), span.start), Infinity);
    const column = before.line === 1 ? node.column + before.column - 1 : before.column;
    return { source: node.source, line: node.line + before.line - 1, column, length: span.end - span.start };
  }

  /** Only a tag's first error is kept, because the later ones follow from it. Returns nothing, for `return`. */
  error(code: DiagnosticCode, message: string, { at, help, related }: DiagnosticDetails): undefined {
    if (!this.#failed)
      this.#diagnostics.push({ severity: 'error', code, message, place: this.place(at), help, related });
    this.#failed = true;
    return undefined;
  }

  warning(code: DiagnosticCode, message: string, { at, help }: DiagnosticDetails): void {
    this.#diagnostics.push({ severity: 'warning', code, message, place: this.place(at), help });
  }

  note(code: DiagnosticCode, message: string, { at, help }: DiagnosticDetails): void {
    this.#diagnostics.push({ severity: 'note', code, message, place: this.place(at), help });
  }
}

/** A did-you-mean where a candidate is near, or else the fallback. */
export function suggest(wanted: string, candidates: Iterable<string>, fallback: string): string {
  const meant = closest(wanted, candidates);
  return meant === undefined ? fallback : `did you mean ${meant}?`;
}
