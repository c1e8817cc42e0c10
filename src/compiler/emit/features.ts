import { Code, valueUse } from '../code.js';

type Part = Readonly<Record<string, unknown>>;

/** The run time's optional features, and what it is in a part of a plan that calls for each. */
const NEEDS: Readonly<Record<string, (part: Part) => boolean>> = {
  identityConstraints: (part) => Array.isArray(part.constraints),
  keptContent: (part) => part.keep === true,
  objectReferences: (part) => part.id === true || Array.isArray(part.refers),
  selections: (part) => Array.isArray(part.sequence) && part.selects !== undefined,
  patternFacets: (part) => Array.isArray(part.pattern) && part.pattern.length > 0,
  placedTexts: (part) => Array.isArray(part.texts),
};

/** A plan's `features`, if it needs any. */
export function featuresOf(plan: object): Code[] | undefined {
  const parts = new Set<unknown>([plan]);
  for (const part of parts) {
    for (const inner of Object.values(part as Part)) if (isData(inner)) parts.add(inner);
  }
  const needed = Object.entries(NEEDS).filter(([, needs]) => ([...parts] as Part[]).some(needs));
  return needed.length > 0 ? needed.map(([name]) => valueUse({ from: 'xmlbind', name })) : undefined;
}

function isData(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !(value instanceof Code);
}
