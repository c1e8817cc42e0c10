import type { Alternative, TsType } from '../../classes/model.js';

export function has(type: TsType, kind: Alternative['kind']): boolean {
  return type.alternatives.some((alternative) => alternative.kind === kind);
}

/** Neither undefined nor null. */
export function nonNullable(type: TsType): TsType {
  const text = type.text.replace(/ \| (undefined|null)\b/g, '');
  return { ...type, text, optional: false, nullable: false };
}

/** Which of undefined and null a type allows, in words. */
export function nullishText({ optional, nullable }: Pick<TsType, 'optional' | 'nullable'>): string {
  return [...(optional ? ['undefined'] : []), ...(nullable ? ['null'] : [])].join(' or ');
}
