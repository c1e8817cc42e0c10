// How members make a content model where no contract gives one. The run time builds plans and the compiler builds
// schema components, so the rules see both through `ParticleKind`.

export interface ParticleView<P> {
  readonly min: number;
  readonly max: number;
  readonly kind: 'element' | 'any' | 'sequence' | 'choice' | 'all';
  /** For an element: equal where the names are. */
  readonly name?: string;
  readonly children: readonly P[];
  /** Each occurrence of the group is an object. */
  readonly makesObjects?: boolean;
  /** It groups the steps that pick among the elements of one name, and counts as a single member. */
  readonly isSelected?: boolean;
}

/** Reads and makes the particles of one representation. */
export interface ParticleKind<P> {
  view(particle: P): ParticleView<P>;
  group(kind: 'sequence' | 'choice', children: readonly P[]): P;
  withBounds(particle: P, min: number, max: number): P;
  withChildren(group: P, children: readonly P[]): P;
}

/** One occurrence of a repeating group. It is a choice if all its members are optional, so that each makes an item. */
export function occurrenceOf<P>(members: readonly P[], kind: ParticleKind<P>): P {
  if (members.some((member) => kind.view(member).min > 0)) return kind.group('sequence', members);
  const branches = members.map((member) => kind.withBounds(member, 1, kind.view(member).max));
  return kind.group('choice', branches);
}

/** Lets the elements that a class skips stand anywhere among the others. */
export function withSkipped<P>(particles: readonly P[], skipped: readonly P[], kind: ParticleKind<P>): readonly P[] {
  if (skipped.length === 0) return particles;
  const once = (particle: P): P => kind.withBounds(particle, 1, 1);
  const gap = kind.withBounds(kind.group('choice', skipped.map(once)), 0, Infinity);
  const followed = (particle: P): P[] => {
    const { min, max, kind: term, children, isSelected } = kind.view(particle);
    const inner = term === 'sequence' ? kind.withChildren(particle, children.flatMap(followed)) : particle;
    if (max === 1 || isSelected) return [inner, gap];
    return [kind.withBounds(kind.group('sequence', [once(inner), gap]), min, max)];
  };
  return [gap, ...particles.flatMap(followed)];
}

/** The first two places that nothing in a document tells apart. A named element wins over a wildcard. */
export function ambiguityIn<P>(content: readonly P[], kind: ParticleKind<P>): [P, P] | undefined {
  for (const [one, other] of competingParticles(content, kind)) {
    if (kind.view(one).kind === kind.view(other).kind) return [one, other];
  }
  return undefined;
}

/** @param other Undefined where the element could be for either of two objects of one repeating group. */
export function describeAmbiguity(
  element: string | undefined,
  one: string,
  other: string | undefined,
): { message: string; help: string } {
  const what = element ?? 'an element';
  if (other === undefined) {
    const message = `nothing shows whether ${what} in ${one} starts another object of its group, so objects may merge`;
    return { message, help: 'give each object an element, or start its class with a member that is required' };
  }
  const message = `nothing shows whether ${what} is for ${one} or for ${other}, so a value may move between them`;
  return { message, help: 'give each a name of its own, or make the first one required and single' };
}

/** A place that the next element may take, and the repeating group that it would start again, if any. */
interface Candidate<P> {
  readonly leaf: P;
  readonly loop?: P;
}

/**
 * Finds the pairs of particles that could both match the same element, as XML Schema's unique particle attribution
 * does. It computes the first set of the whole content and the follow set of each leaf, as in a Glushkov automaton.
 * Two leaves compete if one set has both, and they have the same name or one is a wildcard. A leaf is paired with
 * itself if its element could either continue the current object of a repeating group or start the next.
 */
export function* competingParticles<P>(content: readonly P[], kind: ParticleKind<P>): Iterable<[P, P]> {
  const { view } = kind;
  const isEmptiable = (particle: P): boolean => {
    const { min, kind: term, children } = view(particle);
    if (min === 0 || children.length === 0) return min === 0;
    return term === 'choice' ? children.some(isEmptiable) : children.every(isEmptiable);
  };
  const firstOfRun = (run: readonly P[], after: readonly Candidate<P>[]): Candidate<P>[] => {
    const required = run.findIndex((particle) => !isEmptiable(particle));
    return required < 0 ? [...run.flatMap(firstOf), ...after] : run.slice(0, required + 1).flatMap(firstOf);
  };
  const firstOf = (particle: P): Candidate<P>[] => {
    const { kind: term, children } = view(particle);
    if (term === 'element' || term === 'any') return [{ leaf: particle }];
    return term === 'sequence' ? firstOfRun(children, []) : children.flatMap(firstOf);
  };
  function* visit(particle: P, after: readonly Candidate<P>[]): Iterable<[P, P]> {
    const { max, kind: term, children } = view(particle);
    const again = max > 1 ? firstOf(particle).map(({ leaf }) => ({ leaf, loop: particle })) : [];
    const next = [...again, ...after];
    if (children.length === 0) yield* competingAmong(next, kind);
    for (const [index, child] of children.entries()) {
      yield* visit(child, term === 'sequence' ? firstOfRun(children.slice(index + 1), next) : next);
    }
  }
  const whole = kind.group('sequence', content);
  yield* competingAmong(firstOf(whole), kind);
  yield* visit(whole, []);
}

function* competingAmong<P>(candidates: readonly Candidate<P>[], { view }: ParticleKind<P>): Iterable<[P, P]> {
  const byName = new Map<string | undefined, Candidate<P>>();
  const startsObject = ({ loop }: Candidate<P>): boolean => loop !== undefined && view(loop).makesObjects === true;
  for (const candidate of candidates) {
    const { name } = view(candidate.leaf);
    const namesake = byName.get(name);
    if (!namesake) byName.set(name, candidate);
    else if (namesake.leaf !== candidate.leaf || startsObject(namesake) || startsObject(candidate)) {
      yield [namesake.leaf, candidate.leaf];
    }
  }
  const wildcard = byName.get(undefined);
  for (const [name, { leaf }] of byName) if (wildcard && name !== undefined) yield [leaf, wildcard.leaf];
}
