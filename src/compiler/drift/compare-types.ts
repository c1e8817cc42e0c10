import type { Place } from '../../contract/source.js';
import { textTypeOf } from '../../contract/xsd/derivation.js';
import type { ComplexType, SchemaType } from '../../contract/xsd/model.js';
import type { Compilation } from '../compilation.js';
import type { Direction } from '../link/findings.js';
import { PlanBuilder } from '../link/plan-builder.js';
import { subtypesOf } from '../link/subtypes.js';
import { BOTH, type Change, type ContractDifference, NARROWER, WIDER } from './change.js';
import { compareArrangement, compareParts, namespaceChange, type PartPair, pairUp } from './compare-parts.js';
import { compareValues } from './compare-values.js';
import { type ContentPart, contentParts, hasWildcard, labelOf } from './parts.js';
import { type View, viewOfPart, viewOfText, viewsOf } from './view.js';

interface HasPlace {
  readonly place: Place | undefined;
}

/** Walks two versions of a contract side by side in one direction, as far as the user sees them. */
export class TypeComparer {
  readonly changes: Change[] = [];
  readonly direction: Direction;
  readonly #bindings: Compilation['bindings'];
  readonly #seen = new Map<SchemaType, { after: SchemaType; key: unknown }[]>();
  readonly #pending: (() => void)[] = [];
  readonly #old = new PlanBuilder(new Map(), () => {});
  readonly #new = new PlanBuilder(new Map(), () => {});

  /** @param bindings Those of the old contract. */
  constructor(direction: Direction, bindings: Compilation['bindings']) {
    this.direction = direction;
    this.#bindings = bindings;
  }

  hasSeen(type: SchemaType): boolean {
    return this.#seen.has(type);
  }

  /** The outermost elements of a message or a document. */
  roots(
    before: readonly ContentPart[],
    after: readonly ContentPart[],
    where: string,
    around: readonly [HasPlace, HasPlace],
  ): void {
    this.#parts(before, after, where, around, (part) => {
      const [view] = viewsOf(part, { holder: undefined }, this.#bindings);
      return { holder: view?.holder };
    });
    this.#drain();
  }

  /** A type that a class is bound to by name. */
  named(before: SchemaType, after: SchemaType, view: View): void {
    this.#type(`the type ${before.name?.localName}`, before, after, [before, after], view);
    this.#drain();
  }

  add(
    difference: ContractDifference,
    [before, after]: readonly [HasPlace | undefined, HasPlace | undefined],
    view?: View,
  ): void {
    this.changes.push({
      ...difference,
      before: before?.place,
      after: after?.place,
      direction: this.direction,
      holder: view?.holder,
    });
  }

  /** Contracts nest deeper than the call stack allows. */
  #drain(): void {
    for (const step of this.#pending) step();
    this.#pending.length = 0;
  }

  #parts(
    before: readonly ContentPart[],
    after: readonly ContentPart[],
    where: string,
    around: readonly [HasPlace, HasPlace],
    see: (part: ContentPart) => View | undefined,
    outer?: View,
  ): void {
    const { pairs, removed, added } = pairUp(before, after);
    const used: PartPair[] = [];
    for (const pair of pairs) {
      const [old, now] = pair;
      const view = see(old);
      if (view) {
        used.push(pair);
        for (const difference of compareParts(pair)) this.add(difference, pair, view);
        for (const inner of viewsOf(old, view, this.#bindings))
          this.#pending.push(() => this.#type(labelOf(old), old.type, now.type, pair, inner));
      } else if (old.min === 0 && now.min > 0 && this.direction === 'sent') {
        this.add(
          { code: 'changed-occurrence', message: `${labelOf(now)} is now required`, breaks: NARROWER, checked: true },
          pair,
          outer,
        );
      }
    }
    for (const part of removed) {
      const view = see(part);
      const message = `${where} no longer has ${labelOf(part)}`;
      if (view) this.add({ code: 'changed-content', message, breaks: BOTH, checked: true }, [part, around[1]], view);
    }
    for (const part of added) {
      const message = `${where} has a new ${part.min > 0 ? 'required' : 'optional'} ${part.kind === 'element' ? `element ${labelOf(part)}` : `attribute ${part.name.localName}`}`;
      const breaks = part.min > 0 && part.constraint?.kind !== 'fixed' ? NARROWER : [];
      this.add({ code: 'changed-content', message, breaks, checked: true }, [around[0], part], outer);
    }
    for (const [pair, difference] of compareArrangement(used, after)) this.add(difference, pair, see(pair[0]));
  }

  #type(label: string, before: SchemaType, after: SchemaType, at: readonly [HasPlace, HasPlace], view: View): void {
    const [oldText, newText] = [textTypeOf(before), textTypeOf(after)];
    if (formOf(before) !== formOf(after)) {
      this.add(
        {
          code: 'changed-type',
          message: `${label} now holds ${formOf(after)}, and held ${formOf(before)}`,
          breaks: BOTH,
          checked: true,
        },
        at,
        view,
      );
      return;
    }
    const textView = oldText && newText && viewOfText(view);
    if (textView) {
      const differences = compareValues(
        label,
        this.#old.datatype(oldText),
        this.#new.datatype(newText),
        textView.holder?.hasLiterals === true,
      );
      for (const difference of differences) {
        const isRestricted = difference.code !== 'changed-type' && oldText.place && newText.place;
        this.add(difference, isRestricted ? [oldText, newText] : at, textView);
      }
    }
    if (before.kind !== 'complex' && after.kind !== 'complex') return;
    const seen = this.#seen.get(before) ?? [];
    const key = view.members ?? view.pending;
    if (seen.some((one) => one.after === after && one.key === key)) return;
    this.#seen.set(before, [...seen, { after, key }]);
    const where = before.kind === 'complex' && before.name ? `the type ${before.name.localName}` : label;
    const [old = [], now = []] = [before, after].map((type) => (type.kind === 'complex' ? contentParts(type) : []));
    const outer = view.members ? view : { holder: view.holder && { ...view.holder, isBound: false } };
    this.#parts(
      old,
      now,
      where,
      [before.place ? before : at[0], after.place ? after : at[1]],
      (part) => viewOfPart(view, part),
      outer,
    );
    if (before.kind === 'complex' && after.kind === 'complex') this.#complex(where, before, after, outer);
  }

  #complex(where: string, before: ComplexType, after: ComplexType, view: View): void {
    const code = 'changed-type';
    if (before.name && after.name && before.name.localName !== after.name.localName) {
      const message = `${where} is now called ${after.name.localName}`;
      this.add({ code, message, breaks: BOTH, checked: true }, [before, after], view);
    }
    if (before.name && after.name && before.name.namespace !== after.name.namespace)
      this.add(namespaceChange(before.name, after.name), [before, after], view);
    if (before.abstract !== after.abstract) {
      const message = `${where} is ${after.abstract ? 'now' : 'no longer'} abstract`;
      this.add({ code, message, breaks: after.abstract ? NARROWER : WIDER, checked: true }, [before, after], view);
    }
    if (
      hasWildcard(before) &&
      !hasWildcard(after) &&
      (view.members?.some(({ kind }) => kind === 'any-element') ?? true)
    ) {
      const message = `${where} no longer has a wildcard`;
      this.add({ code: 'changed-content', message, breaks: NARROWER, checked: true }, [before, after], view);
    }
    const free = new Set(subtypesOf(after));
    for (const old of subtypesOf(before)) {
      const namesakes = [...free].filter(({ name }) => name?.localName === old.name?.localName);
      const now = namesakes.find(({ name }) => name?.namespace === old.name?.namespace) ?? namesakes[0];
      if (now) free.delete(now);
      // A class of the user's holds only the subtypes that have classes of their own.
      for (const inner of viewsOf({ type: old }, { holder: view.holder }, this.#bindings).filter(
        ({ members }) => members || !view.members,
      )) {
        const message = `${where} no longer has the subtype ${old.name?.localName}`;
        if (now) this.#pending.push(() => this.#type(where, old, now, [old, now], inner));
        else this.add({ code: 'changed-subtype', message, breaks: BOTH, checked: true }, [old, after], inner);
      }
    }
    for (const now of free) {
      const message = `${where} has the new subtype ${now.name?.localName}`;
      this.add(
        { code: 'changed-subtype', message, breaks: [], risks: view.members ? [] : WIDER, checked: true },
        [before, now],
        view,
      );
    }
  }
}

function formOf(type: SchemaType): string {
  if (type.kind === 'any') return 'anything';
  return textTypeOf(type) ? 'a text' : 'elements';
}
