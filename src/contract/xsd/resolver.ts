import { pastLimit } from '../../xml/limits.js';
import { clark, type QName, sameName, XS } from '../../xml/names.js';
import { placeOf, type SourceNode } from '../documents/tree.js';
import { type ContractLimits, LIMITS_HELP } from '../limits.js';
import type { Problems } from '../problems.js';
import { describeNamespace, readReference } from '../references.js';
import { ContractError } from '../source.js';
import { type AttributeSet, readAttributeDeclaration, readAttributeSet } from './attributes.js';
import { hasBuiltInSchema } from './built-in-schemas.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import { linkDerivedTypes, readComplexType } from './complex-types.js';
import type { ReferenceOrigin, SchemaContext } from './context.js';
import type { SchemaDefinition, SchemaDefinitions, SymbolSpace } from './definitions.js';
import { type SchemaDocument, schemaChildren } from './document.js';
import { readElement } from './elements.js';
import { IdentityConstraints } from './identity-constraints.js';
import type { AttributeDeclaration, ElementDeclaration, ModelGroup, Schema, SchemaType } from './model.js';
import { readGroupDefinition } from './particles.js';
import { readSimpleType } from './simple-types.js';
import { SubstitutionGroups } from './substitution.js';

interface Components {
  readonly type: SchemaType;
  readonly element: ElementDeclaration;
  readonly attribute: AttributeDeclaration;
  readonly group: ModelGroup;
  readonly 'attribute group': AttributeSet;
}

type Readers = {
  [S in SymbolSpace]: (context: SchemaContext, node: SourceNode, name: QName | undefined) => Components[S];
};

const READERS: Readers = {
  type: (context, node, name) =>
    (node.localName === 'simpleType' ? readSimpleType : readComplexType)(context, node, name),
  element: (context, node) => readElement(context, node, true),
  attribute: (context, node) => readAttributeDeclaration(context, node, true),
  group: readGroupDefinition,
  'attribute group': (context, node) => readAttributeSet(context, schemaChildren(node, context.resolver.problems)),
};

/**
 * Turns definitions into components as they are asked for. A schema may recur only through an element's type, and
 * that is put off with `later`, so a definition that is asked for while it is being read is circular.
 */
export class Resolver {
  readonly problems: Problems;
  readonly limits: ContractLimits;
  readonly substitutionGroups: SubstitutionGroups = new SubstitutionGroups();
  readonly identityConstraints: IdentityConstraints = new IdentityConstraints();
  readonly #definitions: SchemaDefinitions;
  readonly #components = new Map<SchemaDefinition, Components[SymbolSpace]>();
  readonly #reading = new Set<SchemaDefinition>();
  readonly #postponed: (() => void)[] = [];
  readonly #reportedImports = new Map<SchemaDocument, Set<string>>();
  #nesting = 0;

  constructor(definitions: SchemaDefinitions, problems: Problems, limits: ContractLimits) {
    this.limits = limits;
    this.#definitions = definitions;
    this.problems = problems;
  }

  /** The component that a QName at `node` refers to. Undefined means that the reason has been reported. */
  find<S extends SymbolSpace>(
    space: S,
    written: string,
    node: SourceNode,
    origin?: ReferenceOrigin,
  ): Components[S] | undefined {
    const name = this.nameOf(written, node, origin);
    if (!name) return undefined;
    const builtIn = space === 'type' && name.namespace === XS && BUILT_IN_TYPES.get(name.localName);
    if (builtIn) return builtIn as Components[S];
    const original = origin?.original;
    const isSelfReference = original?.space === space && sameName(original.name, name);
    const definition = isSelfReference ? original : this.#definitions.find(space, name);
    if (!definition) {
      this.#definitions.reportMissing(space, name, node);
      return undefined;
    }
    if (this.#reading.has(definition)) {
      this.#reportCircle(definition, node);
      return undefined;
    }
    if (origin) this.#checkImport(origin.document, name.namespace, node);
    return this.#read(space, definition);
  }

  nameOf(written: string, node: SourceNode, origin?: ReferenceOrigin): QName | undefined {
    const name = readReference(node, written, this.problems);
    return name?.namespace === '' && origin?.document.chameleon
      ? { ...name, namespace: origin.document.namespace }
      : name;
  }

  later(task: () => void): void {
    this.#postponed.push(task);
  }

  /** Every recursion goes through here, so that no schema can overflow the stack. */
  nested<T>(node: SourceNode, read: () => T): T {
    const { maxDepth } = this.limits;
    if (++this.#nesting > maxDepth) {
      const message = pastLimit(`definitions build on one another more than ${maxDepth} deep`, 'maxDepth');
      throw new ContractError(message, placeOf(node), LIMITS_HELP);
    }
    const result = read();
    this.#nesting--;
    return result;
  }

  /** Reads all that has not been asked for yet, and completes every component. */
  finish(): Schema {
    for (const space of ['type', 'element', 'attribute', 'group', 'attribute group'] as const) {
      for (const definition of this.#definitions.all(space)) this.#read(space, definition);
    }
    // The list grows as we go.
    for (const task of this.#postponed) task();
    const schema = { elements: this.#list('element'), attributes: this.#list('attribute'), types: this.#list('type') };
    linkDerivedTypes(schema.types.values());
    this.substitutionGroups.link(schema.elements.values(), this.problems);
    this.identityConstraints.checkReferences(this.problems);
    return schema;
  }

  #read<S extends SymbolSpace>(space: S, definition: SchemaDefinition): Components[S] {
    const known = this.#components.get(definition);
    if (known) return known as Components[S];
    const { node, document, original, name, redefined } = definition;
    const context = { resolver: this, document, original };
    this.#reading.add(definition);
    const component = this.nested(node, () => READERS[space](context, node, redefined ? undefined : name));
    this.#reading.delete(definition);
    this.#components.set(definition, component);
    return component;
  }

  #list<S extends SymbolSpace>(space: S): Map<string, Components[S]> {
    const usedBuiltIns = [...this.#components.keys()].filter(
      (definition) => definition.space === space && definition.document.builtIn && !definition.redefined,
    );
    return new Map(
      [...this.#definitions.all(space), ...usedBuiltIns]
        .filter(({ name, document }) => space !== 'type' || name.namespace !== XS || document.builtIn)
        .map((definition) => [clark(definition.name), this.#read(space, definition)]),
    );
  }

  #reportCircle(definition: SchemaDefinition, node: SourceNode): void {
    const path = [...this.#reading];
    const circle = [...path.slice(path.indexOf(definition)), definition].map(({ name }) => name.localName);
    const verb = definition.space === 'type' ? 'is derived from' : 'contains';
    const message = `the ${definition.space} ${definition.name.localName} ${verb} itself: ${circle.join(' → ')}`;
    this.problems.error('invalid-contract', node, message);
  }

  #checkImport(document: SchemaDocument, namespace: string, node: SourceNode): void {
    if (namespace === document.namespace || document.imports.has(namespace) || hasBuiltInSchema(namespace)) return;
    if (this.#definitions.isImportedEverywhere(namespace)) return;
    const reported = this.#reportedImports.get(document) ?? new Set();
    if (reported.has(namespace)) return;
    this.#reportedImports.set(document, reported.add(namespace));
    this.problems.warning(
      'missing-import',
      node,
      `this schema uses names of ${describeNamespace(namespace)} with no import for them`,
      'they were found elsewhere in the contract, and are used from there',
    );
  }
}
