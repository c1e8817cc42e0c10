import type { PlacedTextPlan } from '../plan/plan.js';
import { isBlank } from '../xml/escape.js';
import type { NamespaceScope } from '../xml/scope.js';
import { type Group, type Leaf, leavesOf, type Particle, type ParticleSite } from './model/particles.js';
import type { Field } from './model/shape.js';
import type { SimpleContent } from './model/simple-content.js';
import type { ObjectBuilder } from './read/builder.js';
import type { Reader } from './read/reader.js';
import { readValue } from './read/value.js';
import { describeValue } from './values/describe.js';
import { ValueError } from './values/value-codec.js';
import type { PendingValues } from './write/pending-values.js';
import { asContent, elementContentOf, elementTextOf, planText } from './write/value.js';
import type { Writer } from './write/writer.js';

interface PlacedText {
  readonly plan: PlacedTextPlan;
  readonly content: SimpleContent;
  readonly field: Field | undefined;
}

/** Takes the text that came before a child element, or with no `next`, before the end tag. */
export type TextReading = (text: string, next?: Leaf) => void;

/** The texts of one element that each have a place among its children. */
export class PlacedTexts {
  readonly fields: readonly Field[];
  readonly texts: readonly PlacedText[];
  readonly #particles: readonly Particle[];
  /** For each leaf, the index of the particle that it is in. */
  readonly #indexes: ReadonlyMap<Leaf, number>;

  constructor(plans: readonly PlacedTextPlan[], { children }: Group, { model, shape, repeats, certain }: ParticleSite) {
    this.texts = plans.map((plan) => ({
      plan,
      content: model.simpleContent(plan.type, plan),
      field: shape.field(plan, { repeats, grouped: repeats, certain: certain && !plan.optional, label: 'the text' }),
    }));
    this.fields = this.texts.flatMap(({ field }) => field ?? []);
    this.#particles = children;
    this.#indexes = new Map(children.flatMap((child, index) => leavesOf(child).map((leaf) => [leaf, index] as const)));
  }

  reading(reader: Reader, builder: ObjectBuilder | undefined, scope: NamespaceScope): TextReading {
    let done = 0;
    return (run, next) => {
      const reached = (next && this.#indexes.get(next)) ?? Infinity;
      let rest = isBlank(run) ? '' : run;
      // Where the elements between two texts are absent, the first gets all of the run.
      for (let placed = this.texts[done]; placed && placed.plan.after <= reached; placed = this.texts[++done]) {
        const { plan, content, field } = placed;
        const text = rest || (plan.assumed ?? '');
        rest = '';
        if (text === '' && plan.optional) continue;
        const constraint = plan.fixed === undefined ? undefined : { text: plan.fixed, fixed: true };
        const value = readValue(reader, content, { text, scope, subject: field, constraint }, !!(field && builder));
        if (field) builder?.add(field, value);
      }
      if (rest !== '' && builder)
        reader.reportLoss('dropped-content', `no field holds the text ${describeValue(rest)}`);
    };
  }

  /** Each text as XML, with the number of particles that come before it. */
  written(writer: Writer, pending: PendingValues): { readonly after: number; readonly xml: string }[] {
    return this.texts.map((placed) => ({ after: placed.plan.after, xml: textOf(writer, placed, pending) }));
  }

  write(writer: Writer, pending: PendingValues, writeParticle: (particle: Particle) => string): string {
    let xml = '';
    let written = 0;
    const particlesUpTo = (end: number): string => {
      const particles = this.#particles.slice(written, end);
      written = end;
      return particles.map(writeParticle).join('');
    };
    for (const [index, placed] of this.texts.entries()) {
      const elements = particlesUpTo(placed.plan.after);
      const isAtOwnPlace = index === 0 || elements !== '';
      const text = textOf(writer, placed, pending);
      if (text !== '' && !isAtOwnPlace) {
        writer.warn(
          'merged-items',
          'no element comes before this text, so it will be read as part of the previous text',
          placed.field,
        );
      }
      xml += elements + text;
    }
    return xml + particlesUpTo(this.#particles.length);
  }
}

function textOf(writer: Writer, { plan, content, field }: PlacedText, pending: PendingValues): string {
  try {
    if (!field) return plan.fixed === undefined ? '' : asContent(planText(writer, content, plan.fixed));
    const value = pending.take(field);
    if (value === undefined) {
      if (plan.optional || pending.hasFailed(field)) return '';
      throw new ValueError('missing-value', 'the text is required, and the field is undefined');
    }
    const text = elementTextOf(writer, content, value, undefined);
    const { hasBareName } = writer;
    writer.hasBareName = false;
    if (hasBareName && writer.defaultNamespace !== '')
      throw new ValueError(
        'unwritable-value',
        `the name ${text} has no namespace, so it cannot be written inside a default namespace`,
      );
    if (text !== '' && isBlank(text))
      writer.warn('unwritable-value', 'a blank text will be read as indentation', field);
    return elementContentOf(text, plan);
  } catch (error) {
    return writer.failWith(error, field);
  }
}
