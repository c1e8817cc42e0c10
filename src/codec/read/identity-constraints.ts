import type { IdentityPlan } from '../../plan/plan.js';
import { type QName, sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import type { IssueSubject } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';
import type { Attribute } from '../model/complex-type.js';
import type { Model } from '../model/model.js';
import type { Datatype, NameResolver } from '../values/datatype.js';
import { type Constraint, ConstraintSet, isField, type Path, type SelectorState } from './identity-paths.js';
import { KeySet } from './key-set.js';

/*
 * An element that declares constraints opens a `ConstraintScope`. Below it, each start tag moves the automaton of the
 * selectors on (see identity-paths.ts), and an element that a selector picks becomes a `SelectedElement`. Its fields
 * are filled as their texts and attributes go by, and at its end tag they make one key in the scope's table. A keyref
 * may come before its key, so those that are still open are resolved when the scope ends.
 */

export type ReportIssue = (code: IssueCode, reason: string) => void;

/** Whoever goes through a document, and is told what is wrong with its keys. */
export interface IdentityHost {
  readonly model: Model;
  /** Pruned content has gone by, so a key that was not seen may still be in the document. */
  readonly hasSkipped: boolean;
  /** The attribute and the field that a report is about. */
  attribute: QName | undefined;
  subject: IssueSubject | undefined;
  reportInvalid: ReportIssue;
  /** Gives a way to report later at the current element. */
  deferReport(): ReportIssue;
}

/** One open or finished element that declares constraints. */
interface ConstraintScope {
  readonly set: ConstraintSet;
  readonly depth: number;
  /** How many scopes had finished before it began. */
  readonly finishedBefore: number;
  /** By the depth below it. */
  readonly states: SelectorState[];
  /** For the constraints that have selected anything. */
  readonly tables: Map<Constraint, KeyTable>;
}

interface KeyTable {
  readonly keys: KeySet;
  /** For a keyref: those whose keys had not come yet, and how many there may be before repeats are dropped. */
  references: KeyReference[];
  room: number;
  /** Some of its values are in pruned content, so `keys` is not all of them. */
  incomplete: boolean;
}

interface KeyReference {
  readonly first: string;
  readonly rest: string;
  readonly texts: readonly string[];
  readonly report: ReportIssue;
}

/** An element that a selector picked, and the values that its fields have found so far. These objects are reused. */
interface SelectedElement {
  scope: ConstraintScope;
  constraint: Constraint;
  depth: number;
  /** The deepest element that a field of this target, or of one before it, may take an attribute or the text of. */
  attributeDepth: number;
  elementDepth: number;
  /** By field, and equal for equal values. Null is for nil. */
  readonly keys: (string | null | undefined)[];
  readonly texts: string[];
  /** It, or one of its fields, is in pruned content. */
  pruned: boolean;
}

/** XML cannot hold these characters. One joins a key's fields, and the other sets strings apart from other values. */
const BETWEEN_FIELDS = '\0';
const NO_STRING = '\x01';

/**
 * Checks `xs:unique`, `xs:key` and `xs:keyref` as the elements go by. From the first `enter` on, it needs `open` and
 * `close` for each element that it does not `ignore`, and `value` or `see` for each of their attributes and texts.
 */
export class IdentityConstraints {
  readonly #host: IdentityHost;
  readonly #scopes: ConstraintScope[] = [];
  /** Those whose keys a keyref of an enclosing element may still refer to. */
  readonly #finished: ConstraintScope[] = [];
  /** The first `#open` of them are in use. */
  readonly #targets: SelectedElement[] = [];
  #open = 0;
  /** By depth, which counts from the outermost scope. */
  readonly #names: QName[] = [];
  #depth = 0;

  constructor(host: IdentityHost) {
    this.#host = host;
  }

  /** Whether a child that has only text, and declares no constraints, may go by without a call. */
  ignores(name: QName): boolean {
    const depth = this.#depth + 1;
    this.#names[depth] = name;
    for (let at = this.#firstTarget(depth, undefined); at < this.#open; at++) {
      const target = this.#targets[at] as SelectedElement;
      const { fields } = target.constraint;
      for (let index = 0; index < fields.length; index++)
        if (isField(fields[index] as Path[], this.#names, target.depth, depth, undefined)) return false;
    }
    for (let index = 0; index < this.#scopes.length; index++) {
      const scope = this.#scopes[index] as ConstraintScope;
      if (scope.set.next(scope.states[this.#depth - scope.depth] as SelectorState, name).selected.length > 0)
        return false;
    }
    return true;
  }

  open(name: QName): void {
    if (this.#scopes.length === 0) return;
    const depth = ++this.#depth;
    this.#names[depth] = name;
    for (let index = 0; index < this.#scopes.length; index++) {
      const scope = this.#scopes[index] as ConstraintScope;
      const below = depth - scope.depth;
      const state = scope.set.next(scope.states[below - 1] as SelectorState, name);
      scope.states[below] = state;
      if (state.selected.length > 0) this.#select(scope, state);
    }
  }

  /** The current element declares these. */
  enter(plans: readonly IdentityPlan[]): void {
    const set = ConstraintSet.of(plans, this.#host.model.names);
    const finishedBefore = this.#finished.length;
    const scope: ConstraintScope = { set, depth: this.#depth, finishedBefore, states: [set.start], tables: new Map() };
    this.#scopes.push(scope);
    this.#select(scope, set.start);
  }

  /** The text of the current element, or of its `attribute`. It has no datatype if nothing declares it. */
  value(attribute: QName | undefined, text: string, datatype: Datatype | undefined, names: NameResolver): void {
    let key: string | undefined;
    for (let at = this.#firstTarget(this.#depth, attribute); at < this.#open; at++) {
      const target = this.#targets[at] as SelectedElement;
      const { fields } = target.constraint;
      for (let index = 0; index < fields.length; index++) {
        if (!isField(fields[index] as Path[], this.#names, target.depth, this.#depth, attribute)) continue;
        key ??= keyOf(text, datatype, names);
        this.#fill(target, index, key, text);
      }
    }
  }

  /** The attributes of a tag that has all those with a default. They are taken in the order of `declared`. */
  attributes({ attributes, scope }: StartTag, declared: readonly Attribute[]): void {
    if (this.#firstTarget(this.#depth, attributes[0]) === this.#open) return;
    for (const { name, content, field } of declared) {
      for (const given of attributes) {
        if (!sameName(given, name)) continue;
        this.#host.attribute = name;
        this.#host.subject = field;
        this.value(name, given.value, content.datatype, scope);
      }
    }
    this.#host.attribute = undefined;
    this.#host.subject = undefined;
  }

  /** The current element, or its `attribute`, has no value to compare. */
  see(kind: 'nil' | 'complex' | 'pruned', attribute?: QName): void {
    const depth = this.#depth;
    for (let at = kind === 'pruned' ? 0 : this.#firstTarget(depth, attribute); at < this.#open; at++) {
      const target = this.#targets[at] as SelectedElement;
      const { fields } = target.constraint;
      if (kind === 'pruned' && target.depth === depth) target.pruned = true;
      for (let index = 0; index < fields.length; index++) {
        if (!isField(fields[index] as Path[], this.#names, target.depth, depth, attribute)) continue;
        if (kind === 'pruned') target.pruned = true;
        else if (kind === 'nil') this.#fill(target, index, null, '');
        else this.#reportField(target, index, 'has no simple value');
      }
    }
  }

  close(): void {
    const scopes = this.#scopes;
    if (scopes.length === 0) return;
    const depth = this.#depth;
    while (this.#open > 0 && (this.#targets[this.#open - 1] as SelectedElement).depth === depth)
      this.#record(this.#targets[--this.#open] as SelectedElement);
    while (scopes.length > 0 && (scopes[scopes.length - 1] as ConstraintScope).depth === depth) this.#finish();
    if (scopes.length > 0) this.#depth--;
  }

  /** The first target whose fields may reach as far as `depth`. */
  #firstTarget(depth: number, attribute: QName | undefined): number {
    let first = this.#open;
    for (; first > 0; first--) {
      const target = this.#targets[first - 1] as SelectedElement;
      if ((attribute ? target.attributeDepth : target.elementDepth) < depth) break;
    }
    return first;
  }

  #select(scope: ConstraintScope, { selected }: SelectorState): void {
    const depth = this.#depth;
    const targets = this.#targets;
    for (const constraint of selected) {
      const before = this.#open > 0 ? targets[this.#open - 1] : undefined;
      const attributeDepth = Math.max(before?.attributeDepth ?? -1, depth + constraint.attributeReach);
      const elementDepth = Math.max(before?.elementDepth ?? -1, depth + constraint.elementReach);
      if (this.#open === targets.length)
        targets.push({ scope, constraint, depth, attributeDepth, elementDepth, keys: [], texts: [], pruned: false });
      const target = targets[this.#open++] as SelectedElement;
      target.scope = scope;
      target.constraint = constraint;
      target.depth = depth;
      target.attributeDepth = attributeDepth;
      target.elementDepth = elementDepth;
      target.pruned = false;
      for (let index = 0; index < constraint.fields.length; index++) target.keys[index] = undefined;
    }
  }

  #fill(target: SelectedElement, index: number, key: string | null, text: string): void {
    if (target.keys[index] !== undefined) {
      this.#reportField(target, index, 'has more than one value');
      return;
    }
    target.keys[index] = key;
    target.texts[index] = text;
  }

  #record(target: SelectedElement): void {
    const { scope, constraint, keys } = target;
    const { plan } = constraint;
    const first = keys[0];
    const rest = restOf(target);
    if (target.pruned) tableOf(scope, constraint).incomplete = true;
    else if (typeof first !== 'string' || rest === undefined) {
      if (plan.kind === 'key') this.#report(`${describe(plan)} needs a value for ${plan.fields.join(' and ')}`);
    } else if (plan.kind === 'keyref') this.#refer(target, first, rest);
    else if (!tableOf(scope, constraint).keys.add(first, rest))
      this.#report(`${describe(plan)} has ${show(textsOf(target))} twice`);
  }

  #refer(target: SelectedElement, first: string, rest: string): void {
    const { scope, constraint } = target;
    const { referred } = constraint;
    if (referred && scope.tables.get(referred)?.keys.has(first, rest)) return;
    const table = tableOf(scope, constraint);
    const count = table.references.push({ first, rest, texts: textsOf(target), report: this.#host.deferReport() });
    if (count < table.room) return;
    table.references = distinct(table.references);
    table.room = Math.max(table.room, 2 * table.references.length);
  }

  #finish(): void {
    const scope = this.#scopes.pop() as ConstraintScope;
    this.#finished.push(scope);
    if (scope.set.hasKeyrefs) {
      const inside = this.#finished.slice(scope.finishedBefore);
      const keyrefs = [...scope.tables].filter(([, { references }]) => references.length > 0);
      for (const [keyref, { references }] of keyrefs.sort(([a], [b]) => b.index - a.index))
        this.#resolve(keyref, references, inside);
    }
    if (!this.#scopes.some(({ set }) => set.hasKeyrefs)) this.#finished.length = 0;
  }

  #resolve(keyref: Constraint, references: readonly KeyReference[], scopes: readonly ConstraintScope[]): void {
    const declaring = scopes.filter((scope) => referredIn(scope, keyref));
    const tables = declaring.flatMap((scope) => scope.tables.get(referredIn(scope, keyref) as Constraint) ?? []);
    const mayBePruned = declaring.length === 0 ? this.#host.hasSkipped : tables.some(({ incomplete }) => incomplete);
    if (mayBePruned) return;
    const keys = KeySet.union(tables.map((table) => table.keys));
    for (const { texts, report } of distinct(references.filter(({ first, rest }) => !keys.has(first, rest))))
      report('identity-constraint', `${describe(keyref.plan)} refers to ${show(texts)}, which matches no key`);
  }

  #reportField({ constraint: { plan } }: SelectedElement, index: number, problem: string): void {
    this.#report(`the field ${plan.fields[index]} of ${describe(plan)} ${problem}`);
  }

  #report(reason: string): void {
    this.#host.reportInvalid('identity-constraint', reason);
  }
}

/** Most keys are strings, and those are their own. */
function keyOf(text: string, datatype: Datatype | undefined, names: NameResolver): string {
  if (!datatype) return NO_STRING + text;
  if (datatype.primitive === 'string') return datatype.normalize(text);
  // A union's member may be a string too.
  const key = datatype.key(text, names);
  return datatype.members && key.startsWith('string:') ? key.slice('string:'.length) : NO_STRING + key;
}

/** The key of the fields after the first. Undefined unless each has a value. */
function restOf({ keys, constraint }: SelectedElement): string | undefined {
  let rest = '';
  for (let index = 1; index < constraint.fields.length; index++) {
    const key = keys[index];
    if (typeof key !== 'string') return undefined;
    rest = index === 1 ? key : rest + BETWEEN_FIELDS + key;
  }
  return rest;
}

/** The last reference to each key. */
function distinct(references: readonly KeyReference[]): KeyReference[] {
  return [...new Map(references.map((one) => [one.first + BETWEEN_FIELDS + one.rest, one])).values()];
}

function referredIn({ set }: ConstraintScope, { plan }: Constraint): Constraint | undefined {
  return set.byName.get(plan.refer ?? '');
}

function tableOf({ tables }: ConstraintScope, constraint: Constraint): KeyTable {
  let table = tables.get(constraint);
  if (!table) {
    table = { keys: new KeySet(), references: [], room: 20_000, incomplete: false };
    tables.set(constraint, table);
  }
  return table;
}

function textsOf({ texts, constraint }: SelectedElement): string[] {
  return texts.slice(0, constraint.fields.length);
}

function show(texts: readonly string[]): string {
  return texts.map((text) => JSON.stringify(text)).join(', ');
}

function describe({ kind, name }: IdentityPlan): string {
  return `the ${kind} constraint ${name.slice(name.indexOf(':') + 1)}`;
}
