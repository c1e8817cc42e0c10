import { APACHE_SOAP, ENCODING_11, XML, XS, XSI } from '../../xml/names.js';
import { SIMPLE_TYPE_NAMES, TYPES_OF_1_1 } from './built-in-types.js';

interface BuiltInSchema {
  /** Where its owner publishes it. An import from there needs no download. */
  readonly published: RegExp;
  /** The content of `xs:schema`, with the prefix `t` for its own namespace. */
  readonly content: string;
}

const alias = (name: string, base: string): string =>
  `<simpleType name="${name}"><restriction base="${base}"/></simpleType>`;

const oneOf = (base: string, ...values: string[]): string =>
  `<simpleType><restriction base="${base}">
     ${values.map((value) => `<enumeration value="${value}"/>`).join('')}
   </restriction></simpleType>`;

const withElement = (name: string, type: string): string => `${type}<element name="${name}" type="t:${name}"/>`;

const ANY_ELEMENTS = '<sequence><any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></sequence>';

const XML_ATTRIBUTES = `
  <attribute name="lang"><simpleType><union memberTypes="language">${oneOf('string', '')}</union></simpleType></attribute>
  <attribute name="space">${oneOf('NCName', 'default', 'preserve')}</attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>`;

const INSTANCE_ATTRIBUTES = `
  <attribute name="type" type="QName"/>
  <attribute name="nil" type="boolean"/>
  <attribute name="schemaLocation"><simpleType><list itemType="anyURI"/></simpleType></attribute>
  <attribute name="noNamespaceSchemaLocation" type="anyURI"/>`;

// The published schema makes each scalar a complex type, to allow `id` and `href`. Those belong to the encoding and
// not to the value, so here a scalar stays a simple type.
const SOAP_ENCODING_TYPES = `
  ${SIMPLE_TYPE_NAMES.map((name) => withElement(name, alias(name, name))).join('')}
  ${withElement('base64', alias('base64', 'base64Binary'))}
  <element name="anyType"/>
  ${alias('arrayCoordinate', 'string')}
  <attribute name="root" type="boolean"/>
  <attribute name="arrayType" type="string"/>
  <attribute name="offset" type="t:arrayCoordinate"/>
  <attribute name="position" type="t:arrayCoordinate"/>
  <attributeGroup name="commonAttributes">
    <attribute name="id" type="ID"/><attribute name="href" type="anyURI"/>
    <anyAttribute namespace="##other" processContents="lax"/>
  </attributeGroup>
  <attributeGroup name="arrayAttributes"><attribute ref="t:arrayType"/><attribute ref="t:offset"/></attributeGroup>
  <attributeGroup name="arrayMemberAttributes"><attribute ref="t:position"/></attributeGroup>
  <group name="Array">${ANY_ELEMENTS}</group>
  <group name="Struct">${ANY_ELEMENTS}</group>
  <element name="Array" type="t:Array"/>
  <complexType name="Array">
    ${ANY_ELEMENTS}<attributeGroup ref="t:arrayAttributes"/><attributeGroup ref="t:commonAttributes"/>
  </complexType>
  <element name="Struct" type="t:Struct"/>
  <complexType name="Struct">${ANY_ELEMENTS}<attributeGroup ref="t:commonAttributes"/></complexType>`;

const APACHE_TYPES = `
  <complexType name="Map">
    <sequence><element name="item" type="t:mapItem" minOccurs="0" maxOccurs="unbounded"/></sequence>
  </complexType>
  <complexType name="mapItem">
    <sequence><element name="key" nillable="true"/><element name="value" nillable="true"/></sequence>
  </complexType>
  <complexType name="Vector">
    <sequence><element name="item" nillable="true" minOccurs="0" maxOccurs="unbounded"/></sequence>
  </complexType>
  <complexType name="Document">${ANY_ELEMENTS}</complexType>
  <complexType name="Element">${ANY_ELEMENTS}</complexType>
  ${alias('DataHandler', 'base64Binary')}`;

const withContentType = (name: string): string =>
  `<complexType name="${name}">
     <simpleContent><extension base="${name}"><attribute ref="t:contentType"/></extension></simpleContent>
   </complexType>`;

const MEDIA_TYPES = `
  <attribute name="contentType">
    <simpleType><restriction base="string"><minLength value="3"/></restriction></simpleType>
  </attribute>
  <attribute name="expectedContentTypes" type="string"/>
  ${withContentType('base64Binary')}${withContentType('hexBinary')}`;

const NEWER_TYPES = Array.from(
  TYPES_OF_1_1,
  ([name, { base, pattern }]) =>
    `<simpleType name="${name}"><restriction base="${base}"><pattern value="${pattern}"/></restriction></simpleType>`,
).join('');

const SCHEMAS: ReadonlyMap<string, BuiltInSchema> = new Map<string, BuiltInSchema>([
  [XML, { published: /^www\.w3\.org\//, content: XML_ATTRIBUTES }],
  [XSI, { published: /^www\.w3\.org\//, content: INSTANCE_ATTRIBUTES }],
  // An ASMX DataSet carries its own schema, which is data to us.
  [XS, { published: /^www\.w3\.org\//, content: `<element name="schema"/>${NEWER_TYPES}` }],
  [ENCODING_11, { published: /^schemas\.xmlsoap\.org\/soap\/encoding/, content: SOAP_ENCODING_TYPES }],
  [APACHE_SOAP, { published: /^xml\.apache\.org\//, content: APACHE_TYPES }],
  ['http://www.w3.org/2005/05/xmlmime', { published: /^www\.w3\.org\//, content: MEDIA_TYPES }],
  ['http://ws-i.org/profiles/basic/1.1/xsd', { published: /^(www\.)?ws-i\.org\//, content: alias('swaRef', 'anyURI') }],
]);

export function hasBuiltInSchema(namespace: string): boolean {
  return SCHEMAS.has(namespace);
}

export function isBuiltInLocation(namespace: string, location: string): boolean {
  const address = /^https?:\/\/(.*)/i.exec(location)?.[1];
  return address !== undefined && (SCHEMAS.get(namespace)?.published.test(address) ?? false);
}

export function builtInSchemaText(namespace: string): string | undefined {
  const content = SCHEMAS.get(namespace)?.content;
  const prefix = namespace === XML ? '' : `xmlns:t="${namespace}"`;
  return content && `<schema xmlns="${XS}" ${prefix} targetNamespace="${namespace}">${content}</schema>`;
}
