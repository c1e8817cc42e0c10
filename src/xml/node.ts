import type { XmlLimits } from './limits.js';
import { parseClark, type QName, sameName, stepsOf } from './names.js';
import { parseXml, type StartTag, type XmlHandler, type XmlNodeAttribute } from './parser.js';
import { NamespaceScope } from './scope.js';
import { writeNode } from './write-node.js';

/** An element that no class is bound to, such as one that `xs:any` admits. It keeps its namespaces. */
export class XmlNode implements QName {
  namespace: string;
  localName: string;
  /** The prefix to write the element with, unless another namespace has it. */
  prefix = '';
  /**
   * The namespaces that the element declares, by prefix. The top of a tree that was read also has those it inherited.
   */
  namespaces: ReadonlyMap<string, string> = new Map();
  attributes: XmlNodeAttribute[];
  children: (XmlNode | string)[];

  /** @param name A local name, or `{namespace}localName`. */
  constructor(name: QName | string, children: (XmlNode | string)[] = [], attributes: XmlNodeAttribute[] = []) {
    const { namespace, localName } = typeof name === 'string' ? parseClark(name) : name;
    this.namespace = namespace;
    this.localName = localName;
    this.children = children;
    this.attributes = attributes;
  }

  /** All the text inside, at any depth. */
  get text(): string {
    return this.children.map((child) => (typeof child === 'string' ? child : child.text)).join('');
  }

  /** The children that are elements. */
  get elements(): XmlNode[] {
    return this.children.filter((child) => typeof child !== 'string');
  }

  /**
   * The elements at a path below this one, such as `Table/Name`. A step is a local name in any namespace,
   * `{namespace}localName`, or `*`. A path that starts with `//` starts at any depth.
   */
  findAll(path: string): XmlNode[] {
    let found: XmlNode[] = path.startsWith('//') ? descendants(this) : [this];
    for (const step of stepsOf(path)) {
      const name = parseClark(step);
      const matches = (node: XmlNode): boolean =>
        step.startsWith('{') ? sameName(node, name) : step === '*' || step === node.localName;
      found = found.flatMap((parent) => parent.elements.filter(matches));
    }
    return found;
  }

  /** The first element that `findAll` gives. */
  find(path: string): XmlNode | undefined {
    return this.findAll(path)[0];
  }

  /** The value of the attribute that has this name, which is local or `{namespace}localName`. */
  attribute(name: QName | string): string | undefined {
    const wanted = typeof name === 'string' ? parseClark(name) : name;
    return this.attributes.find((attribute) => sameName(attribute, wanted))?.value;
  }

  /** The element as XML. */
  toString(): string {
    return writeNode(this);
  }
}

/** Reads a document, and gives its root element. */
export function parseNode(xml: string, limits?: XmlLimits): XmlNode {
  const tree = new NodeBuilder();
  parseXml(xml, tree, { limits });
  return tree.root;
}

// The package exports this as `XmlNode`. It is the class above with the static method `parse`, which needs the code
// for a DOCTYPE. A bundler cannot drop a method, so the class itself, which every SOAP client has, goes without.
/** An element that no class is bound to, such as one that `xs:any` admits. It keeps its namespaces. */
export const XmlNodeWithParse: typeof XmlNode & {
  /** Reads a document, and gives its root element. */
  parse(xml: string, limits?: XmlLimits): XmlNode;
} = /* @__PURE__ */ Object.assign(XmlNode, { parse: parseNode });
/** An element that no class is bound to. */
export type XmlNodeWithParse = XmlNode;

const MOST_COPIED = 32;

/** An empty Map takes more memory than the rest of a node, so all that declare nothing share one that cannot change. */
const NO_DECLARATIONS: XmlNode['namespaces'] = Object.defineProperty(new Map(), 'set', {});

/** The scopes of the trees whose `namespaces` are made on demand. */
export const inheritedScopes: WeakMap<XmlNode, NamespaceScope> = new WeakMap();

/** A copy for each of many small trees under many declarations would let a small document fill the memory. */
function declareOnDemand(node: XmlNode, scope: NamespaceScope): void {
  let given: XmlNode['namespaces'] | undefined;
  inheritedScopes.set(node, scope);
  Object.defineProperty(node, 'namespaces', {
    get: () => given ?? scope.declarations(),
    set: (namespaces: XmlNode['namespaces']) => {
      given = namespaces;
      inheritedScopes.delete(node);
    },
  });
}

/** Makes one tree from a parser's events. */
export class NodeBuilder implements XmlHandler {
  root!: XmlNode;
  readonly #open: { node: XmlNode; scope: NamespaceScope }[] = [];

  open(tag: StartTag): void {
    const parent = this.#open.at(-1);
    const node = new XmlNode(tag, [], [...tag.attributes]);
    node.prefix = tag.prefix;
    if (tag.scope === parent?.scope) node.namespaces = NO_DECLARATIONS;
    else if (parent || tag.scope.size <= MOST_COPIED) node.namespaces = tag.scope.declarations(parent?.scope);
    else declareOnDemand(node, tag.scope);
    if (parent) parent.node.children.push(node);
    else this.root = node;
    this.#open.push({ node, scope: tag.scope });
  }

  text(text: string): void {
    const children = this.#open.at(-1)?.node.children ?? [];
    const last = children.at(-1);
    if (typeof last === 'string') children[children.length - 1] = last + text;
    else children.push(text);
  }

  close(): void {
    const node = this.#open.pop()?.node;
    // An array that has grown has room for 16 more items, and its copy has none.
    if (node) node.children = node.children.slice();
  }
}

/** Sends a tree to a handler as a parser would. Its tags have no position. */
export function replay(node: XmlNode, handler: XmlHandler, outer: NamespaceScope = NamespaceScope.root): void {
  const { namespace, localName, prefix, attributes } = node;
  const scope = outer.extend(node.namespaces);
  handler.open({ namespace, localName, prefix, attributes, scope, line: 0, column: 0 });
  for (const child of node.children) {
    if (typeof child === 'string') handler.text(child);
    else replay(child, handler, scope);
  }
  handler.close();
}

/** The element and all those inside it, in document order. */
export function descendants(node: XmlNode, found: XmlNode[] = []): XmlNode[] {
  found.push(node);
  for (const child of node.children) if (typeof child !== 'string') descendants(child, found);
  return found;
}
