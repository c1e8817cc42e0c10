import { closest } from '../../contract/suggest.js';
import type { ClassInfo } from '../classes/model.js';
import { CompilerError } from '../diagnostics/cannot-run.js';

/** Options that tell `init` what to match and what to leave out. */
export interface SteeringOptions {
  /**
   * For a class such as `Order`: the type, the global element or the operation that it is. For a field such as
   * `Order.total`: its path, such as `totals/amount` or `@id`.
   */
  readonly match?: Readonly<Record<string, string>> | undefined;
  /** The classes and the fields to leave out. */
  readonly ignore?: readonly string[] | undefined;
  /** Constant texts for paths that no field binds, by a key such as `Order.merchantID`. */
  readonly fixed?: Readonly<Record<string, string>> | undefined;
  /** `accept` takes each near miss of a field that has one choice. `refuse` takes none, and does not `ask`. */
  readonly nearMisses?: 'accept' | 'refuse' | undefined;
  /** Called for each near miss. Return one of its choices, or undefined to leave it unbound. */
  readonly ask?: ((nearMiss: NearMiss) => Promise<string | undefined>) | undefined;
}

/** A likely match for a class or a field, too uncertain to bind without confirmation. */
export interface NearMiss {
  /** Such as `Order` or `Order.total`. */
  readonly subject: string;
  /** Each is a value for `match`. */
  readonly choices: readonly string[];
}

/**
 * The user's decisions, from flags and from answers to prompts. A decision about a field also applies in subclasses.
 */
export class InitDecisions {
  readonly #options: SteeringOptions;
  readonly #match: Map<string, string>;
  readonly #asked = new Set<string>();

  constructor(options: SteeringOptions) {
    this.#options = options;
    this.#match = new Map(Object.entries(options.match ?? {}));
  }

  /** Throws if a class or a field that it names does not exist. */
  check(classes: readonly ClassInfo[]): void {
    const { match = {}, ignore = [], fixed = {} } = this.#options;
    const owners = Object.keys(fixed).map((key) => {
      if (key.includes('.')) return splitSubject(key)[0];
      throw new CompilerError(`--fixed ${key} names no path`, { help: 'write it as --fixed Order.merchantID=shop' });
    });
    for (const subject of [...Object.keys(match), ...ignore, ...owners]) {
      const [name, field] = splitSubject(subject);
      const [info, other] = classes.filter((one) => one.name === name);
      const names = classes.map((one) => one.name);
      if (!info) throw unknown(`there is no class ${name}`, name, names, 'add its file to --classes');
      if (other) {
        const help = 'narrow --classes to one of them';
        throw new CompilerError(`several classes are called ${name}`, { place: other.place, help });
      }
      if (field !== undefined && !info.properties.has(field))
        throw unknown(`${name} has no field ${field}`, field, [...info.properties.keys()]);
    }
  }

  /** The paths that flags have given to fields and constants, each with its class's name. */
  get statedPaths(): [owner: string, path: string][] {
    const { match = {}, fixed = {} } = this.#options;
    const ofFields = Object.entries(match).filter(([subject]) => subject.includes('.'));
    return [
      ...ofFields.map(([subject, path]): [string, string] => [splitSubject(subject)[0], path]),
      ...Object.keys(fixed).map((key) => splitSubject(key) as [string, string]),
    ];
  }

  targetOf({ name }: ClassInfo): string | undefined {
    return this.#match.get(name);
  }

  pathOf(info: ClassInfo, field: string): string | undefined {
    if (this.#match.size === 0) return undefined;
    return this.#match.get(`${info.name}.${field}`) ?? info.bases.map((base) => this.pathOf(base, field)).find(Boolean);
  }

  /** A flag has matched it, so init does not go back on that. */
  insistsOn(info: ClassInfo, field?: string): boolean {
    const { match = {} } = this.#options;
    if (field === undefined)
      return Object.hasOwn(match, info.name) || this.statedPaths.some(([owner]) => owner === info.name);
    return Object.hasOwn(match, `${info.name}.${field}`) || info.bases.some((base) => this.insistsOn(base, field));
  }

  ignores(info: ClassInfo, field?: string): boolean {
    const { ignore = [] } = this.#options;
    if (field === undefined || ignore.length === 0) return ignore.includes(info.name);
    return ignore.includes(`${info.name}.${field}`) || info.bases.some((base) => this.ignores(base, field));
  }

  fixedIn({ name }: ClassInfo): [path: string, text: string][] {
    return Object.entries(this.#options.fixed ?? {}).flatMap(([key, text]) => {
      const [owner, path = ''] = splitSubject(key);
      return owner === name ? [[path, text]] : [];
    });
  }

  /** Decides on those that are new, and tells whether it took any. Classes decide what their fields can mean. */
  async answer(nearMisses: readonly NearMiss[]): Promise<boolean> {
    if (this.#options.nearMisses === 'refuse') return false;
    // Only those with the same scope compete for a choice: all the classes, or the fields of one.
    const scopes = new Map<string, NearMiss[]>([['', []]]);
    for (const one of nearMisses.filter(({ subject }) => !this.#asked.has(subject))) {
      const [owner, field] = splitSubject(one.subject);
      const scope = field === undefined ? '' : owner;
      if (!scopes.get(scope)?.push(one)) scopes.set(scope, [one]);
    }
    const count = this.#match.size;
    for (const [scope, rivals] of scopes) {
      await this.#answerAmong(rivals);
      if (scope === '' && this.#match.size > count) break;
    }
    return this.#match.size > count;
  }

  async #answerAmong(rivals: readonly NearMiss[]): Promise<void> {
    const { nearMisses: policy, ask } = this.#options;
    const taken = new Set<string>();
    for (const { subject, choices: all } of rivals) {
      const choices = all.filter((choice) => !taken.has(choice));
      const isContested = rivals.some((other) => other.subject !== subject && String(other.choices) === String(all));
      // A few common fields fit many types, so only the user can say what a class is.
      const isSure = policy === 'accept' && subject.includes('.') && all.length === 1 && !isContested;
      if (choices.length === 0 || (!isSure && !ask)) continue;
      this.#asked.add(subject);
      const choice = isSure ? choices[0] : await ask?.({ subject, choices });
      if (choice === undefined) continue;
      this.#match.set(subject, choice);
      taken.add(choice);
    }
  }

  /** The user has seen it, and taken none of its choices. */
  hasRefused({ subject }: NearMiss): boolean {
    return this.#asked.has(subject);
  }
}

/** As it is typed in a shell. */
export function matchFlag(subject: string, choice: string): string {
  const value = `${subject}=${choice}`;
  return `--match ${/^[\w.=/@-]+$/.test(value) ? value : `'${value}'`}`;
}

function splitSubject(subject: string): [owner: string, rest: string | undefined] {
  const dot = subject.indexOf('.');
  return dot < 0 ? [subject, undefined] : [subject.slice(0, dot), subject.slice(dot + 1)];
}

export function unknown(message: string, given: string, known: readonly string[], otherwise?: string): CompilerError {
  const meant = closest(given, known);
  return new CompilerError(message, { help: meant ? `did you mean ${meant}?` : otherwise });
}
