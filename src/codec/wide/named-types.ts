import { groupBy } from '../group-by.js';
import { memoize } from '../memoize.js';
import type { ComplexType } from '../model/complex-type.js';
import type { ElementParticle } from '../model/particles.js';

const byLocalName = /* @__PURE__ */ memoize(({ subtypes }: ElementParticle) =>
  groupBy(subtypes, ({ name }) => name?.localName),
);

export function subtypesNamed(particle: ElementParticle, localName: string): readonly ComplexType[] {
  return byLocalName(particle).get(localName) ?? [];
}
