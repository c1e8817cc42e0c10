import { clark, parseClark, type QName, XS } from '../../xml/names.js';
import { spellCorrection } from '../corrections/model.js';
import { attribute, parseTree, type SourceNode } from '../documents/tree.js';
import { reportDuplicate, sameDefinition } from '../duplicates.js';
import type { Problems } from '../problems.js';
import { describeNamespace, expandName, requiredAttribute, suggestName } from '../references.js';
import { builtInSchemaText } from './built-in-schemas.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import { readSchemaDocument, type SchemaDocument } from './document.js';

/** Names need to be unique only within one of these. */
export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group' | 'attribute group';

/** A top-level definition that has not been interpreted yet. */
export interface SchemaDefinition {
  readonly space: SymbolSpace;
  readonly name: QName;
  readonly node: SourceNode;
  readonly document: SchemaDocument;
  /** What it redefines. */
  original?: SchemaDefinition;
  /** A redefinition has taken its name. */
  redefined?: true;
}

const SPACES: Readonly<Record<string, SymbolSpace>> = {
  simpleType: 'type',
  complexType: 'type',
  element: 'element',
  attribute: 'attribute',
  group: 'group',
  attributeGroup: 'attribute group',
};

type Tables = Readonly<Record<SymbolSpace, Map<string, SchemaDefinition>>>;

function emptyTables(): Tables {
  return { type: new Map(), element: new Map(), attribute: new Map(), group: new Map(), 'attribute group': new Map() };
}

/** The top-level definitions of all schemas, with the built-in ones behind them. */
export class SchemaDefinitions {
  readonly #problems: Problems;
  readonly #own = emptyTables();
  readonly #builtIn = emptyTables();
  readonly #namespaces = new Set<string>();
  readonly #builtInNamespaces = new Set<string>();
  readonly #corrected = new Set<string>();
  readonly #redefinitions: SchemaDefinition[] = [];

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  addNamespace(namespace: string): void {
    this.#namespaces.add(namespace);
  }

  hasNamespace(namespace: string): boolean {
    return this.#namespaces.has(namespace);
  }

  add(node: SourceNode, document: SchemaDocument): void {
    const definition = this.#define(node, document);
    if (!definition) return;
    const table = (document.builtIn ? this.#builtIn : this.#own)[definition.space];
    const key = clark(definition.name);
    const first = table.get(key);
    if (!first) table.set(key, definition);
    else reportDuplicate(`the ${definition.space} ${definition.name.localName}`, first.node, node, this.#problems);
  }

  /** Adds a definition that a correction supplies, in a schema of its own. */
  supply(node: SourceNode, namespace: string): void {
    this.addNamespace(namespace);
    this.add(node, { ...readSchemaDocument(node), namespace, imports: new Set() });
    this.importEverywhere(namespace);
  }

  /** A correction may name a type of a namespace that the schema around it does not import. */
  importEverywhere(namespace: string): void {
    this.#corrected.add(namespace);
  }

  isImportedEverywhere(namespace: string): boolean {
    return this.#corrected.has(namespace);
  }

  redefine(node: SourceNode, document: SchemaDocument): void {
    const definition = this.#define(node, document);
    if (definition) this.#redefinitions.push(definition);
  }

  /** Comes last, because in a cycle of includes an original may be met after its redefinition. */
  applyRedefinitions(): void {
    for (const definition of this.#redefinitions) {
      const { space, name, node } = definition;
      const original = this.find(space, name);
      if (!original) this.reportMissing(space, name, node);
      else if (original.original && sameDefinition(original.node, node)) continue;
      else {
        original.redefined = true;
        definition.original = original;
        this.#own[space].set(clark(name), definition);
      }
    }
  }

  /** The contract's own, in document order. */
  all(space: SymbolSpace): Iterable<SchemaDefinition> {
    return this.#own[space].values();
  }

  find(space: SymbolSpace, name: QName): SchemaDefinition | undefined {
    const key = clark(name);
    const own = this.#own[space].get(key);
    if (own) return own;
    this.#loadBuiltIns(name.namespace);
    return this.#builtIn[space].get(key);
  }

  reportMissing(space: SymbolSpace, name: QName, node: SourceNode): void {
    const known = name.namespace === XS || this.hasNamespace(name.namespace);
    if (this.#problems.blameImport(name.namespace, known, node)) return;
    const where = name.namespace === '' ? 'without a namespace' : `in ${describeNamespace(name.namespace)}`;
    const advice =
      this.#advise(space, name, node) ?? (known ? undefined : 'import its schema, or pass it with --schema');
    const meant = /^did you mean ([^\s,]+?)[?,]/.exec(advice ?? '')?.[1];
    const correction = correctionFor(space, name, node, meant);
    const help =
      [advice, correction].filter(Boolean).join(meant ? ' If it is not your schema, ' : '; or ') || undefined;
    this.#problems.error('unresolved-name', node, `there is no ${space} ${name.localName} ${where}`, help);
  }

  #advise(space: SymbolSpace, name: QName, node: SourceNode): string | undefined {
    const other = Object.values(SPACES).find((candidate) => this.find(candidate, name));
    if (other) return `${name.localName} is ${withArticle(other)}, not ${withArticle(space)}`;
    const xs = space === 'type' ? Array.from(BUILT_IN_TYPES.values(), (type) => clark(type.name)) : [];
    return suggestName(node, name, [...this.#own[space].keys(), ...xs, ...this.#builtIn[space].keys()]);
  }

  #define(node: SourceNode, document: SchemaDocument): SchemaDefinition | undefined {
    const space = SPACES[node.localName];
    if (!space) return undefined;
    // Some generators leave a reference at the top level, where it declares nothing.
    if (attribute(node, 'ref') && !attribute(node, 'name')) return undefined;
    const localName = requiredAttribute(node, 'name', this.#problems);
    return localName ? { space, name: { namespace: document.namespace, localName }, node, document } : undefined;
  }

  #loadBuiltIns(namespace: string): void {
    if (this.#builtInNamespaces.has(namespace)) return;
    this.#builtInNamespaces.add(namespace);
    const text = builtInSchemaText(namespace);
    if (text === undefined) return;
    const { root } = parseTree({ path: namespace, text });
    const document = { ...readSchemaDocument(root), builtIn: true };
    for (const node of root.children) this.add(node, document);
  }
}

function correctionFor(
  space: SymbolSpace,
  name: QName,
  node: SourceNode,
  meant: string | undefined,
): string | undefined {
  const isSimple = node.localName === 'attribute' || /^simple/.test(node.parent?.localName ?? '');
  const standIn = meant && (meant.startsWith('{') ? parseClark(meant) : expandName(node, meant));
  const named = standIn && (standIn.namespace === XS ? `xs:${standIn.localName}` : clark(standIn));
  if (space === 'type')
    return `put ${spellCorrection(name.localName, { type: named || (isSimple ? 'xs:string' : 'xs:anyType') })}`;
  if (space === 'element') return `put ${spellCorrection(clark(name), { add: true, type: 'xs:anyType' })}`;
  if (space !== 'attribute') return undefined;
  return `put ${spellCorrection(clark({ ...name, localName: `@${name.localName}` }), { add: true })}`;
}

function withArticle(space: SymbolSpace): string {
  return `${/^[ae]/.test(space) ? 'an' : 'a'} ${space}`;
}
