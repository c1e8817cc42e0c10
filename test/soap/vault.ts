import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const policy = (...assertions: string[]) => `<p:Policy>${assertions.join('')}</p:Policy>`;
const sp = (name: string, ...nested: string[]) => `<sp:${name}>${policy(...nested)}</sp:${name}>`;
const TLS = sp(
  'TransportBinding',
  sp('TransportToken', sp('HttpsToken')),
  sp('AlgorithmSuite', sp('Basic256')),
  sp('IncludeTimestamp'),
);
const TO = '<sp:SignedParts><sp:Header Name="To" Namespace="http://www.w3.org/2005/08/addressing"/></sp:SignedParts>';

const PORTS = ['Basic', 'Ws'].flatMap((binding) => {
  const isWs = binding === 'Ws';
  const features = `<mtom:OptimizedMimeSerialization p:Optional="true"/>${isWs ? '<wsaw:UsingAddressing/>' : ''}`;
  return Object.entries({
    Open: '',
    Password: TLS + sp('SignedSupportingTokens', sp('UsernameToken')),
    Certificate: TLS + sp('EndorsingSupportingTokens', sp('X509Token'), isWs ? TO : ''),
  }).map(([credential, security]) => ({
    name: binding + credential,
    soap: isWs ? 'soap12' : 'soap',
    demands: policy(features, security),
  }));
});

const element = (name: string, fields: Record<string, string>) =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence>${Object.entries(fields)
    .map(([field, type]) => `<xs:element name="${field}" type="xs:${type}"/>`)
    .join('')}</xs:sequence></xs:complexType></xs:element>`;

const MESSAGES = {
  Reverse: { name: 'string', data: 'base64Binary' },
  ReverseResponse: { ReverseResult: 'base64Binary' },
  Refusal: { Why: 'string' },
  Note: { name: 'string' },
};

const binding = ({ name, soap, demands }: (typeof PORTS)[number]) => `
<binding name="${name}" type="v:Vault">${demands}<${soap}:binding transport="http://schemas.xmlsoap.org/soap/http"/>
  <operation name="Reverse"><${soap}:operation soapAction="urn:vault/Vault/Reverse"/>
    <input><${soap}:body use="literal"/></input><output><${soap}:body use="literal"/></output>
    <fault name="RefusalFault"><${soap}:fault name="RefusalFault" use="literal"/></fault></operation>
  <operation name="Note"><${soap}:operation soapAction="urn:vault/Vault/Note"/>
    <input><${soap}:body use="literal"/></input></operation>
</binding>`;

const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:v="urn:vault" targetNamespace="urn:vault"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:soap12="http://schemas.xmlsoap.org/wsdl/soap12/"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:wsaw="http://www.w3.org/2006/05/addressing/wsdl"
  xmlns:p="http://schemas.xmlsoap.org/ws/2004/09/policy" xmlns:sp="http://schemas.xmlsoap.org/ws/2005/07/securitypolicy"
  xmlns:mtom="http://schemas.xmlsoap.org/ws/2004/09/policy/optimizedmimeserialization">
<types><xs:schema targetNamespace="urn:vault" elementFormDefault="qualified">
  ${Object.entries(MESSAGES)
    .map(([name, fields]) => element(name, fields))
    .join('')}
</xs:schema></types>
${Object.keys(MESSAGES)
  .map((name) => `<message name="${name}"><part name="parameters" element="v:${name}"/></message>`)
  .join('')}
<portType name="Vault">
  <operation name="Reverse">
    <input message="v:Reverse" wsaw:Action="urn:vault/Vault/Reverse"/>
    <output message="v:ReverseResponse" wsaw:Action="urn:vault/Vault/ReverseResponse"/>
    <fault name="RefusalFault" message="v:Refusal" wsaw:Action="urn:vault/Vault/ReverseRefusalFault"/>
  </operation>
  <operation name="Note"><input message="v:Note" wsaw:Action="urn:vault/Vault/Note"/></operation>
</portType>
${PORTS.map(binding).join('')}
<service name="VaultService">
  ${PORTS.map(({ name, soap }) => `<port name="${name}" binding="v:${name}"><${soap}:address location="https://127.0.0.1:1/"/></port>`).join('')}
</service></definitions>`;

/** A contract in WCF's manner. Its ports are `Basic` or `Ws`, followed by `Open`, `Password` or `Certificate`. */
export async function buildVault(): Promise<Untyped> {
  return (await build(new TestProject({ 'vault.wsdl': WSDL }), { wsdl: 'vault.wsdl' })).exports;
}
