import { clark, isNCName, type QName, XS } from '../../xml/names.js';
import type { NamespaceScope } from '../../xml/scope.js';
import { childNamed, childrenNamed, type SourceNode } from '../documents/tree.js';
import type { Problems } from '../problems.js';
import { requiredAttribute, suggestName } from '../references.js';
import type { SchemaContext } from './context.js';
import type { IdentityConstraint, IdentityPath, NameTest } from './model.js';

/** Reads `unique`, `key` and `keyref`, and checks at the end that each `keyref` has its key. */
export class IdentityConstraints {
  readonly #keys = new Set<string>();
  readonly #references = new Map<QName, SourceNode>();

  read(context: SchemaContext, node: SourceNode): IdentityConstraint | undefined {
    const { problems } = context.resolver;
    const kind = node.localName as IdentityConstraint['kind'];
    const localName = requiredAttribute(node, 'name', problems);
    if (!localName) return undefined;
    const name = { namespace: context.document.namespace, localName };
    if (kind !== 'keyref') this.#keys.add(clark(name));
    const written = kind === 'keyref' && requiredAttribute(node, 'refer', problems);
    const refer = written ? context.resolver.nameOf(written, node, context) : undefined;
    if (refer) this.#references.set(refer, node);

    const selectorNode = childNamed(node, XS, 'selector');
    const fieldNodes = childrenNamed(node, XS, 'field');
    if (!selectorNode || fieldNodes.length === 0) {
      problems.error('invalid-contract', node, `a <${kind}> needs a <selector> and a <field>`);
      return undefined;
    }
    const selector = readPaths(selectorNode, problems);
    const fields = fieldNodes.map((field) => readPaths(field, problems));
    return selector && fields.every(isDefined) ? { kind, name, refer, selector, fields } : undefined;
  }

  checkReferences(problems: Problems): void {
    for (const [name, node] of this.#references) {
      if (this.#keys.has(clark(name)) || problems.blameImport(name.namespace, true, node)) continue;
      problems.error('unresolved-name', node, `there is no key ${clark(name)}`, suggestName(node, name, this.#keys));
    }
  }
}

/** A constraint that cannot be understood changes no shape, so it is dropped with a warning. */
function readPaths(node: SourceNode, problems: Problems): IdentityPath[] | undefined {
  const xpath = requiredAttribute(node, 'xpath', problems);
  if (!xpath) return undefined;
  const paths = xpath.split('|').map((path) => parsePath(path, node.scope));
  if (paths.every(isDefined)) return paths;
  const message = `"${xpath}" has an undeclared prefix, or more of XPath than XML Schema allows`;
  problems.warning('invalid-contract', node, message, 'the constraint is not checked');
  return undefined;
}

function parsePath(text: string, scope: NamespaceScope): IdentityPath | undefined {
  const segments = text.split('/').map((segment) => segment.trim());
  const anyDepth = segments.length > 2 && segments[0] === '.' && segments[1] === '';
  const steps: NameTest[] = [];
  let attribute: NameTest | undefined;
  for (const segment of segments.slice(anyDepth ? 2 : 0)) {
    if (attribute) return undefined;
    if (segment === '.') continue;
    const axis = /^(@|attribute\s*::|child\s*::)?\s*/.exec(segment)?.[0] ?? '';
    const test = parseNameTest(segment.slice(axis.length), scope);
    if (!test) return undefined;
    if (axis === '' || axis.startsWith('child')) steps.push(test);
    else attribute = test;
  }
  return { anyDepth, steps, attribute };
}

/** XPath 1.0 knows no default namespace. */
function parseNameTest(text: string, scope: NamespaceScope): NameTest | undefined {
  if (text === '*') return { namespace: undefined, localName: undefined };
  const colon = text.indexOf(':');
  const namespace = colon < 0 ? '' : scope.namespaceOf(text.slice(0, colon).trim());
  const localName = text.slice(colon + 1).trim();
  if (namespace === undefined || colon === 0) return undefined;
  if (localName === '*') return { namespace, localName: undefined };
  return isNCName(localName) ? { namespace, localName } : undefined;
}

function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}
