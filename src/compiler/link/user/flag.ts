// An optional element that can only be empty says yes by being there. A boolean field is linked to it as an optional
// empty string, with an accessor that translates, so the run time needs to know nothing of flags.

import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { contentOf } from '../../../contract/xsd/derivation.js';
import type { ElementDeclaration, SchemaType, SimpleType } from '../../../contract/xsd/model.js';
import type { TsType } from '../../classes/model.js';
import { code, quote } from '../../code.js';
import type { BoundField, ElementMember, Mapping } from '../../mappings/model.js';
import { layOut } from '../layout.js';
import type { CheckContext } from './context.js';

const NO_TEXT: SimpleType = {
  kind: 'restriction',
  name: undefined,
  place: undefined,
  documentation: undefined,
  // As a token it may be the white space of an indented document.
  base: builtInType('token'),
  facets: { enumeration: [''] },
};

const OPTIONAL_TEXT: TsType = {
  text: 'boolean',
  optional: true,
  nullable: false,
  alternatives: [{ kind: 'primitive', representation: 'string', literals: [''] }],
};

/** Whether an element of this type can have neither text nor children, and needs no attribute. */
export function isAlwaysEmpty(type: SchemaType, { builder }: CheckContext): boolean {
  if (type.kind === 'any') return false;
  if (type.kind !== 'complex') {
    const { length, maxLength } = builder.datatype(type).facets;
    return (length ?? maxLength) === 0;
  }
  const hasContent = type.text !== undefined || type.mixed || layOut(contentOf(type)).length > 0;
  return !hasContent && !type.attributes.some(({ required }) => required);
}

/** Gives the element a text that can only be empty, which a converter or a flag can be bound to. */
export function withEmptyText(declaration: ElementDeclaration): ElementDeclaration {
  const { type } = declaration;
  return { ...declaration, type: type.kind === 'complex' ? { ...type, text: NO_TEXT } : NO_TEXT };
}

/** The field as the element's text sees it. Undefined unless it is a plain boolean property that reading sets. */
export function flagOf(field: BoundField, member: ElementMember, mapping: Mapping): BoundField | undefined {
  const [only, other] = field.type.alternatives;
  if (only?.kind !== 'primitive' || only.representation !== 'boolean' || other || field.type.nullable) return undefined;
  const isIndirect = member.converter ?? member.marshaller ?? member.children ?? field.access ?? field.methods;
  if (isIndirect || !field.gettable || mayBeArgument(field, mapping)) return undefined;
  const holds = (value: boolean): boolean => only.literals?.includes(value) ?? true;
  if (!holds(true) || !(holds(false) || field.type.optional)) return undefined;
  const name = quote(field.name);
  const get = `(object: object) => { const flag: unknown = Reflect.get(object, ${name}); return flag === true ? '' : flag === false ? undefined : flag; }`;
  const value = holds(false) ? 'text !== undefined' : 'text === undefined ? undefined : true';
  const set = `, set: (object: object, text: unknown) => void Object.assign(object, { ${name}: ${value} })`;
  const access = code`({ get: ${get}${field.settable ? set : ''} })`;
  return { ...field, type: OPTIONAL_TEXT, hasInitializer: false, access };
}

/** A constructor or a factory would get the text, and not the boolean. */
function mayBeArgument({ name }: BoundField, { owner, creation }: Mapping): boolean {
  if (creation.arguments) return creation.arguments.flat().includes(name);
  if (creation.factory ?? creation.function) return true;
  const parameters = (creation.class ?? owner).construct?.parameters ?? [];
  return parameters.some(({ type }) =>
    type.alternatives.some((one) =>
      one.kind === 'object'
        ? one.info.properties.has(name)
        : one.kind !== 'primitive' || one.representation === 'boolean',
    ),
  );
}
