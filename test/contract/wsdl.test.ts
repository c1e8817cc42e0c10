import { expect, test } from 'vitest';
import type { Contract } from '../../src/contract/contract.js';
import type { Operation, Part } from '../../src/contract/wsdl/model.js';
import { element, load, problemsOf, wsdl, xsd } from './support.js';

const TYPES = '<types><xs:schema targetNamespace="urn:t"><xs:element name="order" type="xs:int"/></xs:schema></types>';
const MESSAGES = `<message name="One"><part name="order" element="t:order"/></message>
  <message name="Many"><part name="a" type="xs:int"/><part name="b" type="xs:date"/><part name="c" element="t:order"/></message>`;

const portType = (operations: string): string => `<portType name="Shop">${operations}</portType>`;
const binding = (operations: string, marker = '<soap:binding/>', name = 'B'): string =>
  `<binding name="${name}" type="t:Shop">${marker}${operations}</binding>`;
const BUY = portType('<operation name="buy"><input message="t:Many"/></operation>');
const bindBuy = (input = ''): string => `<operation name="buy"><input>${input}</input></operation>`;

const loadWsdl = (content: string): Promise<Contract> => load({ 'main.wsdl': wsdl(TYPES + MESSAGES + content) });
const operationsOf = ({ services }: Contract): readonly Operation[] => services[0]?.ports[0]?.operations ?? [];
const names = (parts: readonly Part[] = []): string[] => parts.map(({ name }) => name);

test('an operation joins its port type, binding and messages', async () => {
  const contract = await loadWsdl(
    portType(`<operation name="buy"><documentation>Buys.</documentation>
      <input message="t:One"/><output message="t:Many"/><fault name="SoldOut" message="t:One"/></operation>`) +
      binding(
        `<operation name="buy"><soap:operation soapAction="urn:buy"/>
          <input><soap:body use="literal"/></input><output><soap:body use="encoded" namespace="urn:rpc"/></output></operation>`,
        '<soap:binding style="rpc"/>',
      ),
  );
  const [buy] = operationsOf(contract);
  expect(buy).toMatchObject({
    soapAction: 'urn:buy',
    style: 'rpc',
    documentation: 'Buys.',
    input: { use: 'literal', namespace: 'urn:t' },
    output: { use: 'encoded', namespace: 'urn:rpc', body: [{ type: { name: { localName: 'int' } } }, {}, {}] },
    faults: [{ name: 'SoldOut', detail: { name: 'order' } }],
  });
  expect(buy?.input.body[0]?.element).toBe(element(contract, 'order'));
});

test.each([
  ['<soap:body parts="b a"/>', ['a', 'b'], []],
  ['<soap:body parts=""/>', [], []],
  ['<soap:body/><soap:header message="t:Many" part="c"/>', ['a', 'b'], ['c']],
  ['<soap:header message="t:One" part="order"/><soap:body/>', ['a', 'b', 'c'], ['order']],
  [
    '<mime:multipartRelated><mime:part><soap:body/><soap:header message="t:Many" part="c"/></mime:part><mime:part><mime:content part="b"/></mime:part></mime:multipartRelated>',
    ['a'],
    ['c'],
  ],
])('%s puts %j in the body and %j in headers', async (input, body, headers) => {
  const [buy] = operationsOf(await loadWsdl(BUY + binding(bindBuy(input))));
  expect([names(buy?.input.body), names(buy?.input.headers), buy?.output]).toEqual([body, headers, undefined]);
});

test('overloads are matched by the names of their messages', async () => {
  const bind = (name: string): string =>
    `<operation name="buy"><soap:operation soapAction="${name}"/><input name="${name}"/></operation>`;
  const contract = await loadWsdl(
    portType(`<operation name="buy"><input name="one" message="t:One"/></operation>
      <operation name="buy"><input name="many" message="t:Many"/></operation>`) + binding(bind('many') + bind('one')),
  );
  expect(operationsOf(contract).map(({ soapAction, input }) => [soapAction, input.body.length])).toEqual([
    ['one', 1],
    ['many', 3],
  ]);
});

test('SOAP ports are kept with their version and address, and others are skipped with a note', async () => {
  const contract = await loadWsdl(`${BUY}${binding(bindBuy())}${binding(bindBuy(), '<soap12:binding/>', 'B12')}
    ${binding(bindBuy(), '<http:binding verb="GET"/>', 'Get')}<service name="S">
    <port name="live" binding="t:B"><soap:address location="http://shop.invalid/"/></port>
    <port name="blank" binding="t:B"><soap:address location=""/></port>
    <port name="new" binding="t:B12"/><port name="get" binding="t:Get"/></service>`);
  const ports = contract.services[0]?.ports ?? [];
  expect(ports.map(({ name, soapVersion, address }) => [name, soapVersion, address])).toEqual([
    ['live', '1.1', 'http://shop.invalid/'],
    ['blank', '1.1', undefined],
    ['new', '1.2', undefined],
  ]);
  expect(ports[0]?.operations).toBe(ports[1]?.operations);
  expect(problemsOf(contract)).toEqual([
    'main.wsdl:7 note skipped-port: the port get is skipped: it does not use SOAP',
  ]);
});

test('ports that do not use HTTP are noted, by their transport or their address', async () => {
  const over = (transport: string, name: string) =>
    binding(bindBuy(), `<soap:binding transport="${transport}"/>`, name);
  const port = (name: string, bound: string, location: string) =>
    `<port name="${name}" binding="t:${bound}"><soap:address location="${location}"/></port>`;
  const contract = await loadWsdl(`${BUY}${over('http://www.w3.org/2010/soapjms/', 'Jms')}
    ${over('http://schemas.xmlsoap.org/soap/http/', 'Http')}<service name="S">
    ${port('queue', 'Jms', 'orders')}${port('pipe', 'Http', 'net.pipe://shop.invalid')}
    ${port('mislabelled', 'Jms', 'https://shop.invalid')}${port('unset', 'Http', 'host:port')}</service>`);
  expect(contract.services[0]?.ports.map(({ isHttp }) => isHttp)).toEqual([false, false, true, true]);
  expect(problemsOf(contract)).toEqual([
    expect.stringContaining('note non-http-port: the port queue uses http://www.w3.org/2010/soapjms/'),
    expect.stringContaining('note non-http-port: the port pipe uses net.pipe'),
  ]);
});

test('bindings that no service uses get one named after their port type', async () => {
  const { services } = await loadWsdl(BUY + binding(bindBuy()) + binding(bindBuy(), '<soap12:binding/>', 'B12'));
  expect(services).toMatchObject([{ name: { localName: 'Shop' }, ports: [{ name: 'B' }, { name: 'B12' }] }]);
});

test('a port type with no binding gives a warning and no service', async () => {
  expect(await loadWsdl(BUY)).toMatchObject({
    services: [],
    problems: [{ severity: 'warning', code: 'skipped-port' }],
  });
});

test('operations that the server starts are skipped with a note', async () => {
  const contract = await loadWsdl(
    portType(`<operation name="tell"><output message="t:One"/></operation>
      <operation name="ask"><output message="t:One"/><input message="t:One"/></operation>`) +
      binding('<operation name="tell"/><operation name="ask"/>'),
  );
  expect(operationsOf(contract)).toEqual([]);
  expect(contract.problems).toMatchObject([{ severity: 'note' }, { severity: 'note' }]);
});

test('a contract may be spread over WSDLs that import each other and a schema', async () => {
  const contract = await load({
    'main.wsdl': wsdl(
      '<import namespace="urn:t" location="b.wsdl"/><service name="S"><port name="P" binding="t:B"/></service>',
      'urn:o',
    ),
    'b.wsdl': wsdl(`<import namespace="urn:o" location="main.wsdl"/><import namespace="urn:t" location="t.xsd"/>
      ${MESSAGES}${BUY}${binding(bindBuy())}`),
    't.xsd': xsd('<xs:element name="order"/>'),
  });
  expect(contract.services.map(({ name }) => name)).toEqual([{ namespace: 'urn:o', localName: 'S' }]);
  expect([names(operationsOf(contract)[0]?.input.body), contract.problems]).toEqual([['a', 'b', 'c'], []]);
});

test('unresolved messages, parts and operations are errors with advice', async () => {
  const contract = await loadWsdl(`
    ${portType('<operation name="buy"><input message="t:Mani"/></operation>')}
    ${binding(`${bindBuy('<soap:header message="t:One" part="Order"/>')}\n<operation name="Buy"/>`)}`);
  expect(problemsOf(contract)).toEqual([
    'main.wsdl:4 error unresolved-name: there is no message Mani in the namespace urn:t (did you mean t:Many?)',
    'main.wsdl:5 error unresolved-name: the message One has no part Order (did you mean order?)',
    'main.wsdl:6 error unresolved-name: the portType Shop has no operation Buy (did you mean buy?)',
  ]);
});

test('a message named without its prefix is found, with a warning', async () => {
  const contract = await loadWsdl(BUY.replace('t:Many', 'One') + binding(bindBuy()));
  expect(names(operationsOf(contract)[0]?.input.body)).toEqual(['order']);
  expect(contract.problems).toMatchObject([{ severity: 'warning' }]);
});
