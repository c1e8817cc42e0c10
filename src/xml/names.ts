export const XS = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS = 'http://www.w3.org/2000/xmlns/';
export const APACHE_SOAP = 'http://xml.apache.org/xml-soap';
export const ENCODING_11 = 'http://schemas.xmlsoap.org/soap/encoding/';
export const ENCODING_12 = 'http://www.w3.org/2003/05/soap-encoding';
/** The namespace of the attributes by which WCF shares objects. */
export const SERIALIZATION = 'http://schemas.microsoft.com/2003/10/Serialization/';
export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';

/** A name and its namespace, which is `''` where there is none. */
export interface QName {
  /** Empty for a name in no namespace. */
  readonly namespace: string;
  readonly localName: string;
}

/** Spells a name as `{namespace}localName`, for messages and map keys. */
export function clark(name: QName): string {
  return name.namespace === '' ? name.localName : `{${name.namespace}}${name.localName}`;
}

export function parseClark(text: string): QName {
  const end = text.startsWith('{') ? text.lastIndexOf('}') : -1;
  return { namespace: end < 0 ? '' : text.slice(1, end), localName: text.slice(end + 1) };
}

/** The steps of a path such as `a/{urn:x/y}b`, whose namespaces may have slashes. */
export function stepsOf(path: string): string[] {
  return path.match(/(\{[^}]*\})?[^/]+/g) ?? [];
}

export function sameName(a: QName, b: QName): boolean {
  return a.localName === b.localName && a.namespace === b.namespace;
}

/** Whether Namespaces in XML 1.0 (section 3) lets a prefix be declared for a namespace. */
export function mayDeclare(prefix: string, namespace: string): boolean {
  if (prefix === 'xml' || namespace === XML) return prefix === 'xml' && namespace === XML;
  return prefix !== 'xmlns' && namespace !== XMLNS && (prefix === '' || namespace !== '');
}

/** The characters that may start a name, without the colon, as the inside of a `u`-flag character class. */
export const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
export const NAME_PART = `\\u0300-\\u036F${NAME_START}.0-9\\xB7\\u203F\\u2040\\-`;

const NC_NAME = new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, 'u');

export function isNCName(text: string): boolean {
  return NC_NAME.test(text);
}

export const SIGNATURE: QName = { namespace: DSIG, localName: 'Signature' };

export function isSignature(name: QName): boolean {
  return sameName(name, SIGNATURE);
}
