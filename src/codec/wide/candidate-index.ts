import { clark } from '../../xml/names.js';
import type { ComplexType } from '../model/complex-type.js';
import type { Origin } from '../model/origins.js';
import type { Leaf } from '../model/particles.js';
import type { Properties } from '../properties.js';
import { type Candidate, holdsObjects, Rank, type Ranking, rank } from '../write/ranking.js';
import { isData, isPlain } from '../write/unbound-keys.js';
import { NOWHERE, pick, positionsBy } from './positions.js';

type TypesOf = (leaf: Leaf) => Iterable<ComplexType>;

/** An element with one of its types, or with none if it holds no objects. */
interface TypedLeaf {
  readonly leaf: Leaf;
  readonly type?: ComplexType;
}

/** Bounds the candidates that are kept for copies. */
const MOST_REMEMBERED = 50_000;

/** Ranks a value among many elements or types as `rank` does, without weighing those that cannot win. */
export class CandidateIndex {
  readonly #leaves: readonly Leaf[];
  readonly #typesOf: TypesOf;
  readonly #options: readonly TypedLeaf[];
  /** By the prototype of the type's class, and by the element's local name. */
  readonly #positions: ReadonlyMap<unknown, readonly number[]>;
  /** Some element holds no objects, and so judges a value by more than its keys. */
  readonly #looksInside: boolean;
  /** The keys whose values, and not just whose presence, tell types apart. */
  readonly #discriminatingKeys: readonly string[];
  readonly #copies = new Map<string, readonly Candidate[]>();
  #remembered = 0;

  constructor(leaves: readonly Leaf[], typesOf: TypesOf) {
    this.#leaves = leaves;
    this.#typesOf = typesOf;
    const options = leaves.flatMap((leaf): TypedLeaf[] =>
      holdsObjects(leaf) ? [...typesOf(leaf)].map((type) => ({ leaf, type })) : [{ leaf }],
    );
    this.#options = options;
    this.#positions = positionsBy(options, ({ leaf, type }) => {
      const isDeclared = leaf.kind === 'element' && (!type || type === leaf.type);
      return [type?.class?.prototype, isDeclared && leaf.name.localName];
    });
    this.#looksInside = options.some(({ leaf, type }) => !type && mayTakeObject(leaf));
    const telling = options.flatMap(({ type }) => Object.keys({ ...type?.plan.literals, ...type?.plan.discriminants }));
    this.#discriminatingKeys = [...new Set(telling)];
  }

  rank(value: unknown, origin: Origin | undefined): Ranking {
    let whole: Ranking | undefined;
    const rankAll = (): Ranking => {
      whole ??= rank(this.#leaves, value, origin, this.#typesOf);
      return whole;
    };
    const tied = this.#tied(value, origin, rankAll);
    if (!tied) return rankAll();
    return {
      tied,
      get possible() {
        return rankAll().possible;
      },
    };
  }

  /** The best candidates, if there is a quick way to them. */
  #tied(value: unknown, origin: Origin | undefined, rankAll: () => Ranking): readonly Candidate[] | undefined {
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    if (isObject && isPlain(value))
      return this.#looksInside ? undefined : this.#tiedForCopy(value as Properties, origin, rankAll);
    // Only the element that a value was read from, and the classes of an instance, can have the highest rank.
    const positions = [...(this.#positions.get(origin?.element?.localName ?? '') ?? NOWHERE)];
    for (let owner = isObject && Object.getPrototypeOf(value); owner; owner = Object.getPrototypeOf(owner))
      for (const position of this.#positions.get(owner) ?? NOWHERE) positions.push(position);
    const options = pick(this.#options, positions);
    const leaves = [...new Set(options.map(({ leaf }) => leaf))];
    const typesOf: TypesOf = (leaf) => options.flatMap((one) => (one.leaf === leaf && one.type) || []);
    const { tied } = rank(leaves, value, origin, typesOf);
    return tied[0]?.rank === Rank.instance ? tied : undefined;
  }

  /** Copies with the same keys rank alike. */
  #tiedForCopy(value: Properties, origin: Origin | undefined, rankAll: () => Ranking): readonly Candidate[] {
    const key = JSON.stringify([
      Object.getOwnPropertyNames(value).map((name) => [name, value[name] !== undefined, isData(value[name])]),
      this.#discriminatingKeys.map((name) =>
        typeof value[name] === 'object' ? null : `${typeof value[name]} ${String(value[name])}`,
      ),
      [origin?.element, origin?.type].map((name) => name && clark(name)),
      origin?.selector,
    ]);
    let tied = this.#copies.get(key);
    if (!tied) {
      tied = rankAll().tied;
      this.#remembered += tied.length + 1;
      if (this.#remembered > MOST_REMEMBERED) {
        this.#copies.clear();
        this.#remembered = 0;
      }
      this.#copies.set(key, tied);
    }
    return tied;
  }
}

/** A simple value is a plain object only where it is a QName, or comes from a converter. */
function mayTakeObject(leaf: Leaf): boolean {
  if (leaf.kind === 'any' || leaf.type.kind !== 'simple' || leaf.plan.converter) return true;
  return leaf.type.codec.accepts({ namespace: '', localName: 'a' });
}
