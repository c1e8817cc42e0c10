import { parseStep } from '../../plan/rules/selectors.js';
import { clark } from '../../xml/names.js';
import type { BoundName, Mapping } from '../mappings/model.js';
import { passedTo } from './extensions.js';
import type { Tag } from './tag.js';

/** The defaults that the enclosing elements of a binding file have set. */
export interface BindingScope {
  readonly parent: BindingScope | undefined;
  /** The `<mapping>` whose nested definitions are visible here, or undefined at the top of a file. */
  readonly mapping: Tag | undefined;
  readonly style: string;
  readonly direction: Mapping['fileDirection'];
  readonly elementNamespace: string | undefined;
  readonly attributeNamespace: string | undefined;
}

const DIRECTIONS: Readonly<Record<string, Mapping['fileDirection']>> = { input: 'received', output: 'sent' };

export function enter(parent: BindingScope | undefined, tag: Tag): BindingScope {
  const direction = tag.get('direction') ?? passedTo('mapping', [tag]).direction;
  return {
    parent,
    mapping: tag.kind === 'mapping' ? tag : parent?.mapping,
    style: tag.get('value-style') ?? parent?.style ?? 'element',
    direction: direction === undefined ? parent?.direction : DIRECTIONS[direction],
    elementNamespace: defaultNamespace(tag, 'elements') ?? parent?.elementNamespace,
    attributeNamespace: defaultNamespace(tag, 'attributes') ?? parent?.attributeNamespace,
  };
}

function defaultNamespace(tag: Tag, what: 'elements' | 'attributes'): string | undefined {
  const [first, second] = tag
    .childrenOf('namespace')
    .filter((child) => [what, 'all'].includes(child.get('default') ?? ''));
  second?.error('conflicting-binding', `there is already a default namespace for ${what}`, {
    at: 'default',
    help: 'keep one default, and give the other names ns="…"',
  });
  return first?.get('uri');
}

/** Something that a `<binding>` or a `<mapping>` defines. */
export interface Defined {
  /** The scope that it is visible in. */
  readonly outer: BindingScope;
}

/** The visible definitions that match, from the innermost scope that has any. */
export function innermost<T extends Defined>(
  all: readonly T[],
  scope: BindingScope,
  matches: (defined: T) => boolean,
): T[] {
  const matching = all.filter(matches);
  for (let at: BindingScope | undefined = scope; at; at = at.parent) {
    const { mapping } = at;
    const found = matching.filter(({ outer }) => outer.mapping === mapping);
    if (found.length > 0) return found;
  }
  return [];
}

export function nameOf(
  tag: Tag,
  scope: BindingScope,
  kind: 'element' | 'attribute' = 'element',
): BoundName | undefined {
  const name = tag.get('name');
  if (name === undefined) return undefined;
  const step = parseStep(name);
  const { name: localName, selector } = typeof step === 'string' ? { name, selector: undefined } : step;
  const namespace = tag.get('ns') ?? (kind === 'element' ? scope.elementNamespace : scope.attributeNamespace);
  return { localName, namespace, impliedNamespace: '', place: tag.place('name'), ...(selector && { selector }) };
}

/** Reads a type name or a label, which may have a prefix. */
export function qualifiedNameOf(tag: Tag, at: string, scope: BindingScope): BoundName | undefined {
  const text = tag.get(at);
  if (text === undefined) return undefined;
  const colon = text.indexOf(':');
  const prefix = text.slice(0, Math.max(0, colon));
  const namespace = prefix === '' ? undefined : tag.node.scope.namespaceOf(prefix);
  if (prefix !== '' && namespace === undefined) {
    const help = `add xmlns:${prefix}="…" to <binding>`;
    tag.error('invalid-binding-value', `the prefix ${prefix} is not declared`, { at, help });
  }
  const impliedNamespace = scope.elementNamespace ?? '';
  return { localName: text.slice(colon + 1), namespace, impliedNamespace, place: tag.place(at) };
}

/** The definitions with that label, or else, for a name with no prefix, those of that local name. */
export function labelled<T extends Defined & { readonly label: BoundName | undefined }>(
  all: readonly T[],
  scope: BindingScope,
  wanted: BoundName,
): T[] {
  const exact = innermost(all, scope, ({ label }) => label !== undefined && keyOf(label) === keyOf(wanted));
  if (exact.length > 0 || wanted.namespace !== undefined) return exact;
  return innermost(all, scope, ({ label }) => label?.localName === wanted.localName);
}

export function keyOf({ localName, namespace, impliedNamespace }: BoundName): string {
  return clark({ localName, namespace: namespace ?? impliedNamespace ?? '' });
}
