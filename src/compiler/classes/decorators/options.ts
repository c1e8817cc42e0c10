import type { ts } from '#analyser';
import type { Place } from '../../../contract/source.js';
import type { Holder, Option, OptionTable } from '../../../decorators/option-table.js';
import { type Passed, pass } from '../../mappings/options.js';
import { placeOf } from '../program/places.js';
import type { Constant, RecordEntry } from './constants.js';
import { type DiagnosticCollector, didYouMean } from './diagnostic-collector.js';
import type { OptionName } from './vocabulary.js';

export interface TextOption {
  readonly value: string;
  readonly place: Place;
}

/** The options of one decorator. A value of the wrong kind is reported when it is asked for, and counts as absent. */
export class OptionReader {
  readonly #entries: ReadonlyMap<string, RecordEntry>;
  readonly #table: OptionTable;
  readonly #report: DiagnosticCollector;

  /** @param of What has the options, as a message names it. */
  constructor(entries: ReadonlyMap<string, RecordEntry>, table: OptionTable, of: string, report: DiagnosticCollector) {
    const allowed = Object.keys(table);
    const isAllowed = (name: string): boolean => allowed.includes(name);
    for (const [name, { key }] of entries) {
      if (isAllowed(name)) continue;
      const help = didYouMean(name, allowed, `remove it; the options here are ${allowed.join(', ')}`);
      report.error('unknown-option', placeOf(key), `${of} has no option "${name}"`, help);
    }
    this.#entries = new Map([...entries].filter(([name]) => isAllowed(name)));
    this.#table = table;
    this.#report = report;
  }

  without(name: OptionName): OptionReader {
    const rest = new Map([...this.#entries].filter(([key]) => key !== name));
    return new OptionReader(rest, this.#table, '', this.#report);
  }

  /** The expression, unless it is absent or `undefined`. */
  source(name: OptionName): ts.Node | undefined {
    return this.constant(name) && this.#entries.get(name)?.source;
  }

  constant(name: OptionName): Constant | undefined {
    const found = this.#entries.get(name)?.value();
    return found?.kind === 'literal' && found.value === undefined ? undefined : found;
  }

  text(name: OptionName): TextOption | undefined {
    const found = this.constant(name);
    return this.#listed(name, found && textOf(found, name, this.#report));
  }

  #listed(name: OptionName, text: TextOption | undefined): TextOption | undefined {
    const keywords = this.#table[name]?.keywords;
    if (!text || !keywords || keywords.includes(text.value)) return text;
    const help = didYouMean(text.value, keywords, `use one of ${keywords.join(', ')}`);
    return this.#report.error('invalid-option', text.place, `${name} cannot be "${text.value}"`, help);
  }

  /** The options that are copied to the mappings unchanged. */
  passedTo<To extends Holder>(holder: To): Passed<To> {
    return pass(holder, (name, option) => [this.#valueOf(name as OptionName, option)]);
  }

  #valueOf(name: OptionName, { kind }: Option): unknown {
    if (kind === 'flag') return this.#flag(name);
    return kind === 'texts' ? this.texts(name).map(({ value }) => value) : this.text(name)?.value;
  }

  #flag(name: OptionName): boolean | undefined {
    const found = this.constant(name);
    if (found?.kind === 'literal' && typeof found.value === 'boolean') return found.value;
    return found && refuse(found, name, 'true or false', this.#report);
  }

  list(name: OptionName): readonly Constant[] | undefined {
    const found = this.constant(name);
    return found?.kind === 'list' ? found.items : found && refuse(found, name, 'an array', this.#report);
  }

  texts(name: OptionName): TextOption[] {
    return (this.list(name) ?? []).flatMap(
      (item) => this.#listed(name, textOf(item, `an item of ${name}`, this.#report)) ?? [],
    );
  }

  record(name: OptionName): ReadonlyMap<string, RecordEntry> | undefined {
    const found = this.constant(name);
    return found?.kind === 'record' ? found.entries : found && refuse(found, name, 'an object', this.#report);
  }
}

export function textOf(found: Constant, what: string, report: DiagnosticCollector): TextOption | undefined {
  if (found.kind !== 'literal' || typeof found.value !== 'string') return refuse(found, what, 'a string', report);
  return { value: found.value, place: placeOf(found.node) };
}

export function refuse(found: Constant, what: string, expected: string, report: DiagnosticCollector): undefined {
  const place = placeOf(found.node);
  if (found.kind !== 'opaque') {
    return report.error('invalid-option', place, `${what} must be ${expected}`, `write ${expected} here`);
  }
  return report.error(
    'not-constant',
    place,
    `${what} cannot be known without running your code`,
    `write ${expected} here, or a const that holds one; only literals, constants, enum members, spreads, + and templates are evaluated`,
  );
}
