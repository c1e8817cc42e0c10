import type { XmlLimits } from '../../xml/limits.js';
import { XML, XS } from '../../xml/names.js';
import { parseXml, type StartTag, type XmlHandler, type XmlNodeAttribute } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { isDraftSchemaNamespace, WSDL, WSDL_2 } from '../namespaces.js';
import type { Place, SourceText } from '../source.js';

/**
 * An element of a contract, a catalog or a binding file. Unlike the run time's `XmlNode`, it knows its parent and its
 * place in a file, for diagnostics. Annotations are not children: their documentation is kept, and the rest is
 * dropped.
 */
export interface SourceNode extends Required<Place> {
  readonly namespace: string;
  readonly localName: string;
  readonly attributes: readonly XmlNodeAttribute[];
  readonly scope: NamespaceScope;
  readonly parent: SourceNode | undefined;
  readonly children: SourceNode[];
  documentation: string | undefined;
  /** Its own text, which only the extensions of WSDL have a use for. */
  text: string;
}

export interface SourceTree {
  readonly root: SourceNode;
  /** For each namespace, the first prefix declared for it. */
  readonly prefixes: ReadonlyMap<string, string>;
}

export function parseTree(source: SourceText, limits?: XmlLimits): SourceTree {
  const builder = new SourceTreeBuilder(source);
  parseXml(source.text, builder, { limits });
  if (!builder.root) throw new XmlSyntaxError('there is no root element', { line: 1, column: 1 });
  return { root: builder.root, prefixes: builder.prefixes };
}

class SourceTreeBuilder implements XmlHandler {
  root: SourceNode | undefined;
  readonly prefixes = new Map<string, string>();
  readonly #source: SourceText;
  #current: SourceNode | undefined;
  #annotationDepth = 0;
  /** The annotation depth at which the open `documentation` element stands, or 0. */
  #documentationDepth = 0;
  #text = '';
  /** The prose within UN/CEFACT's structured documentation, whose other fields are codes. */
  #definition: { readonly depth: number; readonly start: number; end?: number } | undefined;

  constructor(source: SourceText) {
    this.#source = source;
  }

  open(tag: StartTag): void {
    const namespace = isDraftSchemaNamespace(tag.namespace) ? XS : tag.namespace;
    const isDocumentation = tag.localName === 'documentation' && [XS, WSDL, WSDL_2].includes(namespace);
    const startsAnnotation = this.#current && (isDocumentation || (tag.localName === 'annotation' && namespace === XS));
    if (this.#annotationDepth === 0 && !startsAnnotation) {
      this.#addNode(tag, namespace);
      return;
    }
    this.#annotationDepth++;
    if (isDocumentation && this.#documentationDepth === 0 && this.#annotationDepth <= 2) {
      this.#documentationDepth = this.#annotationDepth;
    } else if (this.#documentationDepth > 0 && /\S/.test(this.#text.slice(-1))) {
      // Structured documentation would otherwise run its words together.
      this.#text += ' ';
    }
    if (this.#documentationDepth > 0 && tag.localName === 'Definition') {
      this.#definition ??= { depth: this.#annotationDepth, start: this.#text.length };
    }
  }

  text(text: string): void {
    if (this.#documentationDepth > 0) this.#text += text;
    else if (this.#annotationDepth === 0 && this.#current && this.#current.namespace !== XS) this.#current.text += text;
  }

  close(): void {
    if (this.#annotationDepth === 0) {
      this.#current = this.#current?.parent;
      return;
    }
    if (this.#definition?.depth === this.#annotationDepth) this.#definition.end ??= this.#text.length;
    if (this.#annotationDepth-- !== this.#documentationDepth) return;
    const text = dedent(this.#text.slice(this.#definition?.start, this.#definition?.end));
    this.#definition = undefined;
    const node = this.#current;
    if (node && text) node.documentation = node.documentation ? `${node.documentation}\n\n${text}` : text;
    this.#documentationDepth = 0;
    this.#text = '';
  }

  #addNode(tag: StartTag, namespace: string): void {
    const parent = this.#current;
    const node: SourceNode = {
      namespace,
      localName: tag.localName,
      attributes: tag.attributes,
      scope: tag.scope,
      parent,
      children: [],
      documentation: undefined,
      text: '',
      source: this.#source,
      line: tag.line,
      column: tag.column,
      length: 1 + tag.localName.length + (tag.prefix === '' ? 0 : tag.prefix.length + 1),
    };
    if (tag.scope !== parent?.scope) {
      for (const [prefix, declared] of tag.scope.declarations(parent?.scope)) {
        if (prefix !== '' && !this.prefixes.has(declared)) this.prefixes.set(declared, prefix);
      }
    }
    parent?.children.push(node);
    this.root ??= node;
    this.#current = node;
  }
}

/** The first line follows the start tag, so it has no say in how deep the rest is indented. */
function dedent(text: string): string {
  if (!text.includes('\n')) return text.trim();
  const [first = '', ...rest] = text.split('\n').map((line) => line.trimEnd());
  const indent = rest.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), text.length);
  return [first, ...rest.map((line) => line.slice(indent))].join('\n').trim();
}

/** An attribute's value exactly as the parser gave it. */
export function rawAttribute(node: SourceNode, localName: string, namespace = ''): string | undefined {
  for (const candidate of node.attributes) {
    if (candidate.localName === localName && candidate.namespace === namespace) return candidate.value;
  }
  return undefined;
}

export function attribute(node: SourceNode, localName: string, namespace = ''): string | undefined {
  return rawAttribute(node, localName, namespace)?.trim();
}

export function flag(node: SourceNode, localName: string): boolean | undefined {
  const value = attribute(node, localName);
  return value === undefined ? undefined : value === 'true' || value === '1';
}

export function tokens(list: string | undefined): string[] {
  return list?.match(/[^ \t\r\n]+/g) ?? [];
}

export function is(node: SourceNode, namespace: string, localName: string): boolean {
  return node.localName === localName && node.namespace === namespace;
}

export function childNamed(node: SourceNode, namespace: string, localName: string): SourceNode | undefined {
  return node.children.find((child) => is(child, namespace, localName));
}

export function childrenNamed(node: SourceNode, namespace: string, localName: string): SourceNode[] {
  return node.children.filter((child) => is(child, namespace, localName));
}

/** A place that does not keep the tree alive. */
export function placeOf({ source, line, column, length }: SourceNode): Place {
  return { source, line, column, length };
}

/** The URL that references at `node` are relative to, after `xml:base`. */
export function baseOf(node: SourceNode, documentUrl: URL): URL {
  const outer = node.parent ? baseOf(node.parent, documentUrl) : documentUrl;
  const base = attribute(node, 'base', XML);
  return (base ? parseUrl(base, outer) : undefined) ?? outer;
}

export function parseUrl(reference: string, base?: URL): URL | undefined {
  return URL.canParse(reference, base?.href) ? new URL(reference, base) : undefined;
}

export function descendantsOf(node: SourceNode): SourceNode[] {
  return [node, ...node.children.flatMap(descendantsOf)];
}
