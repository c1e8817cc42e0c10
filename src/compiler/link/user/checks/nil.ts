import type { ElementDeclaration, SchemaType } from '../../../../contract/xsd/model.js';
import type { TsType } from '../../../classes/model.js';
import type { BoundField, Mapping, Member } from '../../../mappings/model.js';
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
    site.object.report({
      // A field that states `nillable` only repeats what the contract says.
      severity: xml.stated ? 'note' : 'error',
      code: 'nullable-field',
      when: 'sent',
      message,
      place: site.field.place,
      declared: site.declared,
      help: 'take null out of its type',
    });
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
export function checkNilAttributes(type: SchemaType, { object, field, member, label, xml, declared }: Site): void {
  const code = 'nil-with-attributes';
  const needed = type.kind === 'complex' ? type.attributes.find(({ required }) => required) : undefined;
  if (!needed || field.accept.includes(code)) return;
  const hasNilText = member.mappings?.some(({ members }) => nullableTexts(members).length > 0);
  const instead =
    type.kind === 'complex' && type.text && !hasNilText
      ? 'let the field of its text be null instead'
      : 'take null out of its type';
  object.report({
    // The class already has a way to say nil.
    severity: hasNilText ? 'note' : 'warning',
    code,
    when: 'sent',
    message: `${label} may be null, which is refused when it is sent: even a nil ${xml} needs the attribute ${needed.name.localName}`,
    place: field.place,
    declared,
    help: `${instead}, or ${accepting(object.mapping, code)}`,
  });
}

/**
 * Null in the field of an element's text makes the element nil, and a type is linked apart from its elements.
 * @param isShared The class stands for a type whose other elements need the null, so only a value can be wrong.
 */
export function checkNilText(
  { owner }: Mapping,
  members: readonly Member[],
  { nillable, name, place }: ElementDeclaration,
  report: Report,
  isShared = false,
): void {
  if (nillable) return;
  for (const field of nullableTexts(members)) {
    report({
      severity: isShared ? 'note' : 'error',
      code: 'nullable-field',
      when: 'sent',
      message: `${owner.name}.${field.name} may be null, and <${name.localName}> is not nillable`,
      place: field.place,
      declared: place,
      help: isShared
        ? 'null is refused there before it is sent; take it out of the type if no element needs nil with attributes'
        : 'take null out of its type',
    });
  }
}

function nullableTexts(members: readonly Member[]): BoundField[] {
  return leafMembers(members).flatMap((one) => (one.kind === 'text' && one.field?.type.nullable ? one.field : []));
}
