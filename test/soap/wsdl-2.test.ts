import { describe, expect, it, vi } from 'vitest';
import { SoapFault } from '../../src/soap/index.js';
import { load, problemsOf } from '../contract/support.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { SOAP_12, transportTo } from './shop.js';

const description = (content: string): string => `<description xmlns="http://www.w3.org/ns/wsdl" targetNamespace="urn:t"
  xmlns:t="urn:t" xmlns:s="http://www.w3.org/ns/wsdl/soap" xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</description>`;

const BASE = description(`
  <types>
    <xs:schema targetNamespace="urn:t">
      <xs:element name="room" type="xs:string"/><xs:element name="rate" type="xs:double"/>
      <xs:element name="key" type="xs:int"/><xs:element name="why" type="xs:string"/>
    </xs:schema>
  </types>
  <interface name="Base">
    <fault name="Full" element="t:why"/>
    <operation name="wake" pattern="http://www.w3.org/ns/wsdl/in-only"><input element="#none"/></operation>
  </interface>`);

const HOTEL = description(`
  <include location="base.wsdl"/>
  <interface name="Hotel" extends="t:Base">
    <operation name="quote">
      <documentation>Prices a room.</documentation>
      <input element="t:room"/><output element="t:rate"/><outfault ref="t:Full"/>
    </operation>
    <operation name="alarm"><output element="t:room"/></operation>
  </interface>
  <binding name="New" interface="t:Hotel" type="http://www.w3.org/ns/wsdl/soap">
    <operation ref="t:quote" s:action="urn:quote"><input><s:header element="t:key"/></input></operation>
  </binding>
  <binding name="Rest" interface="t:Hotel" type="http://www.w3.org/ns/wsdl/http"/>
  <service name="Desk" interface="t:Hotel">
    <endpoint name="Soap" binding="t:New" address="http://127.0.0.1:1/desk"/>
    <endpoint name="Http" binding="t:Rest"/>
  </service>`);

const files = (main: string) => ({ 'main.wsdl': main, 'base.wsdl': BASE });

describe('WSDL 2.0', () => {
  it('gives a SOAP 1.2 stub with inherited operations, headers and faults', async () => {
    const { exports } = await build(new TestProject(files(HOTEL)), { wsdl: 'main.wsdl' });
    const quote = (room: string, { headers }: Untyped) =>
      room === 'suite' ? Promise.reject(new SoapFault('full', { detail: 'a wedding' })) : headers.key * 1.5;
    const transport = vi.fn(transportTo(exports.createDeskHandler({ quote, wake() {} })));
    const stub = new exports.DeskStub({ transport });
    expect(await stub.quote('single', { headers: { key: 3 } })).toBe(4.5);
    expect(transport.mock.calls[0]).toMatchObject([
      'http://127.0.0.1:1/desk',
      {
        headers: { 'content-type': expect.stringContaining('action="urn:quote"') },
        body: expect.stringContaining(SOAP_12),
      },
    ]);
    await expect(stub.quote('suite')).rejects.toMatchObject({ faultName: 'Full', detail: 'a wedding' });
    expect(await stub.wake()).toBeUndefined();
  });

  it('keeps the documentation, and notes what it skips', async () => {
    const contract = await load(files(HOTEL));
    expect(contract.services[0]?.ports[0]?.operations[0]?.documentation).toBe('Prices a room.');
    expect(problemsOf(contract)).toEqual([
      'main.wsdl:9 note skipped-port: the operation alarm is skipped: the server starts it, not the client',
      'main.wsdl:17 note skipped-port: the endpoint Http is skipped: it does not use SOAP',
    ]);
  });

  it('makes a service for a binding that has none, in the version that it states', async () => {
    const unserved = HOTEL.replace(/<service.*<\/service>/s, '').replace('name="New"', '$& s:version="1.1"');
    expect((await load(files(unserved))).services).toMatchObject([
      { name: { localName: 'Hotel' }, ports: [{ name: 'New', soapVersion: '1.1', address: undefined }] },
    ]);
  });

  it('reports a name that it cannot resolve at its line', async () => {
    expect(problemsOf(await load(files(HOTEL.replace('ref="t:quote"', 'ref="t:qoute"'))))).toContain(
      'main.wsdl:12 error unresolved-name: the interface Hotel has no operation qoute (did you mean quote?)',
    );
  });
});
