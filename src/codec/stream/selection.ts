import type { Class } from '../../plan/plan.js';
import { parseClark } from '../../xml/names.js';
import { usageError } from '../errors.js';
import type { Body } from '../model/complex-type.js';
import { type ElementParticle, Group, type Particle } from '../model/particles.js';

/**
 * The items to stream: the elements of a class, those of a name, which is local or `{namespace}localName`, or the
 * items of the array field that has that name. A list takes those of each.
 */
export type ItemSelector<T> = Class<T> | string | readonly (Class<T> | string)[];

export interface ItemSelection {
  readonly particles: ReadonlySet<Particle>;
  /** The particles that are all there is to an occurrence of a group, so that the group's object would be empty. */
  readonly wholeOccurrences: ReadonlySet<Particle>;
}

/** Where a particle stands among the groups that make objects. */
interface GroupNesting {
  /** It is all there is to an occurrence of the nearest such group. */
  readonly isWhole: boolean;
  /** That group repeats. */
  readonly repeats: boolean;
}

type ParticleTest = (particle: Particle) => boolean;

/** The repeated elements and groups below `roots` that a selector means. */
export function selectItems(roots: readonly ElementParticle[], selector: ItemSelector<unknown>): ItemSelection {
  const searches = [selector].flat().map((one) => searchFor(roots, one));
  return {
    particles: new Set(searches.flatMap(({ particles }) => [...particles])),
    wholeOccurrences: new Set(searches.flatMap(({ wholeOccurrences }) => [...wholeOccurrences])),
  };
}

function searchFor(roots: readonly ElementParticle[], selector: Class<unknown> | string): Search {
  const tests = typeof selector === 'string' ? [named(selector), inField(selector)] : [holding(selector as Class)];
  const searches = tests.map((test) => new Search(roots, test));
  const found = searches.find(({ particles }) => particles.size > 0);
  const where = roots.map(({ label }) => label).join(' or ') || 'the message';
  if (found?.keeps && [...found.particles].some((particle) => particle instanceof Group))
    throw usageError(`with \`keep\`, the occurrences of a group in ${where} cannot be streamed; select their elements`);
  if (found) return found;
  const what = typeof selector === 'string' ? `is named ${selector}` : `holds a ${selector.name}`;
  const field = searches[0]?.around?.field?.name;
  if (field === undefined) throw usageError(`no repeated element in ${where} ${what}`);
  throw usageError(
    `the element that ${what} repeats only together with others; select '${field}' to stream those groups`,
  );
}

class Search implements ItemSelection {
  readonly particles = new Set<Particle>();
  readonly wholeOccurrences = new Set<Particle>();
  /** A repeating group that has a meant element beside others. */
  around: Group | undefined;
  keeps = false;
  readonly #isMeant: ParticleTest;
  readonly #bodies = new Set<Body>();

  constructor(roots: readonly ElementParticle[], isMeant: ParticleTest) {
    this.#isMeant = isMeant;
    for (const root of roots) this.#enter(root);
    for (const { content } of this.#bodies) this.#visit(content, { isWhole: false, repeats: false });
  }

  #enter({ type, subtypes }: ElementParticle): void {
    if (type.kind !== 'complex') return;
    this.keeps ||= type.plan.keep === true;
    for (const { body } of [type, ...subtypes]) this.#bodies.add(body);
  }

  #visit(particle: Particle, place: GroupNesting): void {
    const { field } = particle;
    if (field && (field.repeats || (place.isWhole && place.repeats)) && this.#isMeant(particle)) {
      this.particles.add(particle);
      if (place.isWhole) this.wholeOccurrences.add(particle);
    } else if (particle instanceof Group) {
      const outer = field ? { isWhole: true, repeats: field.repeats } : place;
      const isWhole = outer.isWhole && (particle.kind === 'choice' || particle.children.length === 1);
      for (const child of particle.children) this.#visit(child, { ...outer, isWhole });
      if (field?.repeats && particle.leaves.some(this.#isMeant)) this.around ??= particle;
    } else if (particle.kind === 'element') this.#enter(particle);
  }
}

function named(selector: string): ParticleTest {
  const { namespace, localName } = parseClark(selector);
  return (particle) =>
    particle.kind === 'element' &&
    particle.name.localName === localName &&
    (!selector.startsWith('{') || particle.name.namespace === namespace);
}

/** The field of a substitution group is named after its head, which may be abstract and so be no element. */
function inField(selector: string): ParticleTest {
  const wanted = parseClark(selector).localName.toLowerCase();
  return ({ field }) => field?.name.toLowerCase() === wanted;
}

function holding(wanted: Class): ParticleTest {
  return (particle) => {
    if (particle.kind === 'any') return false;
    const own = particle.kind === 'element' ? classOf(particle) : particle.shape?.plan.class?.();
    return (
      own !== undefined && (own === wanted || Object.prototype.isPrototypeOf.call(wanted.prototype, own.prototype))
    );
  };
}

function classOf({ type }: ElementParticle): Class | undefined {
  return type.kind === 'complex' ? type.class : undefined;
}
