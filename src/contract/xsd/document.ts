import { XS } from '../../xml/names.js';
import { attribute, childrenNamed, type SourceNode } from '../documents/tree.js';
import type { Problems } from '../problems.js';
import { closest } from '../suggest.js';

/** One `xs:schema` element, as read into one namespace. */
export interface SchemaDocument {
  readonly namespace: string;
  /** It has no namespace of its own and takes that of the schema which includes it. */
  readonly chameleon: boolean;
  readonly builtIn: boolean;
  readonly imports: ReadonlySet<string>;
  readonly elementForm: string | undefined;
  readonly attributeForm: string | undefined;
  readonly blockDefault: string | undefined;
}

export function readSchemaDocument(root: SourceNode, includedInto = ''): SchemaDocument {
  const own = attribute(root, 'targetNamespace');
  return {
    namespace: own || includedInto,
    chameleon: !own && includedInto !== '',
    builtIn: false,
    imports: new Set(childrenNamed(root, XS, 'import').map((node) => attribute(node, 'namespace') ?? '')),
    elementForm: attribute(root, 'elementFormDefault'),
    attributeForm: attribute(root, 'attributeFormDefault'),
    blockDefault: attribute(root, 'blockDefault'),
  };
}

const REDEFINABLE = ['simpleType', 'complexType', 'group', 'attributeGroup'];
const GROUPS = ['sequence', 'choice', 'all'];
const PARTICLES = [...GROUPS, 'group', 'element', 'any'];
const ATTRIBUTES = ['attribute', 'attributeGroup', 'anyAttribute'];
const CONTENT = [...GROUPS, 'group', ...ATTRIBUTES];
const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive', 'totalDigits', 'fractionDigits'];
export const FACETS: readonly string[] = [
  'enumeration',
  'pattern',
  'whiteSpace',
  'length',
  'minLength',
  'maxLength',
  ...BOUNDS,
];

const ALLOWED_CHILDREN: Readonly<Record<string, readonly string[]>> = {
  schema: ['element', 'attribute', ...REDEFINABLE, 'import', 'include', 'redefine', 'notation'],
  redefine: REDEFINABLE,
  element: ['complexType', 'simpleType', 'unique', 'key', 'keyref'],
  attribute: ['simpleType'],
  attributeGroup: ATTRIBUTES,
  complexType: [...CONTENT, 'simpleContent', 'complexContent'],
  simpleContent: ['extension', 'restriction'],
  complexContent: ['extension', 'restriction'],
  extension: CONTENT,
  restriction: [...FACETS, 'simpleType', ...CONTENT],
  simpleType: ['restriction', 'list', 'union'],
  list: ['simpleType'],
  union: ['simpleType'],
  group: GROUPS,
  sequence: PARTICLES,
  choice: PARTICLES,
  all: PARTICLES,
};

/** The children that mean something in `node`. The others are reported, since to skip one would lose content. */
export function schemaChildren(node: SourceNode, problems: Problems): readonly SourceNode[] {
  const allowed = ALLOWED_CHILDREN[node.localName] ?? [];
  const isAllowed = (child: SourceNode): boolean => child.namespace === XS && allowed.includes(child.localName);
  if (node.children.every(isAllowed)) return node.children;
  for (const child of node.children.filter((it) => !isAllowed(it))) {
    const tag = `<${child.localName}>`;
    if (child.namespace !== XS) {
      problems.warning('invalid-contract', child, `${tag} is not in the XML Schema namespace, and is ignored`);
    } else {
      const meant = closest(child.localName, allowed);
      const message = `${tag} is not allowed in <${node.localName}>`;
      problems.error('invalid-contract', child, message, meant && `did you mean <${meant}>?`);
    }
  }
  return node.children.filter(isAllowed);
}
