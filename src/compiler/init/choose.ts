import { listOf } from '../../codec/errors.js';
import type { ComplexType, SchemaType } from '../../contract/xsd/model.js';
import { type ClassInfo, classesOf } from '../classes/model.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { unknown } from './decisions.js';
import { type FieldMatcher, heldType, isDecisive } from './match-fields.js';
import { classLikeness, LIKENESS } from './name-likeness.js';
import type { Targets } from './targets.js';

/** The evidence that a class means a type. */
export interface TypeCandidate {
  readonly type: ComplexType;
  /** Compared from the first to the last. */
  readonly rank: readonly number[];
}

const DEEPEST_CLASS = 3;
/** A class that fits more types than this equally well has only what all have, such as an id. */
const MOST_CHOICES = 3;

/** Weighs the types that a class may mean. */
export class TypeChooser {
  readonly #matcher: FieldMatcher;
  readonly #targets: Targets;

  constructor(matcher: FieldMatcher, targets: Targets) {
    this.#matcher = matcher;
    this.#targets = targets;
  }

  /** The best of the convincing types. There are several where nothing tells them apart. */
  best(info: ClassInfo, types: readonly ComplexType[]): TypeCandidate[] {
    const candidates = types.flatMap((type) => this.#weigh(info, type) ?? []).sort((a, b) => compareRanks(b, a));
    const best = candidates.filter((one) => compareRanks(one, candidates[0] as TypeCandidate) === 0);
    // A derived type has all that its base has, which is no evidence for it.
    return best.filter(
      ({ type }) =>
        !best.some(
          (other) =>
            other.type !== type && ancestorsOf(type).includes(other.type) && this.#targets.isNested(other.type),
        ),
    );
  }

  /** The best of all the contract's types. One that has the class's own name ends the search. */
  bestOfAll(info: ClassInfo): TypeCandidate[] {
    const namesakes = this.#targets.namedLike(info).filter((type) => this.likeness(info, type) === LIKENESS.respelled);
    const best = this.best(info, namesakes);
    return best.length > 0 ? best : this.best(info, this.#targets.near(info, this.#matcher.fieldsOf(info)));
  }

  /** The types that a good part of a class's fields fit. They are suggested when no type is convincing. */
  nearest(info: ClassInfo, isFree: (type: ComplexType) => boolean): ComplexType[] {
    const fields = this.#matcher.fieldsOf(info);
    const types = this.#targets.near(info, fields).filter((type) => isFree(type) && this.#targets.isReached(type));
    const fittest = this.#fittest(info, types);
    return (fittest.length > MOST_CHOICES ? [] : fittest).filter(
      (type) => this.#fitting(info, type, DEEPEST_CLASS) >= Math.max(fields.length / 3, 2),
    );
  }

  /** The type that the user means by a name. Throws where that is none, or several. */
  stated(info: ClassInfo, name: string): ComplexType {
    const levels = this.#targets.called(name);
    const fittest = this.#fittest(info, levels.flat());
    const tied = levels.map((level) => level.filter((type) => fittest.includes(type))).find(({ length }) => length > 0);
    const closer = tied && tied.length > 1 ? tied.filter((type) => this.likeness(info, type) > LIKENESS.none) : [];
    const [only, other] = closer.length > 0 ? closer : (tied ?? []);
    if (!only) {
      const message = `the contract has no complex type, element or operation ${name} that a class can be bound to`;
      throw unknown(message, name, this.#targets.names, '`xmlbind describe` lists the operations');
    }
    if (!other) return only;
    const choices = (tied ?? []).map((type) => this.#targets.choiceFor(type));
    throw new CompilerError(`${info.name}=${name} may mean ${listOf(choices, 'or')}`, {
      help: `name one, as in --match '${info.name}=${choices[0]}'`,
    });
  }

  #fittest(info: ClassInfo, types: readonly ComplexType[]): ComplexType[] {
    const counts = types.map((type) => this.#fitting(info, type, DEEPEST_CLASS));
    const most = Math.max(...counts);
    return types.filter((_, index) => counts[index] === most);
  }

  likeness(info: ClassInfo, type: SchemaType): number {
    return Math.max(LIKENESS.none, ...this.#targets.namesOf(type).map((name) => classLikeness(info.name, name)));
  }

  #weigh(info: ClassInfo, type: ComplexType): TypeCandidate | undefined {
    const fields = this.#matcher.fieldsOf(info);
    const likeness = this.likeness(info, type);
    if (likeness <= LIKENESS.qualified && this.#matcher.byName(info, type).matches.length === 0) return undefined;
    const { matches, ties, free } = this.#matcher.match(info, type);
    const direct = matches.filter(({ slot, fits }) => fits && slot.path.length === 0);
    const found = matches.length + ties.length;
    const [base] = info.bases.filter(({ kind }) => kind === 'class');
    const addsNothing = base && direct.every(({ property }) => base.properties.has(property.name));
    const isHalf = found * 2 >= fields.filter(({ settable }) => settable).length;
    const isConvincing =
      likeness > LIKENESS.qualified
        ? isHalf || (found > 0 && !free.some(({ required }) => required))
        : (likeness === LIKENESS.qualified && isHalf && direct.length >= 2) ||
          (!addsNothing && direct.length * 2 >= found && direct.length + ties.length > 0 && isDecisive(found, fields));
    if (!isConvincing) return undefined;
    const rank = [
      likeness === LIKENESS.respelled,
      direct.length,
      likeness,
      this.#targets.isReached(type),
      this.#fitting(info, type, DEEPEST_CLASS),
      !free.some(({ required }) => required),
      free.length === 0,
    ];
    return { type, rank: rank.map(Number) };
  }

  /** How many fields fit, those of the classes that it holds included. */
  #fitting(info: ClassInfo, type: SchemaType, depth: number): number {
    const matches = this.#matcher.byName(info, type).matches.filter(({ fits }) => fits);
    const inner = (depth > 0 ? matches : []).flatMap(({ property, slot }) =>
      classesOf(property.type).map((held) => this.#fitting(held, heldType(property.type, slot), depth - 1)),
    );
    return inner.reduce((sum, count) => sum + count, matches.length);
  }
}

export function compareRanks(a: TypeCandidate, b: TypeCandidate): number {
  return a.rank.map((value, index) => value - (b.rank[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

/** Nearest first. */
export function ancestorsOf({ base }: ComplexType): ComplexType[] {
  return base?.kind === 'complex' ? [base, ...ancestorsOf(base)] : [];
}
