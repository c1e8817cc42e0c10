import type { ElementDeclaration, SchemaType } from '../../../../contract/xsd/model.js';
import type { TsType } from '../../../classes/model.js';
import type { Mapping, Member } from '../../../mappings/model.js';
import type { Report } from '../../findings.js';
import { leafMembers } from '../fit.js';
import { has } from '../ts-types.js';
import { mismatch, type Site } from '../value.js';
import { accepting } from '../wording.js';

export function checkNil(
  held: TsType,
  site: Site,
  xml: { nillable: boolean; mayBeAbsent: boolean; stated?: boolean | undefined },
): void {
  const { label } = site;
  if (xml.stated !== undefined && xml.stated !== xml.nillable && !site.object.inferred) {
    mismatch(
      site,
      undefined,
      `${site.xml} is ${xml.nillable ? '' : 'not '}nillable, and ${label} states otherwise`,
      'remove `nillable`, which the contract supplies',
      'stated-mismatch',
    );
  } else if (xml.nillable && !held.nullable && !has(held, 'unknown') && site.fixed === undefined) {
    if (site.field.accept.includes('nil-not-held')) return;
    mismatch(
      site,
      'received',
      `${label} cannot hold null, and ${site.xml} may be nil`,
      `add \`| null\` to ${held === site.field.type ? 'its type' : `its items' type, ${held.text}`}; or, to make a nil an error when it is read, ${accepting(site.object.mapping, 'nil-not-held')}`,
      'nil-not-held',
    );
  } else if (held.nullable && xml.nillable && site.fixed !== undefined) {
    const message = `${label} may be null, and ${site.xml} is fixed, so it cannot be nil`;
    mismatch(site, 'sent', message, 'take null out of its type', 'nullable-field');
  } else if (held.nullable && !xml.nillable && !xml.mayBeAbsent) {
    mismatch(
      site,
      'sent',
      `${label} may be null, and ${site.xml} may be neither nil nor absent`,
      'take null out of its type',
      'nullable-field',
    );
  }
}

/** A nil element must still have its required attributes, and null has none to give. */
export function checkNilAttributes(type: SchemaType, { object, field, label, xml, declared }: Site): void {
  const code = 'nil-with-attributes';
  const needed = type.kind === 'complex' ? type.attributes.find(({ required }) => required) : undefined;
  if (!needed || field.accept.includes(code)) return;
  const instead =
    type.kind === 'complex' && type.text ? 'let the field of its text be null instead' : 'take null out of its type';
  object.report({
    severity: 'warning',
    code,
    when: 'sent',
    message: `${label} may be null, which is refused when it is sent: even a nil ${xml} needs the attribute ${needed.name.localName}`,
    place: field.place,
    declared,
    help: `${instead}, or ${accepting(object.mapping, code)}`,
  });
}

/** Null in the field of an element's text makes the element nil, and a type is linked apart from its elements. */
export function checkNilText(
  { owner }: Mapping,
  members: readonly Member[],
  { nillable, name, place }: ElementDeclaration,
  report: Report,
): void {
  if (nillable) return;
  for (const member of leafMembers(members)) {
    const field = member.kind === 'text' ? member.field : undefined;
    if (!field?.type.nullable) continue;
    report({
      code: 'nullable-field',
      when: 'sent',
      message: `${owner.name}.${field.name} may be null, and <${name.localName}> is not nillable`,
      place: field.place,
      declared: place,
      help: 'take null out of its type',
    });
  }
}
