import type { Place } from '../../contract/source.js';
import type { Particle } from '../../contract/xsd/model.js';
import { competingParticles, describeAmbiguity } from '../../plan/rules/content.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { PARTICLES } from './particles.js';

/**
 * Warns where the content that classes imply leaves open which member an element is for.
 * @param published It is for a schema file, whose readers refuse any ambiguity.
 */
export function ambiguityOf(
  content: readonly Particle[],
  fieldNames: ReadonlyMap<Place | undefined, string>,
  published: boolean,
): Diagnostic | undefined {
  for (const [one, other] of competingParticles(content, PARTICLES)) {
    // A named element wins over a wildcard, and a flexible group's wildcard holds nothing.
    if (one.term.kind !== other.term.kind || !one.place || !other.place) continue;
    // The places of a skipped element are all alike, and a schema file has no objects.
    if (one.place === other.place && (one === other ? published : one.term === other.term)) continue;
    const [first, second] = [one, other].map(({ place }) => fieldNames.get(place) ?? 'a path') as [string, string];
    const element = one.term.kind === 'element' ? `<${one.term.name.localName}>` : undefined;
    const rival = first === second ? 'another of its branches' : second;
    return {
      severity: 'warning',
      code: 'ambiguous-content',
      ...describeAmbiguity(element, first, one === other ? undefined : rival),
      place: other.place,
      related: one.place === other.place ? [] : [{ place: one.place, label: 'the other one' }],
    };
  }
  return undefined;
}

/** The wildcards of a type that could take one of its named elements. A schema file must keep them apart. */
export function competingWildcards(content: readonly Particle[]): Set<Place | undefined> {
  const pairs = [...competingParticles(content, PARTICLES)].filter(([one, other]) => one.term.kind !== other.term.kind);
  return new Set(pairs.map(([, wildcard]) => wildcard.place));
}
