import { clark, type QName } from '../../xml/names.js';
import { attribute, type SourceNode } from '../documents/tree.js';
import { reportDuplicate } from '../duplicates.js';
import type { Problems } from '../problems.js';
import { describeNamespace, expandName, readReference, requiredAttribute, suggestName } from '../references.js';
import { Policies } from './policies/policies.js';

const KINDS = {
  '1.1': ['message', 'portType', 'binding', 'service'],
  '2.0': ['interface', 'binding', 'service'],
} as const;
type WsdlVersion = keyof typeof KINDS;
type DefinitionKind = (typeof KINDS)[WsdlVersion][number];

export interface WsdlDefinition {
  readonly name: QName;
  readonly node: SourceNode;
}

/** The top-level definitions of all documents of one version of WSDL, in document order. */
export class WsdlDefinitions {
  readonly policies: Policies;
  readonly #version: WsdlVersion;
  readonly #problems: Problems;
  readonly #namespaces = new Set<string>();
  readonly #tables: Readonly<Record<DefinitionKind, Map<string, WsdlDefinition>>> = {
    message: new Map(),
    portType: new Map(),
    interface: new Map(),
    binding: new Map(),
    service: new Map(),
  };

  constructor(version: WsdlVersion, problems: Problems) {
    this.policies = new Policies(problems);
    this.#version = version;
    this.#problems = problems;
  }

  add(node: SourceNode, namespace: string): void {
    const kind = KINDS[this.#version].find((candidate) => candidate === node.localName);
    if (!kind) {
      const message = `<${node.localName}> is not part of WSDL ${this.#version}, and is ignored`;
      this.#problems.warning('invalid-contract', node, message);
      return;
    }
    const localName = requiredAttribute(node, 'name', this.#problems);
    if (!localName) return;
    this.#namespaces.add(namespace);
    const name = { namespace, localName };
    const first = this.#tables[kind].get(clark(name));
    if (first) reportDuplicate(`the ${kind} ${localName}`, first.node, node, this.#problems);
    else this.#tables[kind].set(clark(name), { name, node });
  }

  hasNamespace(namespace: string): boolean {
    return this.#namespaces.has(namespace);
  }

  all(kind: DefinitionKind): WsdlDefinition[] {
    return [...this.#tables[kind].values()];
  }

  /** As `find`, for what has been looked up and reported before. */
  peek(kind: DefinitionKind, node: SourceNode, attributeName: string): SourceNode | undefined {
    const written = attribute(node, attributeName) ?? '';
    const name = expandName(node, written);
    const found = name && this.#tables[kind].get(clark(name));
    return (found ?? (written ? this.all(kind).find((one) => one.name.localName === written) : undefined))?.node;
  }

  /** What an attribute of `node` refers to. Undefined means that the reason has been reported. */
  find(kind: DefinitionKind, node: SourceNode, attributeName: string): WsdlDefinition | undefined {
    const written = requiredAttribute(node, attributeName, this.#problems);
    return written === undefined ? undefined : this.named(kind, node, written);
  }

  /** What a QName at `node` refers to. Undefined means that the reason has been reported. */
  named(kind: DefinitionKind, node: SourceNode, written: string): WsdlDefinition | undefined {
    const name = readReference(node, written, this.#problems);
    if (!name) return undefined;
    const found = this.#tables[kind].get(clark(name)) ?? this.#findUnprefixed(kind, written, node);
    if (found || this.#problems.blameImport(name.namespace, this.hasNamespace(name.namespace), node)) return found;
    const where = name.namespace === '' ? 'without a namespace' : `in ${describeNamespace(name.namespace)}`;
    const help = suggestName(node, name, this.#tables[kind].keys());
    this.#problems.error('unresolved-name', node, `there is no ${kind} ${name.localName} ${where}`, help);
    return undefined;
  }

  /** Handwritten WSDLs forget `tns:`. These names never reach a message, so a sole match is safe to take. */
  #findUnprefixed(kind: DefinitionKind, written: string, node: SourceNode): WsdlDefinition | undefined {
    const [match, rival] = this.all(kind).filter(({ name }) => name.localName === written);
    if (!match || rival) return undefined;
    const message = `${written} lacks a prefix, and is taken to mean the ${kind} ${clark(match.name)}`;
    this.#problems.warning('invalid-contract', node, message);
    return match;
  }
}
