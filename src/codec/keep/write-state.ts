import type { QName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { BindingIssue } from '../errors.js';
import { printOnce } from '../warnings.js';
import type { Gap, Writer } from '../write/writer.js';
import { adaptPrefixes } from './adapt-prefixes.js';
import { type Faults, faultKey, isNoFault } from './faults.js';
import type { TagWriter } from './tag-writer.js';

/** Stands for a default namespace that is not known. */
const SOME_DEFAULT = NamespaceScope.root.extend(new Map([['', '\0']]));

/**
 * The state of a writer that has met kept XML. That has the prefixes of its document, and the writer has those of
 * the plan, so each declares what it needs where it stands inside the other.
 */
export class KeptWriteState {
  /** The root element was kept, and has its own declarations. */
  hasRoot = false;
  /** Set while a value is spelled for a kept element. */
  tag: TagWriter | undefined;
  readonly #writer: Writer;
  readonly #faults = new Set<Faults>();
  readonly #gapScopes = new WeakMap<Gap, { readonly scope: NamespaceScope; readonly indent: string }>();
  /** The writer has spelled a value as a name in no namespace. */
  #hasBareName = false;
  #next: { readonly value: unknown; readonly scope: NamespaceScope; isClaimed: boolean } | undefined;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  /** Spells a QName for a kept element. Any other is left to the writer. */
  qualify(name: QName): string | undefined {
    this.#hasBareName ||= name.namespace === '';
    return this.tag?.qualify(name);
  }

  tolerate(faults: Faults): void {
    if (faults.size > 0) this.#faults.add(faults);
  }

  /** Whether the audit has found only what the XML already had when it was read. */
  excuses(issue: BindingIssue): boolean {
    const { model, warnings } = this.#writer;
    if (isNoFault(model, issue)) return true;
    const key = faultKey(issue);
    const fault = [...this.#faults].find((faults) => faults.has(key))?.get(key);
    if (fault !== 'warned') return fault === 'silent';
    if (!warnings.strictWriting) (warnings.onWarning ?? printOnce)(issue);
    return !warnings.strictWriting;
  }

  /** The prefixes that are known to be in force around a kept object, which then declares the others itself. */
  claim(value: unknown, isRoot: boolean): NamespaceScope {
    this.hasRoot ||= isRoot;
    const next = this.#next;
    if (!next || next.value !== value || next.isClaimed)
      return isRoot || this.#writer.defaultNamespace === '' ? NamespaceScope.root : SOME_DEFAULT;
    next.isClaimed = true;
    return next.scope;
  }

  /** Has the writer write something inside a kept element. `value` is what it writes, if that is one value. */
  inside(scope: NamespaceScope, margin: string, write: () => string, value?: unknown): string {
    const writer = this.#writer;
    const before = { margin: writer.margin, gaps: writer.gaps?.length };
    const next = { value, scope, isClaimed: false };
    this.#next = next;
    writer.margin = margin;
    const xml = write();
    this.#next = undefined;
    writer.margin = before.margin;
    for (const gap of writer.gaps?.slice(before.gaps) ?? [])
      if (!this.#gapScopes.has(gap)) this.#gapScopes.set(gap, { scope, indent: writer.indent });
    return next.isClaimed ? xml : adaptPrefixes(xml, this.#ownPrefixes(), scope, this.#hasBareName);
  }

  /** Writes a streamed item. Outside kept XML, the root has declared all of the plan's prefixes. */
  item(gap: Gap, write: () => string, value: unknown): string {
    const writer = this.#writer;
    const { indent, defaultNamespace } = writer;
    const { scope } = writer.prefixMap;
    const kept = this.#gapScopes.get(gap);
    writer.indent = kept?.indent ?? indent;
    const xml = this.inside(kept?.scope ?? scope.extend(new Map([['', defaultNamespace]])), gap.margin, write, value);
    writer.indent = indent;
    return xml;
  }

  #ownPrefixes(): Map<string, string> {
    const { prefixMap, defaultNamespace, foreign } = this.#writer;
    const prefixes = new Map([['', defaultNamespace], ...prefixMap.scope.declarations()]);
    for (const [namespace, prefix] of foreign ?? []) prefixes.set(prefix, namespace);
    return prefixes;
  }
}
