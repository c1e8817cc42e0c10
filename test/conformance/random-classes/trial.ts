import { compareDocuments } from '../../../src/compiler/commands/compare/compare.js';
import { loadModule } from '../../../src/compiler/commands/load-module.js';
import { sampleDocument } from '../../../src/compiler/commands/sample/sample.js';
import type { Compilation } from '../../../src/compiler/compilation.js';
import type { Diagnostic } from '../../../src/compiler/diagnostics/diagnostic.js';
import type { Settings } from '../../../src/compiler/settings.js';
import { BindingError, type BindingIssue, fromJson, marshal, toJson, unmarshal } from '../../../src/index.js';
import { compileProject, type Untyped } from '../../support/compile.js';
import type { TestProject } from '../../support/project.js';
import { Dice } from '../mutation/dice.js';
import { Family, SHARED } from './family.js';
import { alter, COPIES, valuesOf, withoutEmptyPaths } from './variations.js';

interface Outcome<T> {
  readonly value?: T;
  readonly refusal?: BindingError;
  /** It was refused, or warned of. */
  readonly said: boolean;
}

export interface Binder {
  marshal(object: object, options: object): string;
  unmarshal(xml: string, type: never, options: object): unknown;
  toJson(object: object, options: object): unknown;
  fromJson(json: unknown, type: never, options: object): unknown;
}

/** The diagnostics that tell the user of a loss. */
const LOSSES = /^(order-lost|unbound-content|lossy-|dropped-subclass|ambiguous-content)/;

export function attempt<T>(action: (options: { onWarning: (warning: BindingIssue) => void }) => T): Outcome<T> {
  const warnings: BindingIssue[] = [];
  try {
    const value = action({ onWarning: (warning) => warnings.push(warning) });
    return { value, said: warnings.length > 0 };
  } catch (error) {
    if (!(error instanceof BindingError)) throw error;
    return { refusal: error, said: true };
  }
}

function shown<T>({ value, refusal }: Outcome<T>, show: (value: T) => string = String): string {
  return refusal ? `refused: ${refusal.message}` : show(value as T);
}

export interface Compiled {
  readonly compilation: Compilation;
  readonly accepted: readonly Family[];
  /** The first error of each family that has one. */
  readonly refused: ReadonlyMap<Family, Diagnostic>;
}

export function diagnosticsOf({ diagnostics }: Compilation, { file }: Family): Diagnostic[] {
  return diagnostics.filter(({ place }) => place?.source.path.endsWith(`/${file}`));
}

/** Compiles many families at once, and again without those that have errors. */
export async function compileAll(
  project: TestProject,
  families: readonly Family[],
  settings: Settings,
): Promise<Compiled> {
  const refused = new Map<Family, Diagnostic>();
  for (;;) {
    const accepted = families.filter((family) => !refused.has(family));
    const compilation = await compileProject(project, {
      ...settings,
      converters: Object.keys(SHARED),
      classes: accepted.map(({ file }) => file),
    });
    const first = compilation.diagnostics.find(({ severity }) => severity === 'error');
    if (!first) return { compilation, accepted, refused };
    const before = refused.size;
    for (const family of accepted) {
      const error = diagnosticsOf(compilation, family).find(({ severity }) => severity === 'error');
      if (error) refused.set(family, error);
    }
    if (refused.size === before) throw new Error(`an error is about no family: ${first.message}`);
  }
}

/** Runs families through the product, and keeps count of what was checked and a report of what was wrong. */
export class Trial {
  readonly faults: string[] = [];
  readonly counts = {
    classes: 0,
    families: 0,
    compared: 0,
    bothRefused: 0,
    roundTrips: 0,
    copies: 0,
    json: 0,
    told: 0,
    input: 0,
    output: 0,
  };
  /** How often reading a document was refused, by the error's code. */
  readonly refusals = new Map<string, number>();
  readonly features = new Map<string, number>();

  /** Holds the decorators alone and the generated binding to each other, and both to losing nothing. */
  async withoutContract(project: TestProject, families: readonly Family[]): Promise<void> {
    const { compilation, accepted, refused } = await compileAll(project, families, {});
    const module = await loadModule(compilation, { cwd: project.dir });
    for (const [family, { code, message }] of refused) {
      const exports = module.import(family.file);
      const dice = new Dice(family.seed);
      // The compiler refuses a class if any object of it would fail.
      const fails = Array.from({ length: 60 }, () => family.instance(dice, exports)).some(
        (object) => attempt((options) => unmarshal(marshal(object, options), exports[family.root.name], options)).said,
      );
      if (fails) this.counts.bothRefused++;
      else this.#fault(family, 'only the compiler refuses', `${code}: ${message}`);
    }
    for (const family of accepted) {
      const run = this.#run(family, compilation, module.import(family.file));
      const binders = [{ marshal, unmarshal, toJson, fromJson }, module.exports.binding] as [Binder, Binder];
      for (let round = 0; round < 3; round++) this.#compare(run, binders);
    }
  }

  /** Reads, copies and writes valid documents of a contract that allows more than the classes were written for. */
  async withContract(project: TestProject, families: readonly Family[], settings: Settings): Promise<void> {
    const { compilation, accepted } = await compileAll(project, families, settings);
    const module = await loadModule(compilation, { cwd: project.dir });
    const roots = new Map([...compilation.contract.schema.elements.values()].map((one) => [one.name.localName, one]));
    for (const family of accepted) {
      const run = this.#run(family, compilation, module.import(family.file));
      const root = roots.get(family.root.name);
      for (let seed = 1; root && seed <= 4; seed++) {
        this.#roundTrip(run, module.exports.binding, sampleDocument(compilation.contract, root, { seed }), true);
      }
    }
  }

  /** A root with a `direction` goes that way as its twin without one does, and refuses the other. */
  async withDirection(project: TestProject, families: readonly Family[]): Promise<void> {
    const { compilation, accepted } = await compileAll(project, families, {});
    const module = await loadModule(compilation, { cwd: project.dir });
    for (const family of accepted) {
      const run = this.#run(family, compilation, module.import(family.file));
      const twin = new Family(family.seed);
      project.write({ [twin.file]: twin.source });
      const exports = module.import(twin.file);
      const xml = attempt((options) => marshal(twin.instance(new Dice(twin.seed), exports), options)).value;
      const wanted = xml && attempt((options) => unmarshal(xml, exports[twin.root.name], options)).value;
      if (!xml || !wanted) continue;
      const object = family.instance(run.dice, run.exports);
      for (const binder of [{ marshal, unmarshal }, module.exports.binding] as Binder[]) {
        const read = attempt((options) => binder.unmarshal(xml, run.root, options));
        const written = attempt((options) => binder.marshal(object, options));
        const isInput = family.direction === 'input';
        const isRight = isInput
          ? valuesOf(read.value).join() === valuesOf(wanted).join()
          : written.value !== undefined && this.#differences(run, xml, written.value, false).length === 0;
        if (isRight && (isInput ? written : read).refusal?.code === 'wrong-direction')
          this.counts[isInput ? 'input' : 'output']++;
        else
          this.#fault(
            family,
            `${family.direction} differs`,
            xml,
            shown(read, (value) => valuesOf(value).join()),
            shown(written),
          );
      }
    }
  }

  #run(family: Family, compilation: Compilation, exports: Untyped): Run {
    this.counts.families++;
    this.counts.classes += family.classCount;
    for (const feature of family.features) this.features.set(feature, (this.features.get(feature) ?? 0) + 1);
    const warned = diagnosticsOf(compilation, family).some(({ code }) => LOSSES.test(code));
    return {
      family,
      compilation,
      exports,
      warned,
      dice: new Dice(family.seed),
      root: exports[family.root.name] as never,
    };
  }

  #compare(run: Run, binders: readonly [Binder, Binder]): void {
    const { family, dice, exports, root } = run;
    const object = family.instance(dice, exports);
    const [plain, compiled] = binders.map((binder) =>
      attempt((options) => binder.marshal(object, options)),
    ) as Pair<string>;
    const isEqual =
      plain.value && compiled.value ? this.#differences(run, plain.value, compiled.value, false).length === 0 : false;
    if (!this.#agree(run, 'writing', [plain, compiled], isEqual, valuesOf(object).join('\n'), String)) return;
    const xml = plain.value as string;
    if (/<(\w+:)?t\d+[ />]/.test(xml)) this.#fault(family, 'a transient field is written', xml);

    for (const given of [xml, alter(xml, dice), alter(xml, dice), alter(xml, dice)]) {
      // Only the compiler sees that a bound discriminant has a literal type.
      if (!hasKinds(given)) continue;
      const read = binders.map((binder) =>
        attempt((options) => binder.unmarshal(given, root, options)),
      ) as Pair<unknown>;
      const show = (value: unknown): string => valuesOf(value).join('\n');
      if (!this.#agree(run, 'reading', read, shown(read[0], show) === shown(read[1], show), given, show)) {
        if (given === xml && read[0].refusal && !plain.said)
          this.#fault(family, 'cannot read what it wrote', xml, shown(read[0]));
        continue;
      }
      if (given === xml && !plain.said && !read[0].said) {
        const arrived = new Set(valuesOf(read[0].value));
        // A subclass that has no type, and adds no value, is rightly written as its base.
        const matters = family.features.has('subclass with no type') ? / = (?!object null)/ : / is | = (?!object null)/;
        const lost = valuesOf(object).filter((line) => !arrived.has(line) && matters.test(line));
        if (lost.length > 0) this.#fault(family, 'an object lost values', xml, ...lost);
      }
      this.#roundTrip({ ...run, warned: false }, binders[0], given, false);
      this.#roundTrip(run, binders[1], given, given === xml);
    }
  }

  /** Whether both gave a result, and the same. */
  #agree<T>(
    run: Run,
    what: string,
    pair: Pair<T>,
    isEqual: boolean,
    input: string,
    show: (value: T) => string,
  ): boolean {
    const [plain, compiled] = pair;
    if (plain.refusal && compiled.refusal) {
      this.counts.bothRefused++;
      return false;
    }
    this.counts.compared++;
    if (isEqual) return true;
    this.#fault(
      run.family,
      `${what} differs`,
      input,
      `decorators: ${shown(plain, show)}`,
      `compiled: ${shown(compiled, show)}`,
    );
    return false;
  }

  #roundTrip(run: Run, binder: Binder, xml: string, copies: boolean): void {
    const read = attempt((options) => binder.unmarshal(xml, run.root, options));
    const code = read.refusal?.code;
    if (code) this.refusals.set(code, (this.refusals.get(code) ?? 0) + 1);
    if (!read.said) this.#throughJson(run, binder, read.value as object);
    const ways = { unchanged: (object: object) => object, ...(copies && COPIES) };
    for (const [way, copy] of Object.entries(ways)) {
      // A getter's value is no part of a copy, so the program has lost it before xmlbind sees it.
      if (way !== 'unchanged' && run.family.features.has('accessor')) continue;
      const element = run.family.root.name;
      const written = read.said
        ? undefined
        : attempt((options) => binder.marshal(copy(read.value as object) as object, { ...options, element }));
      if (!written || written.said || run.warned) {
        this.counts.told++;
        continue;
      }
      this.counts[way === 'unchanged' ? 'roundTrips' : 'copies']++;
      const [before, after] = [xml, written.value as string].map(way === 'unchanged' ? String : withoutEmptyPaths);
      const found = this.#differences(run, before as string, after as string, true);
      if (found.length > 0) this.#fault(run.family, `silent loss (${way})`, xml, written.value as string, ...found);
    }
  }

  /** An object that has been JSON has the same values, and is written as the same XML. */
  #throughJson({ family, root }: Run, binder: Binder, object: object): void {
    const write = (value: unknown): string =>
      shown(attempt((options) => binder.marshal(value as object, { ...options, element: family.root.name })));
    let json = '';
    const copy = attempt((options) => {
      json = JSON.stringify(binder.toJson(object, options));
      return binder.fromJson(JSON.parse(json), root, options);
    });
    // An initial object that stays may have null for an array, which JSON, like XML, gives back as an empty one.
    const matters = (line: string): boolean => !family.features.has('initial value stays') || !line.endsWith(' null');
    const show = (value: unknown): string => [write(value), ...valuesOf(value).filter(matters)].join('\n');
    const [before, after] = [show(object), shown(copy, show)];
    // An initial value may be one that cannot be written, and `fromJson` validates.
    if (copy.refusal && write(object).startsWith('refused')) this.counts.bothRefused++;
    else if (before === after) this.counts.json++;
    else this.#fault(family, 'JSON changes an object', json, before, after);
  }

  #differences({ compilation, family }: Run, before: string, after: string, mayBeSupplied: boolean): string[] {
    const isSupplied = (path: string): boolean => family.supplied.has(path.replace(/^.*[/@]|\[\d+\]$/g, ''));
    return compareDocuments(compilation.contract, before, after)
      .filter(({ path }) => !(mayBeSupplied && isSupplied(path)))
      .map(({ path, message }) => `${path}: ${message}`);
  }

  #fault(family: Family, kind: string, ...details: string[]): void {
    this.faults.push([`${kind}, seed ${family.seed}`, ...details].join('\n'));
  }
}

type Pair<T> = [Outcome<T>, Outcome<T>];

interface Run {
  readonly family: Family;
  readonly compilation: Compilation;
  readonly exports: Untyped;
  readonly root: never;
  readonly dice: Dice;
  /** The compiler has said that something will be lost. */
  readonly warned: boolean;
}

/** Whether each `<kind>` that is there names a class. */
function hasKinds(xml: string): boolean {
  return !/<(\w+:)?kind\b(?![^>]*>F\d+C\d+<)/.test(xml);
}
