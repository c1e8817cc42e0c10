import { expect, it, onTestFinished } from 'vitest';
import { anyValue, type PlainValue, plainValue, TypedValue } from '../../src/index.js';
import { build } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasPhp, startPhp } from './peers/php.js';

const BODY =
  '<soap:body use="encoded" namespace="urn:loose" encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"/>';
const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:loose" targetNamespace="urn:loose">
  <message name="In"><part name="given" type="xs:anyType"/></message>
  <message name="Out"><part name="result" type="xs:anyType"/></message>
  <portType name="Port"><operation name="compare"><input message="t:In"/><output message="t:Out"/></operation></portType>
  <binding name="Binding" type="t:Port"><soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="compare"><soap:operation soapAction="compare"/><input>${BODY}</input><output>${BODY}</output></operation>
  </binding>
  <service name="Loose"><port name="Port" binding="t:Binding"><soap:address location="http://127.0.0.1:1/"/></port></service>
</definitions>`;

const map = (entries: object) => new Map(Object.entries(entries));
const SAMPLE = new Map<PlainValue, PlainValue>([
  ['sku', '007'],
  [
    'lines',
    [map({ count: 2, price: 1.5, weight: new TypedValue('xs:float', 2) }), map({ count: 2n ** 63n - 1n, note: null })],
  ],
  [7, [[1, 2], [], [true, '', ' <å> ']]],
  ['texts', ['a', 'b']],
]);

it.runIf(hasPhp())('carries nested arrays and maps through xs:anyType, to PHP and back', async () => {
  const project = new TestProject({ 'loose.wsdl': WSDL });
  const { LooseStub } = (await build(project, { wsdl: 'loose.wsdl' })).exports;
  const peer = await startPhp(project.path('loose.wsdl'), new URL('peers/loose/server.php', import.meta.url));
  onTestFinished(() => peer.stop());
  // PHP calls its 64-bit integers xs:int.
  const tolerate = ['facet-violation'];
  const stub = new LooseStub({ endpoint: peer.url, mode: 'strict', strictWriting: true, tolerate });
  const compare = async (value: unknown) => plainValue(await stub.compare(value)) as Map<string, PlainValue>;

  const reply = await compare(anyValue(SAMPLE));
  expect(reply).toEqual(map({ isSame: true, sample: SAMPLE }));
  expect((await compare(anyValue(reply.get('sample') ?? null))).get('isSame')).toBe(true);
  expect((await compare(anyValue(new Map([...SAMPLE, ['sku', 7]])))).get('isSame')).toBe(false);
});
