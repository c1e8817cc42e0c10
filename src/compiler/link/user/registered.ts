import { builtInDatatype } from '../../../codec/all-types.js';
import { listOf } from '../../../codec/errors.js';
import { derivesFrom } from '../../../codec/values/datatype.js';
import { bestConverters, registeredForSchemaType } from '../../../plan/rules/converters.js';
import { needsRegistered } from '../../mappings/converters.js';
import type { RegisteredConverter } from '../../mappings/model.js';
import { itemTypeOf, lineageOf, namesOf } from '../converter-types.js';
import { reportMismatch, reportRisk, type ValueSite } from './field-site.js';
import { inTermsOf } from './wording.js';

/** The registered converter for a field's value, or with `perItem` for each item of its list. */
export function registeredAt(site: ValueSite, perItem: boolean): RegisteredConverter | undefined {
  const { member, object, label, xml } = site;
  if (!member.registered) return undefined;
  const type = perItem ? itemTypeOf(site.type) : site.type;
  const lineage = lineageOf(type);
  const best = bestConverters(member.registered, lineage, !needsRegistered(member));
  const [found, tied] = best;
  if (!found) return undefined;
  const datatype = object.builder.datatype(type);
  const own = inTermsOf(object.mapping, 'give the field a `converter`', 'name a serializer and a deserializer');
  const isNamed = registeredForSchemaType(best, lineage).length > 0;
  const another = `add ${lineage[0] ?? 'its type'} to the schemaType of a converter`;
  if (tied) {
    const advice = isNamed ? 'register only one of them for it' : another;
    const help = `${object.inferred && !isNamed ? "state the field's schemaType" : advice}, or ${own}`;
    const message = `the converters ${namesOf(best)} fit ${label} alike, and ${xml} is ${datatype.label}`;
    reportMismatch(site, undefined, message, help, 'ambiguous-converter');
    return found;
  }
  const covers = (name: string): boolean => {
    const base = name.startsWith('xs:') ? builtInDatatype(name.slice(3)) : undefined;
    return base !== undefined && derivesFrom(datatype, base);
  };
  const { schemaTypes, name } = found;
  if (!isNamed && schemaTypes.length > 0 && datatype.primitive !== 'string' && !schemaTypes.some(covers)) {
    const message = `${label} is converted by ${name}, which is for ${listOf(schemaTypes, 'and')}, and ${xml} is ${datatype.label}`;
    reportRisk(site, undefined, 'assumed-conversion', message, `${another}, ${own}`);
  }
  return found;
}
