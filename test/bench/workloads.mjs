import { formattedEnvelope, makeOrders, ordersEnvelope } from './orders.mjs';
import { ORDERS_WSDL, save, standard, vendor } from './workspace.mjs';

export const orders = (count) => ({
  title: count === 1 ? 'one order' : `${count} orders`,
  wsdl: ORDERS_WSDL,
  operation: 'ListOrders',
  namespace: 'urn:example:orders',
  message: save(`orders-${count}.xml`, ordersEnvelope(makeOrders(count))),
  orders: count,
});

export const formattedOrders = (count) => ({
  ...orders(count),
  title: `${count} orders with prefixes, indentation and CR LF`,
  message: save(`orders-${count}-formatted.xml`, formattedEnvelope(makeOrders(count))),
});

export const EXCHANGE = {
  title: 'Exchange, FindFolder',
  wsdl: vendor('exchange-ews/services.wsdl'),
  operation: 'FindFolder',
  namespace: 'http://schemas.microsoft.com/exchange/services/2006/messages',
  message: vendor('exchange-ews/messages/FindFolderResponse.xml'),
};

export const AFIP = {
  title: 'AFIP, FEParamGetTiposMonedas',
  wsdl: vendor('afip-wsfev1/wsfev1.wsdl'),
  operation: 'FEParamGetTiposMonedas',
  namespace: 'http://ar.gov.afip.dif.FEV1/',
  message: vendor('afip-wsfev1/messages/FEParamGetTiposMonedasResponse.xml'),
};

export const UBL = {
  title: 'a UBL invoice',
  schema: standard('ubl/schemas/maindoc/UBL-Invoice-2.1.xsd'),
  message: standard('ubl/documents/01.06a-INVOICE_ubl.xml'),
};

export const FHIR = {
  title: 'a FHIR observation',
  schema: standard('fhir/schemas/fhir-single.xsd'),
  message: standard('fhir/documents/observation-example-20minute-apgar-score.xml'),
};

const KINDS = ['Operator', 'Stop', 'Line', 'Route', 'Journey'];

/** As in NeTEx, each kind of object has a key of two attributes, and a keyref that finds its references at any depth. */
export function timetable(count, hasConstraints) {
  const each = (write) => KINDS.map(write).join('');
  const fields = (id) => `<xs:field xpath="@${id}"/><xs:field xpath="@version"/>`;
  const attributes = (id) =>
    `<xs:attribute name="${id}" type="xs:normalizedString"/><xs:attribute name="version" type="xs:normalizedString"/>`;
  const constraints = each(
    (kind) => `
    <xs:key name="${kind}Key"><xs:selector xpath=".//t:${kind}"/>${fields('id')}</xs:key>
    <xs:keyref name="${kind}KeyRef" refer="t:${kind}Key"><xs:selector xpath=".//t:${kind}Ref"/>${fields('ref')}</xs:keyref>
    <xs:unique name="${kind}Code"><xs:selector xpath=".//t:${kind}"/><xs:field xpath="t:Code"/></xs:unique>`,
  );
  const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:example:timetable"
    targetNamespace="urn:example:timetable" elementFormDefault="qualified">
  <xs:complexType name="Reference">${attributes('ref')}</xs:complexType>
  <xs:complexType name="Entity"><xs:sequence>
    <xs:element name="Name" type="xs:string"/><xs:element name="Code" type="xs:int"/>
    <xs:element name="Changed" type="xs:dateTime"/>
    ${each((kind) => `<xs:element name="${kind}Ref" type="t:Reference" minOccurs="0"/>`)}
  </xs:sequence>${attributes('id')}</xs:complexType>
  <xs:element name="Timetable"><xs:complexType><xs:sequence>
    ${each((kind) => `<xs:element name="${kind}" type="t:Entity" maxOccurs="unbounded"/>`)}
  </xs:sequence></xs:complexType>${hasConstraints ? constraints : ''}</xs:element>
</xs:schema>`;
  const entity = (kind, at, index) => {
    const references = KINDS.slice(Math.max(at - 2, 0), at).map(
      (other) => `<${other}Ref ref="EX:${other}:${(index * 7) % count}" version="1"/>`,
    );
    const content = `<Name>${kind} ${index}</Name><Code>${index}</Code><Changed>2026-01-01T00:00:00Z</Changed>`;
    return `<${kind} id="EX:${kind}:${index}" version="1">${content}${references.join('')}</${kind}>`;
  };
  const entities = each((kind, at) => Array.from({ length: count }, (_, index) => entity(kind, at, index)).join(''));
  return {
    title: `a timetable with ${count * KINDS.length} keys`,
    schema: save(hasConstraints ? 'timetable-keys.xsd' : 'timetable.xsd', schema),
    message: save('timetable.xml', `<Timetable xmlns="urn:example:timetable">${entities}</Timetable>`),
  };
}
