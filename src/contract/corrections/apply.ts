// Corrections change the contract's trees before anything is read from them, so every command sees one contract.

import { clark, parseClark, type QName, sameName, stepsOf, XS } from '../../xml/names.js';
import {
  attribute,
  childNamed,
  descendantsOf,
  flag,
  placeOf,
  rawAttribute,
  type SourceNode,
  tokens,
} from '../documents/tree.js';
import { expandName } from '../references.js';
import type { ContractProblem, Place } from '../source.js';
import { closest } from '../suggest.js';
import { BUILT_IN_TYPES } from '../xsd/built-in-types.js';
import { addChild, removeChildren, setAttribute, spellAt } from './edits.js';
import { CORRECTION_PLACES, type Correction, type Corrections } from './model.js';
import { type Finder, isType, stepOf } from './paths.js';

/** Why a correction, or a part of one, has no effect. */
class Inapplicable extends Error {
  readonly help: string | undefined;

  constructor(message: string, help?: string) {
    super(message);
    this.help = help;
  }
}

/** @param start Where a problem is shown if its correction came from no file. */
export function applyCorrections(corrections: Corrections, finder: Finder, start: Place): ContractProblem[] {
  return Object.entries(corrections).flatMap(([path, correction]): ContractProblem[] => {
    const corrector = new Corrector(finder, path, correction);
    const place = CORRECTION_PLACES.get(correction);
    return corrector.apply().map(({ message, help = 'remove it from "corrections"' }) => ({
      severity: 'warning',
      code: 'unused-correction',
      message: `the correction of ${path} does not apply: ${message}`,
      place: place ?? (corrector.node ? placeOf(corrector.node) : start),
      help,
    }));
  });
}

type CorrectionChange = Exclude<keyof Correction, 'add' | 'after'>;

const CHANGES: readonly CorrectionChange[] = [
  'type',
  'optional',
  'nillable',
  'repeats',
  'dropFacets',
  'addValues',
  'pattern',
];
const TYPE_REFERENCES = ['type', 'base', 'itemType', 'memberTypes'];
const COMPOSITORS = ['sequence', 'choice', 'all'];

class Corrector {
  node: SourceNode | undefined;
  readonly #finder: Finder;
  readonly #steps: readonly string[];
  readonly #correction: Correction;
  readonly #faults: Inapplicable[] = [];

  constructor(finder: Finder, path: string, correction: Correction) {
    this.#finder = finder;
    this.#steps = stepsOf(path);
    this.#correction = correction;
  }

  apply(): Inapplicable[] {
    const { add, type } = this.#correction;
    this.#attempt(() => {
      const found = this.#find(this.#steps);
      if (found && add) throw new Inapplicable('the contract has it now');
      if (!found && !add && type !== undefined && this.#standIn(type)) return;
      const node = found ?? (add ? this.#add() : this.#missing(this.#steps));
      this.node = node;
      for (const change of CHANGES.filter((one) => this.#correction[one] !== undefined)) {
        this.#attempt(() => {
          if (!this.#change(change, node) && !add)
            throw new Inapplicable(`"${change}" changes nothing`, `the contract says so now; remove "${change}"`);
        });
      }
    });
    return this.#faults;
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Inapplicable)) throw error;
      this.#faults.push(error);
    }
  }

  /** An element and its type often have one name, and then mean the same to all but what only an element has. */
  #find(steps: readonly string[]): SourceNode | undefined {
    const all = this.#finder.find(steps);
    const named = all.filter((node) => node.localName !== 'message' || all.length === 1);
    const [only, rival] = named.filter((node) => !isType(node) || !named.some((one) => this.#has(one, node)));
    if (!rival) return only;
    const names = this.#finder.tops.filter(({ node }) => stepOf(node) === steps[0]).map(({ name }) => clark(name));
    if (new Set(names).size === 1) return only;
    throw new Inapplicable('the path names several', `start it with one of ${[...new Set(names)].join(', ')}`);
  }

  #has(declaration: SourceNode, type: SourceNode): boolean {
    return declaration !== type && this.#finder.typeOf(declaration) === type;
  }

  #missing(steps: readonly string[]): never {
    const outer = steps.slice(0, -1);
    const parents = this.#finder.find(outer);
    if (outer.length > 0 && parents.length === 0) this.#missing(outer);
    const known =
      outer.length > 0
        ? parents.flatMap((one) => this.#finder.membersOf(one))
        : this.#finder.tops.map(({ node }) => node);
    const last = steps.at(-1) ?? '';
    const meant = closest(parseClark(last).localName, known.map(stepOf));
    const help = meant ? `did you mean ${meant}?` : undefined;
    throw new Inapplicable(`${outer.join('/') || 'the contract'} has no ${last}`, help);
  }

  /** Gives whether the contract was otherwise. */
  #change(change: CorrectionChange, node: SourceNode): boolean {
    const { optional, nillable, repeats, type = '', addValues = [], dropFacets = [], pattern = '' } = this.#correction;
    const isLocal = node.parent?.localName !== 'schema';
    const needs = (what: string, isSo: boolean): void => {
      if (!isSo) throw new Inapplicable(`"${change}" is for ${what}`, 'give the path of that, such as Order/total');
    };
    switch (change) {
      case 'optional':
        needs('an element or an attribute inside a type', isLocal && /^(element|attribute)$/.test(node.localName));
        if (node.localName === 'attribute')
          return (
            (attribute(node, 'use') !== 'required') !== optional &&
            setAttribute(node, 'use', optional ? undefined : 'required')
          );
        return (
          (attribute(node, 'minOccurs') === '0') !== optional && setAttribute(node, 'minOccurs', optional ? '0' : '1')
        );
      case 'repeats':
        needs('an element inside a type', isLocal && node.localName === 'element');
        if (!repeats && Number(attribute(node, 'minOccurs')) > 1) setAttribute(node, 'minOccurs', '1');
        return (
          (repeats === true || (attribute(node, 'maxOccurs') ?? '1') !== '1') &&
          setAttribute(node, 'maxOccurs', repeats ? 'unbounded' : '1')
        );
      case 'nillable': {
        const declaration = this.#finder.declarationOf(node);
        needs('an element', declaration.localName === 'element');
        return (
          (flag(declaration, 'nillable') ?? false) !== nillable && setAttribute(declaration, 'nillable', `${nillable}`)
        );
      }
      case 'type':
        return this.#retype(node, this.#typeNamed(type));
      case 'dropFacets':
        return dropFacets.filter((facet) => this.#drop(node, facet).length === 0).length === 0;
      case 'pattern': {
        const [nearest] = this.#drop(node, 'pattern');
        if (!nearest) throw new Inapplicable('it has no pattern');
        addChild(nearest, 'pattern', { value: pattern }, 0);
        return true;
      }
      case 'addValues':
        return this.#enumerate(node, addValues);
    }
  }

  /** Gives the restrictions that had the facet. */
  #drop(node: SourceNode, facet: string): SourceNode[] {
    const restrictions = this.#finder.restrictionsOf(this.#finder.typeOf(node));
    return restrictions.filter((one) => removeChildren(one, ({ localName }) => localName === facet));
  }

  #enumerate(node: SourceNode, values: readonly string[]): boolean {
    const restrictions = this.#finder.restrictionsOf(this.#finder.typeOf(node));
    const lists = restrictions.filter((one) => childNamed(one, XS, 'enumeration'));
    if (lists.length === 0) throw new Inapplicable('it has no enumeration');
    const lacks = (list: SourceNode, value: string): boolean =>
      !list.children.some((one) => one.localName === 'enumeration' && rawAttribute(one, 'value') === value);
    const known = values.filter((value) => lists.every((list) => !lacks(list, value)));
    for (const list of lists)
      for (const value of values) if (lacks(list, value)) addChild(list, 'enumeration', { value });
    if (known.length > 0) throw new Inapplicable(`it has ${known.join(', ')} now`, 'remove that from "addValues"');
    return true;
  }

  #retype(node: SourceNode, name: QName): boolean {
    const derivation = isType(node) ? descendantsOf(node).find((one) => attribute(one, 'base')) : undefined;
    const target = derivation ?? (node.localName === 'part' ? node : this.#finder.declarationOf(node));
    if (!derivation && !/^(element|attribute|part)$/.test(node.localName))
      throw new Inapplicable('it has no base to replace', 'give the path of an element or an attribute that has it');
    const key = derivation ? 'base' : 'type';
    const before = expandName(target, attribute(target, key) ?? '');
    if (before && sameName(before, name)) return false;
    removeChildren(target, isType);
    setAttribute(target, 'element', undefined);
    // What is left of a reference to nothing becomes a declaration.
    if (attribute(target, 'ref')) setAttribute(target, 'name', stepOf(target).replace('@', ''));
    setAttribute(target, 'ref', undefined);
    return setAttribute(target, key, spellAt(target, name));
  }

  /** Puts a type in the place of one that the contract names and lacks. False where it names none. */
  #standIn(type: string): boolean {
    const [step = '', other] = this.#steps;
    if (other !== undefined) return false;
    const missing = parseClark(step);
    let isNamed = false;
    for (const node of this.#finder.tops.flatMap((top) => descendantsOf(top.node))) {
      for (const key of TYPE_REFERENCES) {
        const written = tokens(attribute(node, key));
        const isMissing = (one: string): boolean => {
          const name = expandName(node, one);
          const isMeant = step.startsWith('{') ? name && sameName(name, missing) : one.replace(/.*:/, '') === step;
          return isMeant === true && !(name && this.#exists(name));
        };
        if (!written.some(isMissing)) continue;
        isNamed = true;
        const standIn = spellAt(node, this.#typeNamed(type));
        setAttribute(node, key, written.map((one) => (isMissing(one) ? standIn : one)).join(' '));
      }
    }
    return isNamed;
  }

  #exists(name: QName): boolean {
    return (
      (name.namespace === XS && BUILT_IN_TYPES.has(name.localName)) || !!this.#finder.definitions.find('type', name)
    );
  }

  #typeNamed(written: string): QName {
    const stated = written.startsWith('xs:') ? { namespace: XS, localName: written.slice(3) } : parseClark(written);
    const types = [...this.#finder.definitions.all('type')];
    const isExact = stated.namespace !== '' && this.#exists(stated);
    const [name, rival] = isExact
      ? [stated]
      : types.map((one) => one.name).filter(({ localName }) => localName === written);
    if (name && rival)
      throw new Inapplicable(`${written} names several types`, `write ${clark(name)} or ${clark(rival)}`);
    if (!name) {
      const known = [
        ...Array.from(BUILT_IN_TYPES.keys(), (one) => `xs:${one}`),
        ...types.map((one) => one.name.localName),
      ];
      const meant = closest(written, known) ?? known.find((one) => one === `xs:${written}`);
      throw new Inapplicable(`there is no type ${written}`, meant && `did you mean ${meant}?`);
    }
    this.#finder.definitions.importEverywhere(name.namespace);
    return name;
  }

  #add(): SourceNode {
    const outer = this.#steps.slice(0, -1);
    const last = this.#steps.at(-1) ?? '';
    const kind = last.includes('@') ? 'attribute' : 'element';
    const { namespace, localName } = parseClark(last.replace('@', ''));
    const node =
      outer.length === 0 ? this.#addGlobal(kind, { namespace, localName }) : this.#addLocal(kind, localName, outer);
    setAttribute(node, 'type', spellAt(node, { namespace: XS, localName: 'string' }));
    return node;
  }

  #addGlobal(kind: string, name: QName): SourceNode {
    const { definitions, tops } = this.#finder;
    const [first] = tops;
    if (!first) throw new Inapplicable('the contract has no definitions');
    const schema = { ...first.node, localName: 'schema', parent: undefined, children: [] };
    const node = addChild(schema, kind, { name: name.localName });
    definitions.supply(node, name.namespace);
    return node;
  }

  #addLocal(kind: string, name: string, outer: readonly string[]): SourceNode {
    const owner = this.#find(outer) ?? this.#missing(outer);
    const type = this.#finder.typeOf(owner);
    const declaration = this.#finder.declarationOf(owner);
    const base = declaration.localName === 'element' && attribute(declaration, 'type');
    if (kind === 'attribute' && base && type?.localName !== 'complexType') {
      setAttribute(declaration, 'type', undefined);
      const content = addChild(addChild(declaration, 'complexType', {}, 0), 'simpleContent', {});
      return addChild(addChild(content, 'extension', { base }), kind, { name });
    }
    if (type?.localName !== 'complexType') throw new Inapplicable(`${outer.join('/')} has no complex type`);
    const wrapper = type.children.find(({ localName }) => localName.endsWith('Content'));
    const body = wrapper?.children[0] ?? type;
    if (kind === 'attribute') return addChild(body, kind, { name });
    if (wrapper?.localName === 'simpleContent') throw new Inapplicable(`${outer.join('/')} holds only text`);
    const { after } = this.#correction;
    const before =
      after === undefined ? undefined : (this.#find([...outer, after]) ?? this.#missing([...outer, after]));
    if (before?.parent)
      return addChild(before.parent, kind, { name, minOccurs: '0' }, before.parent.children.indexOf(before) + 1);
    const content = body.children.find(({ localName }) => [...COMPOSITORS, 'group'].includes(localName));
    if (content && content.localName !== 'choice' && content.localName !== 'group')
      return addChild(content, kind, { name, minOccurs: '0' });
    removeChildren(body, (child) => child === content);
    const sequence = addChild(body, 'sequence', {}, 0);
    if (content) sequence.children.push(content);
    return addChild(sequence, kind, { name, minOccurs: '0' });
  }
}
