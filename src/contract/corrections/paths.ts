import { parseClark, XS } from '../../xml/names.js';
import { attribute, childNamed, childrenNamed, type SourceNode } from '../documents/tree.js';
import { WSDL } from '../namespaces.js';
import { expandName } from '../references.js';
import type { WsdlDefinition } from '../wsdl/definitions.js';
import type { SchemaDefinitions, SymbolSpace } from '../xsd/definitions.js';

export const SPACES: readonly SymbolSpace[] = ['type', 'element', 'attribute', 'group', 'attribute group'];

const DECLARATIONS = ['element', 'attribute', 'part'];

/** The step by which a path names a declaration. */
export function stepOf(node: SourceNode): string {
  const name = attribute(node, 'name') ?? attribute(node, 'ref')?.replace(/.*:/, '') ?? '';
  return node.localName === 'attribute' ? `@${name}` : name;
}

/** The path of the innermost declaration or named type around a node. */
export function pathOf(node: SourceNode): string {
  const steps: string[] = [];
  for (let outer = node; outer.parent && !/^(schema|redefine)$/.test(outer.localName); outer = outer.parent) {
    if (attribute(outer, 'name') || DECLARATIONS.includes(outer.localName)) steps.unshift(stepOf(outer));
  }
  return steps.join('/');
}

/** Finds the nodes of a contract that paths name, before any of them is interpreted. */
export class Finder {
  readonly definitions: SchemaDefinitions;
  readonly tops: readonly WsdlDefinition[];

  constructor(definitions: SchemaDefinitions, messages: readonly WsdlDefinition[]) {
    this.definitions = definitions;
    this.tops = [...SPACES.flatMap((space) => [...definitions.all(space)]), ...messages];
  }

  find([first = '', ...rest]: readonly string[]): SourceNode[] {
    const { namespace, localName } = parseClark(first);
    const starts = this.tops
      .filter(
        ({ name, node }) => stepOf(node) === localName && (!first.startsWith('{') || name.namespace === namespace),
      )
      .map(({ node }) => node);
    const found = rest.reduce(
      (nodes, step) => nodes.flatMap((node) => this.membersOf(node)).filter((member) => stepOf(member) === step),
      starts,
    );
    return [...new Set(found)];
  }

  /** The elements, attributes or parts inside, those of base types and groups included. */
  membersOf(node: SourceNode, seen: Set<SourceNode> = new Set()): SourceNode[] {
    if (node.namespace === WSDL && node.localName === 'message') return childrenNamed(node, WSDL, 'part');
    const owner = DECLARATIONS.includes(node.localName) ? this.typeOf(node) : node;
    if (!owner || seen.has(owner)) return [];
    seen.add(owner);
    const inherits = owner.localName === 'extension';
    const outside = inherits ? this.referred(owner, 'base', 'type') : this.#referredGroup(owner);
    return [
      ...(outside ? this.membersOf(outside, seen) : []),
      ...owner.children.flatMap((child) =>
        DECLARATIONS.includes(child.localName) ? child : this.membersOf(child, seen),
      ),
    ];
  }

  /** What a reference stands for, or else the node itself. */
  declarationOf(node: SourceNode): SourceNode {
    const space = node.localName === 'attribute' ? 'attribute' : 'element';
    return this.referred(node, node.localName === 'part' ? 'element' : 'ref', space) ?? node;
  }

  /** The definition of a declaration's type, unless that is built in or missing. A type is its own. */
  typeOf(node: SourceNode): SourceNode | undefined {
    if (isType(node)) return node;
    const declaration = this.declarationOf(node);
    return declaration.children.find(isType) ?? this.referred(declaration, 'type', 'type');
  }

  /** The restrictions that a simple value passes, the nearest first. */
  restrictionsOf(type: SourceNode | undefined, seen: Set<SourceNode> = new Set()): SourceNode[] {
    if (!type || seen.has(type)) return [];
    seen.add(type);
    const [step] =
      (childNamed(type, XS, 'simpleContent') ?? (type.localName === 'simpleType' ? type : undefined))?.children ?? [];
    if (!step) return [];
    const named = ['base', 'itemType', 'memberTypes'].flatMap((name) => this.#allReferred(step, name, 'type'));
    const inner = [...named, ...step.children.filter(isType)].flatMap((one) => this.restrictionsOf(one, seen));
    return step.localName === 'restriction' ? [step, ...inner] : inner;
  }

  referred(node: SourceNode, name: string, space: SymbolSpace): SourceNode | undefined {
    return this.#allReferred(node, name, space)[0];
  }

  #allReferred(node: SourceNode, name: string, space: SymbolSpace): SourceNode[] {
    return (attribute(node, name)?.split(/\s+/) ?? []).flatMap((written) => {
      const wanted = expandName(node, written);
      const exact = wanted && this.definitions.find(space, wanted);
      // A schema with no namespace takes that of the one which includes it.
      const included = [...(wanted?.namespace === '' ? this.definitions.all(space) : [])].find(
        (one) => one.document.chameleon && one.name.localName === wanted?.localName,
      );
      return (exact ?? included)?.node ?? [];
    });
  }

  #referredGroup(node: SourceNode): SourceNode | undefined {
    return this.referred(node, 'ref', node.localName === 'group' ? 'group' : 'attribute group');
  }
}

export function isType({ localName }: SourceNode): boolean {
  return localName === 'simpleType' || localName === 'complexType';
}
