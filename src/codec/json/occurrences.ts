import { listOf } from '../errors.js';
import { fieldsOf, firstLabels, Group, type Particle } from '../model/particles.js';
import type { Field, Shape } from '../model/shape.js';
import type { Reader } from '../read/reader.js';

/** How many values the JSON has for a field. Undefined where that does not show what the XML would have. */
export type Count = (field: Field) => number | undefined;

/**
 * Holds the fields of one object to the counts and the choices of its content model. The writer cannot do that here:
 * it refuses every object whose class binds only a part of a reply. So this reports just what the fields prove.
 */
export class OccurrenceCheck {
  readonly #reader: Reader;
  readonly #shape: Shape;
  readonly #count: Count;
  readonly #counted: readonly Field[];

  /** @param counted No other field has a count above zero. */
  constructor(reader: Reader, shape: Shape, count: Count, counted: readonly Field[]) {
    this.#counted = counted;
    this.#reader = reader;
    this.#shape = shape;
    this.#count = count;
  }

  /** Checks a group that is known to be there. */
  occurrence(group: Group): void {
    const children = group.wide?.childrenWith(this.#counted) ?? group.children;
    if (group.kind !== 'choice') {
      for (const child of children) this.#particle(child, child.min > 0);
      return;
    }
    const given = children.filter((branch) => this.#given(branch).length > 0);
    const [first, second] = given;
    if (second && !group.splits) {
      const names = given.map((branch) => this.#given(branch)[0]?.name ?? '');
      const reason = `only one of ${listOf(names, 'and')} may have a value`;
      this.#reader.reportInvalid('conflicting-branches', reason, this.#shape);
    } else if (first) this.#particle(first, true);
    else if (group.children.every(({ field, needed }) => field && needed > 0 && this.#count(field) === 0)) {
      const names = group.children.map(({ field }) => field?.name ?? '');
      if (names.length > 0)
        this.#reader.reportInvalid('missing-content', `${listOf(names, 'or')} is missing`, this.#shape);
    }
  }

  #particle(particle: Particle, isRequired: boolean): void {
    if (particle.field) {
      this.#values(particle, particle.field, isRequired);
      return;
    }
    const inline = particle.kind === 'element' ? particle.inline?.body : undefined;
    const group = particle instanceof Group ? particle : inline?.content;
    if (!group || particle.max > 1 || inline?.items) return;
    const mayBeNil = particle.kind === 'element' && particle.nillable;
    if ((isRequired && !mayBeNil) || this.#given(particle).length > 0) this.occurrence(group);
  }

  #values(particle: Particle, field: Field, isRequired: boolean): void {
    const count = this.#count(field);
    if (count === undefined || (count === 0 && !isRequired)) return;
    const { needed, max } = particle;
    const label = firstLabels(particle);
    if (field.repeats && (count < needed || count > max)) {
      const bound = count > max ? `at most ${max}` : `at least ${needed}`;
      this.#reader.reportInvalid(
        'wrong-count',
        `the schema needs ${bound} of ${label}, and the field has ${count}`,
        field,
      );
    } else if (count === 0 && needed > 0 && !(particle.kind === 'element' && particle.constraint?.fixed))
      this.#reader.reportInvalid('missing-content', `${label} is missing`, field);
  }

  #given(particle: Particle): Field[] {
    const likely = particle instanceof Group && !particle.field ? particle.wide?.bound(this.#counted) : undefined;
    return (likely ?? fieldsOf(particle)).filter((field) => this.#count(field));
  }
}
