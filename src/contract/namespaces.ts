export const WSDL = 'http://schemas.xmlsoap.org/wsdl/';
export const WSDL_2 = 'http://www.w3.org/ns/wsdl';
export const WSDL_SOAP_11 = 'http://schemas.xmlsoap.org/wsdl/soap/';
export const WSDL_SOAP_12 = 'http://schemas.xmlsoap.org/wsdl/soap12/';
export const WSDL_MIME = 'http://schemas.xmlsoap.org/wsdl/mime/';
export const CATALOG = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

/** Early toolkits wrote against drafts of XML Schema, which we read as the final one. */
export function isDraftSchemaNamespace(namespace: string): boolean {
  return namespace === 'http://www.w3.org/1999/XMLSchema' || namespace === 'http://www.w3.org/2000/10/XMLSchema';
}
