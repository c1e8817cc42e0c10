import { WSDL } from '../../contract/namespaces.js';
import { type OutputElement, outputElement } from './output-element.js';
import { OWN_PREFIX, type SchemaSet } from './schema-set.js';
import type { CodeFirstService } from './service.js';

const SOAP_BINDING = 'http://schemas.xmlsoap.org/wsdl/soap/';
const HTTP_TRANSPORT = 'http://schemas.xmlsoap.org/soap/http';

/** A SOAP 1.1 WSDL that holds all of its schemas, so that it can be served as one file. */
export function wsdlOf(
  { info, namespace, methods }: CodeFirstService,
  schemas: SchemaSet,
  address: string,
): OutputElement {
  const own = (localName: string): string => `${OWN_PREFIX}:${localName}`;
  const { name } = info;
  const message = (wrapper: string): OutputElement =>
    outputElement(
      'wsdl:message',
      { name: wrapper },
      outputElement('wsdl:part', { name: 'parameters', element: own(wrapper) }),
    );
  const literal = (direction: string): OutputElement =>
    outputElement(`wsdl:${direction}`, {}, outputElement('soap:body', { use: 'literal' }));
  const abstractOperations = methods.map((method) =>
    outputElement(
      'wsdl:operation',
      { name: method.name },
      documentation(method.documentation),
      outputElement('wsdl:input', { message: own(method.name) }),
      outputElement('wsdl:output', { message: own(`${method.name}Response`) }),
    ),
  );
  const boundOperations = methods.map((method) =>
    outputElement(
      'wsdl:operation',
      { name: method.name },
      outputElement('soap:operation', { soapAction: actionOf(namespace, method.name) }),
      literal('input'),
      literal('output'),
    ),
  );
  return outputElement(
    'wsdl:definitions',
    {
      'xmlns:wsdl': WSDL,
      'xmlns:soap': SOAP_BINDING,
      [`xmlns:${OWN_PREFIX}`]: namespace,
      name,
      targetNamespace: namespace,
    },
    outputElement('wsdl:types', {}, ...[...schemas.documents.values()].map((document) => schemas.markupOf(document))),
    ...methods.flatMap((method) => [message(method.name), message(`${method.name}Response`)]),
    outputElement('wsdl:portType', { name: `${name}PortType` }, ...abstractOperations),
    outputElement(
      'wsdl:binding',
      { name: `${name}Binding`, type: own(`${name}PortType`) },
      outputElement('soap:binding', { style: 'document', transport: HTTP_TRANSPORT }),
      ...boundOperations,
    ),
    outputElement(
      'wsdl:service',
      { name },
      documentation(info.documentation),
      outputElement(
        'wsdl:port',
        { name: `${name}Port`, binding: own(`${name}Binding`) },
        outputElement('soap:address', { location: address }),
      ),
    ),
  );
}

/** The action travels in an HTTP header, which has only ASCII. */
function actionOf(namespace: string, operation: string): string {
  const usualSeparator = namespace.startsWith('urn:') ? ':' : '/';
  const separator = /[/:#]$/.test(namespace) ? '' : usualSeparator;
  return `${namespace}${separator}${operation}`.replace(/[^!#-~]+/g, encodeURIComponent);
}

function documentation(text: string | undefined): OutputElement | undefined {
  return text ? outputElement('wsdl:documentation', {}, text) : undefined;
}
