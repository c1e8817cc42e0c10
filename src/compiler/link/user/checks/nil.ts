import type { ElementDeclaration, SchemaType } from '../../../../contract/xsd/model.js';
import type { TsType } from '../../../classes/model.js';
import type { BoundField, Mapping, Member } from '../../../mappings/model.js';
import type { Report } from '../../findings.js';
import { type FieldSite, reportAssumable, reportMismatch } from '../field-site.js';
import { leafMembers } from '../fit.js';
import { has } from '../ts-types.js';
import { neverNull, withoutNullish } from '../wording.js';

export function checkNil(
  held: TsType,
  site: FieldSite,
  xml: { nillable: boolean; mayBeAbsent: boolean; stated?: boolean | undefined },
): void {
  const { label } = site;
  if (xml.stated !== undefined && xml.stated !== xml.nillable && !site.object.inferred) {
    reportMismatch(
      site,
      undefined,
      `${site.xml} is ${xml.nillable ? '' : 'not '}nillable, and ${label} states otherwise`,
      'remove `nillable`, which the contract supplies',
      'stated-mismatch',
    );
  } else if (xml.nillable && !held.nullable && !has(held, 'unknown') && site.fixed === undefined) {
    reportAssumable(site, {
      code: 'nil-not-held',
      when: 'received',
      message: `${label} cannot hold null, and ${site.xml} may be nil`,
      claim: `${site.xml} is never nil`,
      help: `add \`| null\` to ${held === site.field.type ? 'its type' : `its items' type, ${held.text}`}`,
    });
  } else if (held.nullable && xml.nillable && site.fixed !== undefined) {
    // A field that states `nillable` only repeats what the contract says.
    reportNull(site, `${site.xml} is fixed, so it cannot be nil`, xml.stated ? 'note' : 'error');
  } else if (held.nullable && !xml.nillable && !xml.mayBeAbsent) {
    reportNull(site, `${site.xml} may be neither nil nor absent`, 'error');
  }
}

function reportNull(site: FieldSite, reason: string, severity: 'error' | 'note'): void {
  reportAssumable(site, {
    severity,
    code: 'nullable-field',
    when: 'sent',
    message: `${site.label} may be null, and ${reason}`,
    claim: neverNull(site.label),
    help: withoutNullish(site.field.type, 'null'),
  });
}

/** A nil element must still have its required attributes, and null has none to give. */
export function checkNilAttributes(type: SchemaType, site: FieldSite): void {
  const { member, label, xml } = site;
  const needed = type.kind === 'complex' ? type.attributes.find(({ required }) => required) : undefined;
  if (!needed) return;
  const hasNilText = member.mappings?.some(({ members }) => nullableTexts(members).length > 0);
  const instead =
    type.kind === 'complex' && type.text && !hasNilText
      ? 'let the field of its text be null instead'
      : 'take null out of its type and accept nil-not-held';
  reportAssumable(site, {
    // The class already has a way to say nil.
    severity: hasNilText ? 'note' : 'warning',
    code: 'nil-with-attributes',
    when: 'sent',
    message: `${label} may be null, which is refused when it is sent: even a nil ${xml} needs the attribute ${needed.name.localName}`,
    claim: neverNull(label),
    help: instead,
  });
}

/**
 * Null in the field of an element's text makes the element nil, and a type is linked apart from its elements.
 * @param isShared The class stands for a type whose other elements need the null, so only a value can be wrong.
 */
export function checkNilText(
  mapping: Mapping,
  members: readonly Member[],
  { nillable, name, place }: ElementDeclaration,
  report: Report,
  isShared = false,
): void {
  if (nillable) return;
  for (const field of nullableTexts(members)) {
    const label = `${mapping.owner.name}.${field.name}`;
    report({
      severity: isShared ? 'note' : 'error',
      code: 'nullable-field',
      when: 'sent',
      message: `${label} may be null, and <${name.localName}> is not nillable`,
      place: field.place,
      declared: place,
      assumption: { claim: `${neverNull(label)} as <${name.localName}>`, mapping, field },
      help: isShared
        ? 'take null out of the type if no element needs nil with attributes'
        : 'take null out of its type',
    });
  }
}

function nullableTexts(members: readonly Member[]): BoundField[] {
  return leafMembers(members).flatMap((one) => (one.kind === 'text' && one.field?.type.nullable ? one.field : []));
}
