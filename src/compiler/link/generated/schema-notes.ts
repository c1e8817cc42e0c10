import { listOf } from '../../../codec/errors.js';
import { memoize } from '../../../codec/memoize.js';
import type { Datatype } from '../../../codec/values/datatype.js';
import type { RestrictedType, SimpleType } from '../../../contract/xsd/model.js';
import { quote } from '../../code.js';
import type { DocumentedValues, SchemaNote } from './model.js';

/** A field of one of these types needs no note, since its TypeScript type says the same. */
const OBVIOUS = ['`xs:string`', '`xs:boolean`', '`xs:QName`'];

/**
 * What a field's comment says about its simple type.
 * @param aliased The types that have a type alias, whose own comment lists their values.
 */
export function schemaNoteOf(type: SimpleType, datatype: Datatype, aliased: ReadonlySet<SimpleType>): SchemaNote {
  if (aliased.has(type)) return { schemaType: undefined, enumerations: [] };
  const builtIn = builtInNameOf(datatype);
  const schemaType = type.kind !== 'built-in' && type.name ? `\`${type.name.localName}\` (${builtIn})` : builtIn;
  return {
    schemaType: OBVIOUS.includes(schemaType) ? undefined : schemaType,
    enumerations: enumerationsIn(type, aliased)
      .map(documentedValuesOf)
      .filter(({ lines }) => lines.length > 0),
  };
}

/** The values of a type's enumeration that have documentation, there or in a base type. */
export const documentedValuesOf: (type: RestrictedType) => DocumentedValues = memoize((type: RestrictedType) => {
  const lineage = [type];
  for (const { base } of lineage) if (base.kind === 'restriction') lineage.push(base);
  const values = lineage.find(({ facets }) => facets.enumeration)?.facets.enumeration ?? [];
  const lines = values.flatMap((value) => {
    const documenter = lineage.find((one) => one.valueDocumentation?.has(value));
    const text = documenter?.valueDocumentation?.get(value)?.replace(/\s+/g, ' ');
    return text ? [`- \`${quote(value).slice(1, -1) || "''"}\`: ${text}`] : [];
  });
  return { typeName: type.name?.localName, lines };
});

function builtInNameOf(datatype: Datatype): string {
  if (datatype.item) return `a list of ${builtInNameOf(datatype.item)}`;
  if (!datatype.members) return `\`xs:${datatype.builtIn}\``;
  const reached = new Set([datatype]);
  for (const { members = [] } of reached) for (const member of members) reached.add(member);
  const names = [...reached].filter(({ members }) => !members).map(builtInNameOf);
  return listOf([...new Set(names)], 'or');
}

/** The enumerations that a type's values come from, through lists, unions and other restrictions. */
function enumerationsIn(type: SimpleType, aliased: ReadonlySet<SimpleType>): RestrictedType[] {
  const found: RestrictedType[] = [];
  const reached = new Set([type]);
  for (const next of reached) {
    if (next.kind === 'built-in' || aliased.has(next)) continue;
    if (next.kind === 'list') reached.add(next.item);
    else if (next.kind === 'union') for (const member of next.members) reached.add(member);
    else if (next.facets.enumeration) found.push(next);
    else reached.add(next.base);
  }
  return found;
}
