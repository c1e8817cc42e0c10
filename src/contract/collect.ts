import { XS } from '../xml/names.js';
import { UnavailableError } from './documents/files.js';
import { describeRoot, kindOf } from './documents/kind.js';
import type { ContractDocument, Library } from './documents/library.js';
import { attribute, is, type SourceNode } from './documents/tree.js';
import { redact } from './documents/urls.js';
import { WSDL, WSDL_2 } from './namespaces.js';
import type { Problems } from './problems.js';
import { describeNamespace } from './references.js';
import { WsdlDefinitions } from './wsdl/definitions.js';
import { hasBuiltInSchema, isBuiltInLocation } from './xsd/built-in-schemas.js';
import { SchemaDefinitions } from './xsd/definitions.js';
import { readSchemaDocument, type SchemaDocument, schemaChildren } from './xsd/document.js';
import { reduceToVersion10 } from './xsd/version-1-1.js';

/** Follows imports and includes from the entry files, and lists the top-level definitions that it meets. */
export class Collector {
  readonly schemas: SchemaDefinitions;
  readonly wsdl: WsdlDefinitions;
  readonly wsdl2: WsdlDefinitions;
  readonly #library: Library;
  readonly #problems: Problems;
  /** The namespaces that each `schema` or `definitions` element has been read into. */
  readonly #visited = new Map<SourceNode, Set<string>>();
  readonly #importsWithoutLocation: SourceNode[] = [];

  constructor(library: Library, problems: Problems) {
    this.#library = library;
    this.#problems = problems;
    this.schemas = new SchemaDefinitions(problems);
    this.wsdl = new WsdlDefinitions('1.1', problems);
    this.wsdl2 = new WsdlDefinitions('2.0', problems);
  }

  async add(file: ContractDocument): Promise<void> {
    await (kindOf(file.root) === 'schema' ? this.#addSchema(file.root, file) : this.#addWsdl(file));
  }

  /** Settles what had to wait until every file was read. */
  finish(): void {
    for (const node of this.#importsWithoutLocation) {
      const namespace = attribute(node, 'namespace') ?? '';
      if ([this.schemas, this.wsdl, this.wsdl2].some((known) => known.hasNamespace(namespace))) continue;
      this.#problems.importFailed({
        node,
        namespace,
        message: `this import gives no location, and no schema was found for ${describeNamespace(namespace)}`,
        help: 'pass its schema with --schema, or map the namespace to a file with --catalog',
        quiet: true,
      });
    }
    this.schemas.applyRedefinitions();
  }

  async #addWsdl(file: ContractDocument): Promise<void> {
    const namespace = attribute(file.root, 'targetNamespace') ?? '';
    if (!this.#isFirstVisit(file.root, namespace)) return;
    for (const node of file.root.children) {
      if (node.localName === 'import' || is(node, WSDL_2, 'include')) await this.#import(node, file);
      else if (is(node, file.root.namespace, 'types')) await this.#addTypes(node, file);
      else if (is(node, XS, 'schema')) await this.#addSchema(node, file);
      else if (node.namespace === WSDL) this.wsdl.add(node, namespace);
      else if (node.namespace === WSDL_2) this.wsdl2.add(node, namespace);
      else (file.root.namespace === WSDL ? this.wsdl : this.wsdl2).policies.add(node);
    }
  }

  async #addTypes(types: SourceNode, file: ContractDocument): Promise<void> {
    for (const node of types.children) {
      if (is(node, XS, 'schema')) await this.#addSchema(node, file);
      else if (node.localName === 'import') await this.#import(node, file);
    }
  }

  async #addSchema(root: SourceNode, file: ContractDocument, includedInto?: string): Promise<void> {
    reduceToVersion10(root, this.#problems);
    const document = readSchemaDocument(root, includedInto);
    if (!this.#isFirstVisit(root, document.namespace)) return;
    this.schemas.addNamespace(document.namespace);
    for (const node of schemaChildren(root, this.#problems)) {
      if (node.localName === 'import') await this.#import(node, file);
      else if (node.localName === 'include' || node.localName === 'redefine') await this.#include(node, file, document);
      else this.schemas.add(node, document);
    }
  }

  async #import(node: SourceNode, from: ContractDocument): Promise<void> {
    const namespace = attribute(node, 'namespace') ?? '';
    const file = await this.#read(node, from, namespace);
    if (!file) return;
    // A wsdl:import that names the wrong namespace is common, and harms nothing.
    if (node.namespace === XS && kindOf(file.root) === 'schema') this.#checkNamespace(node, file, namespace);
    await this.add(file);
  }

  async #include(node: SourceNode, from: ContractDocument, into: SchemaDocument): Promise<void> {
    const file = await this.#read(node, from, into.namespace);
    if (file && kindOf(file.root) === 'schema') {
      if (attribute(file.root, 'targetNamespace')) this.#checkNamespace(node, file, into.namespace);
      await this.#addSchema(file.root, file, into.namespace);
    } else if (file) await this.add(file);
    if (node.localName !== 'redefine') return;
    for (const child of schemaChildren(node, this.#problems)) this.schemas.redefine(child, into);
  }

  /** Gives undefined where there is nothing to read, or where it cannot be read. */
  async #read(node: SourceNode, from: ContractDocument, namespace: string): Promise<ContractDocument | undefined> {
    const location = attribute(node, 'schemaLocation') || attribute(node, 'location');
    const isImport = node.localName === 'import';
    try {
      const file = await (isImport
        ? this.#findImport(location, node, from, namespace)
        : this.#findInclude(location, node, from));
      if (!file || kindOf(file.root)) return file;
      const what = redact(location ?? file.root.source.path);
      throw new UnavailableError(`${what} is neither a schema nor a WSDL: ${describeRoot(file.root)}`);
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      const { message, help } = error;
      const quiet = isImport && hasBuiltInSchema(namespace);
      this.#problems.importFailed({ node, namespace, message, help, quiet, wsdl: node.namespace !== XS });
      return undefined;
    }
  }

  async #findInclude(
    location: string | undefined,
    node: SourceNode,
    from: ContractDocument,
  ): Promise<ContractDocument> {
    if (!location) throw new UnavailableError(`this <${node.localName}> needs the attribute "schemaLocation"`);
    return (await this.#library.mapped(location, node, from)) ?? this.#library.referenced(location, node, from);
  }

  async #findImport(
    location: string | undefined,
    node: SourceNode,
    from: ContractDocument,
    namespace: string,
  ): Promise<ContractDocument | undefined> {
    if (!location) {
      if (!hasBuiltInSchema(namespace)) this.#importsWithoutLocation.push(node);
      return this.#library.mappedNamespace(namespace);
    }
    const mapped = await this.#library.mapped(location, node, from);
    if (mapped || isBuiltInLocation(namespace, location)) return mapped;
    try {
      return await this.#library.referenced(location, node, from);
    } catch (error) {
      const substitute = error instanceof UnavailableError && (await this.#library.mappedNamespace(namespace));
      if (substitute) return substitute;
      throw error;
    }
  }

  #checkNamespace(node: SourceNode, file: ContractDocument, namespace: string): void {
    const actual = attribute(file.root, 'targetNamespace') ?? '';
    if (actual === namespace) return;
    const message = `this <${node.localName}> is for ${describeNamespace(namespace)}, but its schema has ${describeNamespace(actual)}`;
    this.#problems.importFailed({ node, namespace, message, help: undefined });
  }

  #isFirstVisit(root: SourceNode, namespace: string): boolean {
    const namespaces = this.#visited.get(root) ?? new Set();
    if (namespaces.has(namespace)) return false;
    this.#visited.set(root, namespaces.add(namespace));
    return true;
  }
}
