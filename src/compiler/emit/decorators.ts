import type { QName } from '../../xml/names.js';
import { type Code, code, join, quote, valueUse } from '../code.js';
import type { FieldSource, GeneratedClass, GeneratedField } from '../link/generated/model.js';

const DECORATORS: Readonly<Record<FieldSource['kind'], string>> = {
  element: 'XmlElement',
  attribute: 'XmlAttribute',
  text: 'XmlText',
  group: 'XmlGroup',
  mixed: 'XmlMixed',
  'any-element': 'XmlAnyElement',
  'any-attribute': 'XmlAnyAttribute',
};

type Options = Readonly<Record<string, string | Code | false | undefined>>;

function decorator(name: string, stated: string | undefined, options: Options): Code {
  const entries = Object.entries(options).flatMap(([key, value]) => (value ? [code`${key}: ${value}`] : []));
  const values = [
    ...(stated === undefined ? [] : [quote(stated)]),
    ...(entries.length > 0 ? [code`{ ${join(entries, ', ')} }`] : []),
  ];
  return code`@${valueUse({ from: 'xmlbind', name })}(${join(values, ', ')})`;
}

export function classDecorators({ elements, typeName }: GeneratedClass): Code[] {
  const named = (kind: string, { localName, namespace }: QName): Code =>
    decorator(kind, localName, { namespace: quote(namespace) });
  return [...elements.map((name) => named('XmlElement', name)), ...(typeName ? [named('XmlType', typeName)] : [])];
}

/** All that the field needs to be bound with a contract, and for the usual cases without one. */
export function fieldDecorators(
  { name: field, source, optional, isArray }: GeneratedField,
  owner: GeneratedClass,
): Code {
  const { kind, name, wrapper, value, nillable, repeats } = source;
  const implied = kind === 'attribute' ? '' : owner.namespace;
  const isWildcard = kind === 'any-element' || kind === 'any-attribute';
  const main = decorator(DECORATORS[kind], name && name.localName !== field ? name.localName : undefined, {
    namespace: name && name.namespace !== implied && quote(name.namespace),
    wrapper: wrapper && quote(wrapper.localName),
    type: value?.type && code`() => ${value.type}`,
    schemaType: value?.schemaType && quote(`xs:${value.schemaType}`),
    converter: value?.converter,
    accept: value?.accept && `[${quote(value.accept)}]`,
    collection: !isWildcard && repeats && (optional || !isArray) && "'array'",
    nillable: kind === 'element' && nillable && 'true',
  });
  const all = value?.list ? code`${decorator('XmlList', undefined, {})} ${main}` : main;
  return code`${all}${all.toString().length > 50 ? '\n  ' : ' '}`;
}
