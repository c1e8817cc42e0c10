import { sameTests } from '../../plan/rules/selectors.js';
import { type ElementParticle, fieldsOf, type Group, type Particle } from '../model/particles.js';
import { refuseOverlap, selectorOf } from '../write/selected.js';
import type { Writer } from '../write/writer.js';
import { type Container, isLayout, marginOf, type Part, placeOf } from './parts.js';

interface Written {
  readonly particle: Particle | undefined;
  readonly margin: string;
  readonly xml: string;
  /** The part in whose place it stands. */
  readonly part?: Part;
}

/** The content of one element or occurrence while it is written. */
export class ContentBuffer {
  readonly container: Container;
  readonly written: Written[] = [];
  readonly #children: readonly Particle[];
  readonly #counts = new Map<Particle | undefined, number>();
  readonly #lost = new Set<Particle | undefined>();

  constructor(container: Container, group: Group | undefined) {
    this.container = container;
    this.#children = group?.children ?? [];
    for (const part of container.parts) this.#count(placeOf(part), 1);
  }

  get xml(): string {
    return this.written.map(({ xml }) => xml).join('');
  }

  count(particle: Particle | undefined): number {
    return this.#counts.get(particle) ?? 0;
  }

  has(particle: Particle): boolean {
    return this.written.some((one) => one.particle === particle);
  }

  had(particle: Particle): boolean {
    return this.#counts.has(particle);
  }

  hasLost(particle: Particle): boolean {
    return this.#lost.has(particle);
  }

  /** Appends the XML that replaces the next part. With no pieces, the part is removed. */
  replace(part: Part, pieces: readonly string[]): void {
    const [particle, margin] = [placeOf(part), marginOf(part)];
    for (const xml of pieces) this.written.push({ particle, margin, xml, part });
    this.#count(particle, pieces.length - 1);
    if (pieces.length === 0) this.#lost.add(particle);
  }

  /** Adds something where the content model has it, with the margin of its neighbour if there is one. */
  add(particle: Particle, usualMargin: string, write: (margin: string) => string): void {
    const { container, written } = this;
    // Among elements of one name it comes last, so that no other changes its position.
    const isLast = container.kind === 'group' && container.selected !== undefined;
    const earlier = this.#children.slice(0, this.#children.indexOf(particle) + 1);
    const before = written.findLastIndex((one) => one.particle && (isLast || earlier.includes(one.particle)));
    const neighbour = before < 0 ? written.findIndex((one) => one.particle) : before;
    const margin = written[neighbour]?.margin ?? usualMargin;
    const xml = write(margin);
    if (xml !== '') written.splice(before < 0 ? Math.max(neighbour, 0) : before + 1, 0, { particle, margin, xml });
  }

  /** Puts each text that has a place among the children there, in place of the one that was read. */
  placeTexts(texts: readonly { readonly after: number; readonly xml: string }[]): void {
    const { written } = this;
    for (const { after, xml } of texts) {
      const next = written.findIndex(({ particle }) => particle && this.#children.includes(particle, after));
      const end = next < 0 ? written.length : next;
      const start = written.slice(0, end).findLastIndex(({ particle }) => particle) + 1;
      const read = written.findIndex(
        ({ part }, index) => index >= start && index < end && part?.kind === 'text' && !isLayout(part),
      );
      written.splice(read < 0 ? end : read, read < 0 ? 0 : 1, { particle: undefined, margin: '', xml });
    }
  }

  #count(particle: Particle | undefined, change: number): void {
    this.#counts.set(particle, this.count(particle) + change);
  }
}

/** Refuses a run of elements of one name that its positions and tests would pick differently when it is read. */
export function checkSelected(writer: Writer, { container, written }: ContentBuffer): void {
  const selections = (container.particle as Group).children as readonly ElementParticle[];
  const picksOf = ({ part, particle }: Written): readonly Particle[] =>
    (part?.kind === 'element' && part.picks) || (particle ? [particle] : []);
  refuseOverlap(
    writer,
    selections.filter((selection) => written.some((one) => picksOf(one).includes(selection))),
  );
  for (const selection of selections) {
    const { position, where } = selection.plan;
    if (position === undefined) continue;
    const passes = ({ part, particle }: Written): boolean => {
      if (!where) return particle !== undefined;
      if (part) return part.kind === 'element' && part.passes?.includes(selection) === true;
      return sameTests(selectorOf(particle as ElementParticle), selectorOf(selection));
    };
    const own = written.find(({ particle }) => particle === selection);
    if (written.filter(passes)[position - 1] === own) continue;
    const reason = own
      ? `${selection.label} has a value and one before it has none, so it would be read as that one`
      : `${selection.label} has no value, so the next one would be read in its place`;
    writer.fail('missing-value', reason, fieldsOf(selection)[0]);
    return;
  }
}
