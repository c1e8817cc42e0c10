import type { Component, ElementDeclaration, SchemaType } from '../../contract/xsd/model.js';
import { Prefixes } from '../../plan/prefixes.js';
import { clark, isNCName, type QName, XML, XS } from '../../xml/names.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { InferredContract } from './infer.js';
import { type OutputElement, outputElement } from './output-element.js';
import { SchemaWriter } from './schema-writer.js';

/** What each schema, and the WSDL, calls its own namespace. */
export const OWN_PREFIX = 'tns';

/** The schema of one namespace while it is written. */
export interface OutputSchema {
  readonly namespace: string;
  readonly definitions: OutputElement[];
  /** The other namespaces that it names. */
  readonly imports: Set<string>;
}

/** Sorts a contract's components into one schema for each namespace, and names those that must have a name. */
export class SchemaSet {
  readonly documents: Map<string, OutputSchema> = new Map();
  readonly diagnostics: Diagnostic[] = [];
  readonly #suggested: InferredContract['suggestedNames'];
  readonly #prefixes: Prefixes;
  readonly #typeNames = new Map<SchemaType, QName>();
  readonly #taken: Set<string>;
  readonly #globals = new Map<string, string | undefined>();
  readonly #pending: (() => void)[] = [];

  constructor({ contract: { schema, prefixes }, suggestedNames }: InferredContract) {
    this.#suggested = suggestedNames;
    this.#prefixes = new Prefixes(new Map([...prefixes].filter(([, prefix]) => prefix !== OWN_PREFIX)));
    this.#taken = new Set(schema.types.keys());
    for (const element of schema.elements.values()) this.defineElement(element);
    for (const type of schema.types.values()) this.nameOf(type, '');
    for (const write of this.#pending) write();
  }

  /** A name as it is written in a document, which then imports its namespace. */
  qualified({ namespace, localName }: QName, from: OutputSchema): string {
    if (namespace === from.namespace && isDeclarable(namespace)) return `${OWN_PREFIX}:${localName}`;
    if (namespace !== XS && namespace !== from.namespace) from.imports.add(namespace);
    return this.#prefixes.name(namespace, localName);
  }

  /**
   * The name of a type, which is defined on first use. Undefined for one that is better written in place.
   * @param fallback Names it in any case.
   */
  nameOf(type: SchemaType, usedIn: string, fallback?: string): QName | undefined {
    if (type.name?.namespace === XS) return type.name;
    const known = this.#typeNames.get(type);
    if (known) return known;
    const suggested = this.#suggested.get(type) ?? (fallback === undefined ? undefined : { localName: fallback });
    const name = type.name ?? (suggested && this.#freeName({ namespace: usedIn, ...suggested }));
    if (!name) return undefined;
    this.#typeNames.set(type, name);
    this.#define(name.namespace, (writer) => writer.type(type, name.localName));
    if (type.kind === 'complex') for (const derived of type.derived) this.nameOf(derived, usedIn);
    return name;
  }

  defineElement(element: ElementDeclaration): void {
    this.defineGlobal('element', element, (writer) => writer.globalElement(element));
  }

  /** XSD can put a name in another schema's namespace only by referring to a global declaration there. */
  defineGlobal(
    kind: string,
    { name, place }: Component & { name: QName },
    write: (writer: SchemaWriter) => OutputElement,
  ): void {
    const key = `${kind} ${clark(name)}`;
    this.#define(name.namespace, (writer) => {
      const written = write(writer);
      const shape = JSON.stringify({ ...written, children: written.children.filter((child) => !isAnnotation(child)) });
      const first = this.#globals.get(key);
      if (first === undefined) this.#globals.set(key, shape);
      else if (first !== shape && !this.diagnostics.some((known) => known.place === place)) {
        const message = `the ${kind} ${clark(name)} has two different types, and a schema can only declare it once`;
        const help = 'give both the same type, or put this one in the namespace of its class';
        this.diagnostics.push({ severity: 'error', code: 'conflicting-definitions', message, place, help });
      }
      return first === undefined ? written : undefined;
    });
  }

  /** @param locationOf Where to find the schema of a namespace. Schemas inside one WSDL need not say. */
  markupOf(
    { namespace, imports, definitions }: OutputSchema,
    locationOf?: (namespace: string) => string,
  ): OutputElement {
    const attributes = {
      'xmlns:xs': XS,
      [`xmlns:${OWN_PREFIX}`]: isDeclarable(namespace) ? namespace : undefined,
      ...Object.fromEntries(
        [...imports]
          .filter(isDeclarable)
          .map((other) => [`xmlns:${this.#prefixes.name(other, '').slice(0, -1)}`, other]),
      ),
      targetNamespace: namespace || undefined,
      elementFormDefault: namespace === '' ? undefined : 'qualified',
    };
    const imported = [...imports].map((other) =>
      outputElement('xs:import', { namespace: other || undefined, schemaLocation: locationOf?.(other) }),
    );
    return outputElement('xs:schema', attributes, ...imported, ...definitions);
  }

  #define(namespace: string, write: (writer: SchemaWriter) => OutputElement | undefined): void {
    const document = this.documents.get(namespace) ?? { namespace, definitions: [], imports: new Set<string>() };
    this.documents.set(namespace, document);
    this.#pending.push(() => {
      const definition = write(new SchemaWriter(this, document));
      if (definition) document.definitions.push(definition);
    });
  }

  #freeName({ namespace, localName }: QName): QName {
    const stem = isNCName(localName) ? localName : localName.replace(/[^\p{L}\p{N}]+/gu, '_');
    let name = { namespace, localName: stem };
    for (let count = 2; this.#taken.has(clark(name)); count++) name = { namespace, localName: `${stem}${count}` };
    this.#taken.add(clark(name));
    return name;
  }
}

function isAnnotation(child: OutputElement | string): boolean {
  return typeof child !== 'string' && child.name === 'xs:annotation';
}

function isDeclarable(namespace: string): boolean {
  return namespace !== '' && namespace !== XML;
}
