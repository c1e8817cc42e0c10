// Types that allow less than the XML does, in a way that reading cannot test: brands, template literals, and arrays
// with more to them. Enums and literal unions are tested, and ../enums.ts holds them to the contract.

import type { Datatype } from '../../../../codec/values/datatype.js';
import { type Alternative, collectionOf, type Primitive, type TsType } from '../../../classes/model.js';
import type { BoundConverter } from '../../../mappings/model.js';
import type { CheckContext } from '../context.js';
import { valuesOf } from '../enums.js';
import type { FieldRequirement } from '../field-requirements.js';
import { type FieldSite, reportRisk } from '../field-site.js';
import type { LinkedField } from '../object.js';
import { nonNullable } from '../ts-types.js';
import { inTermsOf } from '../wording.js';
import type { Mismatch } from './index.js';

/** One of each form that a decimal has. A template that takes them all is `${number}`. */
const DECIMALS = ['0', '-1', '+012.50', '.5', '5.'];

/** Checks a value that is read with no converter. */
export function checkRefinedValue(held: TsType, datatype: Datatype, site: FieldSite): void {
  const items = collectionOf(held)?.item;
  const type = (items && datatype.item) ?? datatype;
  const usual = type.primitive === 'decimal' ? DECIMALS : undefined;
  const texts = site.fixed === undefined ? (valuesOf(type) ?? usual) : [site.fixed];
  const isCovered = (one: Alternative): boolean =>
    one.kind !== 'primitive' || !one.refinement || texts?.every(one.refinement.admits) === true;
  if ((items ?? held).alternatives.every(isCovered)) return;
  const converter = inTermsOf(site.object.mapping, 'a `converter`', 'a deserializer');
  const message = `${site.label} is ${nonNullable(held).text}, and nothing checks that ${site.xml} holds such a value`;
  reportRisk(site, 'received', 'unchecked-type', message, `give it ${converter} that returns this type`);
}

/** A converter may give the plain string or number where the field allows less. */
export function checkConvertedValue(held: TsType, converter: BoundConverter, site: FieldSite): void {
  const gives = converter.gives ?? converter.type;
  if (!gives || !isWider(gives, held)) return;
  const { mapping } = site.object;
  const message = `${site.label} is ${nonNullable(held).text}, and its text is read as any ${nonNullable(gives).text}`;
  const help = `give it ${inTermsOf(mapping, 'a `converter` whose parse', 'a deserializer that')} returns this type`;
  reportRisk(site, 'received', 'unchecked-type', message, help);
}

function isWider(given: TsType, held: TsType): boolean {
  const [from, to] = [collectionOf(given), collectionOf(held)];
  if (from && to) return (to.refined === true && !from.refined) || (from.item !== given && isWider(from.item, to.item));
  const isOpen = ({ literals, refinement }: Primitive): boolean => !literals && !refinement;
  const wanted = held.alternatives.filter((one) => one.kind === 'primitive').filter((one) => !isOpen(one));
  return given.alternatives.some(
    (one) =>
      one.kind === 'primitive' && isOpen(one) && wanted.some((each) => each.representation === one.representation),
  );
}

export function* checkRefinedCollection(
  { field, label, uses }: LinkedField,
  _: FieldRequirement,
  context: CheckContext,
): Iterable<Mismatch> {
  if (context.unwrapped || !uses[0].fills) return;
  const outer = collectionOf(field.type);
  if (!outer?.refined && !(outer && collectionOf(outer.item)?.refined)) return;
  yield {
    severity: 'warning',
    when: 'received',
    code: 'unchecked-type',
    message: `${label} is ${nonNullable(field.type).text}, and nothing checks more than its items`,
    claim: 'a hook validates the collection as a whole',
    isUnenforced: true,
    help: 'declare a plain collection',
  };
}

/** A Map's keys are read as the property of its items, which may lack their brand. */
export function* checkRefinedKeys({ field, label }: LinkedField): Iterable<Mismatch> {
  const { key: keys, item } = collectionOf(field.type) ?? {};
  const { key = '', value } = field.collection ?? {};
  if (!keys || value !== undefined || keys.alternatives.every((one) => one.kind !== 'primitive' || !one.refinement))
    return;
  for (const one of item?.alternatives ?? []) {
    const own = one.kind === 'object' && one.info.properties.get(key);
    if (!own || !isWider(own.type, keys)) continue;
    const message = `the keys of ${label} are ${keys.text}, and are read as any ${own.type.text}`;
    const help = `give ${one.info.name}.${key} that type, and a converter that returns it`;
    yield { severity: 'warning', when: 'received', code: 'unchecked-type', message, help };
  }
}
