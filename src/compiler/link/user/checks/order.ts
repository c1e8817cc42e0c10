import type { ComplexTypePlan, ParticlePlan } from '../../../../plan/plan.js';
import { childrenOf, type Draft, inlineBody, occurrences } from '../../draft.js';
import type { Finding } from '../../findings.js';
import { areExclusive } from '../../layout.js';
import type { CheckContext } from '../context.js';
import { plansOf } from '../field-requirements.js';
import type { LinkedField } from '../object.js';
import { inTermsOf } from '../wording.js';
import type { LinkedObject } from './index.js';

interface Loss extends Pick<Finding, 'message' | 'declared' | 'when' | 'bothWays'> {
  /** Any of them can accept it. The first is blamed. */
  readonly fields: readonly [LinkedField, ...LinkedField[]];
  readonly remedy: string;
}

/**
 * Warns where fields keep the values of the XML, and not how those were ordered or grouped. That happens in four ways:
 * - one field holds all the text of an element that also has bound children;
 * - separate fields bind the inside of something that repeats;
 * - one array binds several places of the same name;
 * - two fields bind places of the same name with nothing required between them.
 */
export function checkOrder(object: LinkedObject, context: CheckContext): void {
  const { report, inferred } = context;
  // Classes that imply their contract have said how their values are arranged.
  const arranged = inferred
    ? []
    : [...object.fields.flatMap(lossAcrossPlaces), ...lossesToNamesakes(object.body, object)];
  for (const { fields, remedy, ...loss } of [...lossesIn(object.body, object, context), ...arranged]) {
    if (fields.some(({ field }) => field.accept.includes('order-lost'))) continue;
    // What matters only to writing back what was read is no loss with `keep`.
    const ifKept = loss.bothWays ? () => undefined : undefined;
    const assumption = { ...context.assumption('that does not matter', fields[0].field), isUnenforced: true };
    report({
      ...loss,
      ifKept,
      severity: 'warning',
      code: 'order-lost',
      place: fields[0].field.place,
      help: remedy,
      assumption,
    });
  }
}

function* lossesIn(body: Draft<ComplexTypePlan>, object: LinkedObject, context: CheckContext): Iterable<Loss> {
  const text = object.fields.find(({ uses }) => uses.some(({ plan }) => plan === body.text));
  const [beside] = text ? fieldsIn({ content: body.content }, object) : [];
  if (text && beside) {
    yield {
      fields: [text, beside],
      message: `${text.label} holds all the text at once, and so loses its position relative to ${beside.uses[0].label}`,
      declared: text.uses[0].declared,
      remedy: inTermsOf(context.mapping, 'hold both in one array, with @XmlMixed', 'hold the element as an XmlNode'),
    };
  }
  for (const particle of body.content ?? []) {
    if (particle.field !== undefined) continue;
    const inside = inlineBody(particle) ?? { content: childrenOf(particle) };
    const loss = (particle.max ?? 1) > 1 && !context.inferred && lossInRepetition(particle, inside, object, context);
    // A class that is only written has no arrangement to lose.
    if (loss) yield { ...loss, when: 'received' };
    else yield* lossesIn(inside, object, context);
  }
}

/** The fields that have a place in a part of the body. */
function fieldsIn(part: Draft<ComplexTypePlan>, { fields }: LinkedObject): LinkedField[] {
  return fields.filter((linked) => occurrences(part, plansOf([linked])).max > 0);
}

function lossInRepetition(
  particle: Draft<ParticlePlan>,
  inside: Draft<ComplexTypePlan>,
  object: LinkedObject,
  { mapping }: CheckContext,
): Loss | undefined {
  const [first, ...others] = fieldsIn(inside, object);
  if (!first) return undefined;
  const fields = [first, ...others] as const;
  const [second] = others;
  const declared = object.places.get(particle);
  if (!('element' in particle)) {
    if (!second) return undefined;
    const message = `${first.field.name} and ${second.field.name} are in a group that repeats, and separate fields lose how they alternate`;
    const how = inTermsOf(mapping, 'of a union with @XmlElements or of objects with @XmlGroup', 'with <collection>');
    return { fields, message, declared, remedy: `bind one array to the whole group, ${how}` };
  }
  const counts = fields.map((linked) => occurrences(inside, plansOf([linked])));
  // Where each element has one value for each array, the arrays' positions tell what stood together.
  if (counts.every(({ min, max }) => max === 1 && (min === 1 || !second))) return undefined;
  const array = fields.find(({ uses }) => uses[0].many);
  if (!array) return undefined;
  // A second element would bring a second value for a field that holds one, and is refused.
  if (fields.some((linked, index) => counts[index]?.min && refusesSecond(linked))) return undefined;
  const xml = `<${particle.element.replace(/.*:/, '')}>`;
  const remedy = `bind an array of objects to ${xml}`;
  if (!second) {
    const message = `${xml} repeats, and ${first.label} loses which ${xml} each value was in`;
    return { fields, message, declared, remedy, bothWays: true };
  }
  const message = `${xml} repeats, and ${first.field.name} and ${(array === first ? second : array).field.name} lose which of their values were in one ${xml}`;
  return { fields, message, declared, remedy };
}

function refusesSecond({ uses: [{ many, member }], isRead }: LinkedField): boolean {
  return !many && isRead && !(member.kind === 'element' && member.lastCounts);
}

/** One array for several places of one name fills the first of them before the next. */
function lossAcrossPlaces(linked: LinkedField): Loss[] {
  const { uses, label } = linked;
  const later = uses.find((use, index) =>
    uses.slice(0, index).some((earlier) => {
      const { min = 1, max = 1 } = earlier.plan as Draft<ParticlePlan>;
      const isRival = earlier.branches && use.branches && !areExclusive(earlier.branches, use.branches);
      return use.many && earlier.label === use.label && min < max && isRival;
    }),
  );
  if (!later) return [];
  const message = `${later.label} has more than one place, and ${label} loses which of them each value was in`;
  return [
    { fields: [linked], message, declared: later.declared, remedy: 'bind a field to each place', bothWays: true },
  ];
}

/** Where nothing required parts two places of one name, a value for the second is read into the first while it has room. */
function* lossesToNamesakes(body: Draft<ComplexTypePlan>, object: LinkedObject): Iterable<Loss> {
  const holderOf = (place: object): LinkedField | undefined =>
    object.fields.find(({ uses }) => uses.some(({ plan }) => plan === place));
  const open = new Map<string, Draft<ParticlePlan>>();
  for (const particle of body.content ?? []) {
    const { min = 1, max = 1 } = particle;
    const rival = 'element' in particle && open.get(particle.element);
    const [first, second] = rival && min === 0 ? [holderOf(rival), holderOf(particle)] : [];
    if (first && second && first !== second) {
      const [{ label, declared }] = second.uses;
      const message = `nothing shows whether ${label} is for ${first.field.name} or for ${second.field.name}, so a value may move between them`;
      yield { fields: [second, first], message, declared, remedy: `bind one array to ${label}` };
    }
    if (min > 0) open.clear();
    if ('element' in particle && min < max) open.set(particle.element, particle);
    // Positions and tests tell namesakes apart.
    const inside =
      inlineBody(particle) ?? ('sequence' in particle && !particle.selects && { content: particle.sequence });
    if (inside) yield* lossesToNamesakes(inside, object);
    else for (const branch of childrenOf(particle)) yield* lossesToNamesakes({ content: [branch] }, object);
  }
}
