import { type QName, XS } from '../../xml/names.js';
import { rawAttribute, type SourceNode } from '../documents/tree.js';

/** Gives whether that changed it. An undefined value removes the attribute. */
export function setAttribute(node: SourceNode, localName: string, value: string | undefined): boolean {
  if (rawAttribute(node, localName) === value) return false;
  const others = node.attributes.filter((one) => one.namespace !== '' || one.localName !== localName);
  Object.assign(node, { attributes: value === undefined ? others : [...others, { namespace: '', localName, value }] });
  return true;
}

/** Spells a name with a prefix that the node is given for it. */
export function spellAt(node: SourceNode, { namespace, localName }: QName): string {
  const prefix = `corrected${node.scope.size}`;
  Object.assign(node, { scope: node.scope.extend(new Map([[prefix, namespace]])) });
  return `${prefix}:${localName}`;
}

/** Gives whether there were any. */
export function removeChildren(node: SourceNode, isGone: (child: SourceNode) => boolean): boolean {
  const kept = node.children.filter((child) => !isGone(child));
  const hasChanged = kept.length < node.children.length;
  Object.assign(node, { children: kept });
  return hasChanged;
}

/** The new node has the place of its parent. */
export function addChild(
  parent: SourceNode,
  localName: string,
  attributes: Readonly<Record<string, string>>,
  index: number = parent.children.length,
): SourceNode {
  const child: SourceNode = {
    ...parent,
    namespace: XS,
    localName,
    attributes: Object.entries(attributes).map(([name, value]) => ({ namespace: '', localName: name, value })),
    parent,
    children: [],
    documentation: undefined,
  };
  parent.children.splice(index, 0, child);
  return child;
}
