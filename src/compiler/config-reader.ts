import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { badPrefix } from '../codec/write/prefix-options.js';
import {
  CORRECTION_KINDS,
  CORRECTION_PLACES,
  type Correction,
  type Corrections,
} from '../contract/corrections/model.js';
import type { Place, SourceText } from '../contract/source.js';
import { closest } from '../contract/suggest.js';
import { FACETS } from '../contract/xsd/document.js';
import type { PrefixOptions } from '../plan/prefixes.js';
import { positionAt } from '../xml/syntax-error.js';
import { CompilerError } from './diagnostics/cannot-run.js';
import { CHOICES, LIMIT_NAMES, SETTING_KEYS, SETTING_KINDS, type SettingKey } from './setting-kinds.js';
import type { Settings } from './settings.js';

/** What a config file says. */
export interface Config {
  /** The settings at its top, which hold for every contract. */
  readonly shared: Settings;
  /** Empty where the file has no `contracts`. */
  readonly contracts: ReadonlyMap<string, Settings>;
}

/** A name is also that of a folder. */
export const CONTRACT_NAME = /^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u;
export const CONTRACT_NAME_HELP = 'use letters, digits, dots, hyphens and underscores';

export function parseConfig(source: SourceText): Config {
  const errors: ParseError[] = [];
  const root = parseTree(source.text, errors, { allowTrailingComma: true });
  const [error] = errors;
  const reader = new ConfigReader(source);
  if (error) {
    const reason = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    reader.fail(error, `this is not JSON: ${reason.toLowerCase()}`);
  }
  return reader.config(root ?? { type: 'null', offset: 0, length: 0 });
}

class ConfigReader {
  readonly #source: SourceText;

  constructor(source: SourceText) {
    this.#source = source;
  }

  config(root: Node): Config {
    const entries = this.#entries(root, 'the config file', [...SETTING_KEYS, 'contracts' as const]);
    const shared = this.#settings(entries.filter((entry): entry is [SettingKey, Node] => entry[0] !== 'contracts'));
    const { contracts, wsdl, schema } = Object.fromEntries(entries);
    const stray = contracts && (wsdl ?? schema);
    if (stray) {
      const help = 'move it and its settings into "contracts", under a name of its own';
      this.fail(stray, `"${wsdl ? 'wsdl' : 'schema'}" cannot be used together with "contracts"`, help);
    }
    return { shared, contracts: contracts ? this.#contracts(contracts) : new Map() };
  }

  #contracts(node: Node): Map<string, Settings> {
    if (node.type !== 'object' || !node.children?.length) {
      const help = 'write it as { "crm": { "wsdl": "crm.wsdl" } }';
      this.fail(node, '"contracts" must be an object with the settings of each contract', help);
    }
    const contracts = new Map<string, Settings>();
    for (const property of node.children) {
      const [key, value] = property.children as [Node, Node];
      const name: string = key.value;
      if (!CONTRACT_NAME.test(name)) this.fail(key, `"${name}" is not a valid contract name`, CONTRACT_NAME_HELP);
      if (contracts.has(name)) this.fail(key, `"${name}" is set twice`);
      contracts.set(name, this.#settings(this.#entries(value, `the contract "${name}"`, SETTING_KEYS)));
    }
    return contracts;
  }

  #settings(entries: readonly [SettingKey, Node][]): Settings {
    return Object.fromEntries(entries.map(([key, node]) => [key, this.#setting(key, node)]));
  }

  #entries<Key extends string>(node: Node, what: string, keys: readonly Key[]): [Key, Node][] {
    if (node.type !== 'object') this.fail(node, `${what} must be an object`, `its keys are ${keys.join(', ')}`);
    const found = new Map<Key, Node>();
    for (const property of node.children ?? []) {
      const [name, value] = property.children as [Node, Node];
      // Editors use this key, and it says nothing to us.
      if (name.value === '$schema') continue;
      const key = this.#oneOf(name, keys, `${what} has no key "${name.value}"`);
      if (found.has(key)) this.fail(name, `"${key}" is set twice`);
      found.set(key, value);
    }
    return [...found];
  }

  #setting(key: SettingKey, node: Node): unknown {
    switch (SETTING_KINDS[key].type) {
      case 'boolean':
        return this.#flag(key, node);
      case 'list':
        return itemsOf(node).map((item) => this.#text(item, `"${key}" must be a string or a list of strings`));
      case 'limits':
        return Object.fromEntries(
          this.#entries(node, `"${key}"`, LIMIT_NAMES).map(([name, limit]) => [name, this.#count(limit, name)]),
        );
      case 'prefixes': {
        if (node.type !== 'object') this.fail(node, `"${key}" must be an object of namespaces by their prefixes`);
        const prefixes: PrefixOptions = { ...getNodeValue(node) };
        const mistake = badPrefix(prefixes);
        return mistake ? this.fail(node, mistake) : prefixes;
      }
      case 'corrections':
        return this.#corrections(node);
      case 'string': {
        const text = this.#text(node, `"${key}" must be a string`);
        const choices = CHOICES[key];
        return choices ? this.#oneOf(node, choices, `"${key}" cannot be "${text}"`) : text;
      }
    }
  }

  #corrections(node: Node): Corrections {
    const help = 'write it as { "Order/total": { "optional": true } }';
    if (node.type !== 'object') this.fail(node, '"corrections" must be an object of corrections by their paths', help);
    const corrections = new Map<string, Correction>();
    for (const property of node.children ?? []) {
      const [path, value] = property.children as [Node, Node];
      if (corrections.has(path.value)) this.fail(path, `"${path.value}" is set twice`, 'put both in one object');
      const entries = this.#entries(value, 'a correction', Object.keys(CORRECTION_KINDS) as (keyof Correction)[]);
      if (entries.length === 0) this.fail(value, 'this correction changes nothing', help);
      const correction: Correction = Object.fromEntries(entries.map(([key, one]) => [key, this.#change(key, one)]));
      if (correction.after !== undefined && !correction.add) this.fail(value, '"after" needs "add": true');
      CORRECTION_PLACES.set(correction, this.#placeOf(path));
      corrections.set(path.value, correction);
    }
    return Object.fromEntries(corrections);
  }

  #change(key: keyof Correction, node: Node): unknown {
    const kind = CORRECTION_KINDS[key];
    if (kind === 'boolean') return this.#flag(key, node);
    if (kind === 'string') return this.#text(node, `"${key}" must be a string`);
    return itemsOf(node).map((item) => {
      if (item.type !== 'string') this.fail(item, `"${key}" must be a string or a list of strings`);
      return key === 'dropFacets' ? this.#oneOf(item, FACETS, `"${item.value}" is no facet`) : item.value;
    });
  }

  #flag(key: string, node: Node): boolean {
    return node.type === 'boolean' ? node.value : this.fail(node, `"${key}" must be true or false`);
  }

  fail(node: Pick<Node, 'offset' | 'length'>, message: string, help?: string): never {
    throw new CompilerError(message, { place: this.#placeOf(node), help });
  }

  #placeOf({ offset, length }: Pick<Node, 'offset' | 'length'>): Place {
    return { source: this.#source, ...positionAt(this.#source.text, offset), length };
  }

  #text(node: Node, otherwise: string): string {
    if (node.type !== 'string') this.fail(node, otherwise);
    return node.value === '' ? this.fail(node, 'this value is empty') : node.value;
  }

  #count(node: Node, name: string): number {
    const isCount = Number.isSafeInteger(node.value) && node.value > 0;
    return isCount ? node.value : this.fail(node, `"${name}" must be a whole number above 0`);
  }

  #oneOf<Choice extends string>(node: Node, choices: readonly Choice[], otherwise: string): Choice {
    if (choices.includes(node.value)) return node.value;
    const meant = closest(node.value, choices);
    return this.fail(node, otherwise, meant ? `did you mean "${meant}"?` : `use one of ${choices.join(', ')}`);
  }
}

/** One value stands for a list of it. */
function itemsOf(node: Node): Node[] {
  return node.type === 'array' ? (node.children ?? []) : [node];
}
