// Which registered converter a value gets, among those that are registered for its TypeScript type.

export interface Registration {
  /** Such as `xs:date`, `Amount` or `{urn:shop}Amount`. */
  readonly schemaTypes: readonly string[];
}

/** The converters for the nearest of a value's schema types. `lineage` has its own type first, and then the bases. */
export function registeredForSchemaType<R extends Registration>(all: readonly R[], lineage: readonly string[]): R[] {
  const nearest = lineage.find((name) => all.some(({ schemaTypes }) => schemaTypes.includes(name)));
  return nearest === undefined ? [] : all.filter(({ schemaTypes }) => schemaTypes.includes(nearest));
}

/**
 * The converters that fit a field best. More than one is a tie, which the caller reports.
 * @param isPlain The field is a string, a number or the like, which most schema types need no converter for.
 */
export function bestConverters<R extends Registration>(
  candidates: readonly R[],
  lineage: readonly string[],
  isPlain: boolean,
): readonly R[] {
  const named = registeredForSchemaType(candidates, lineage);
  if (named.length > 0 || isPlain) return named;
  const general = candidates.filter(({ schemaTypes }) => schemaTypes.length === 0);
  return general.length > 0 ? general : candidates;
}

/** The built-in type that a field of a class has where neither a contract nor the field names one. */
export function impliedSchemaType(candidates: readonly Registration[]): string | undefined {
  const [only, tied] = bestConverters(candidates, [], false);
  return tied ? undefined : only?.schemaTypes.find((name) => name.startsWith('xs:'));
}
