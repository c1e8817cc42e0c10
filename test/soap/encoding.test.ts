import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { envelope, rejection, transportTo } from './shop.js';

const wsdl = fileURLToPath(new URL('contracts/library.wsdl', import.meta.url));
const NAMESPACES =
  'xmlns:l="urn:library" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" ' +
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema"';
const FIELDS = '<title>A</title><id>1</id><author xsi:nil="true"/><tags/>';

let generated: Untyped;

beforeAll(async () => {
  generated = (await build(new TestProject(), { wsdl })).exports;
});

function answering(body: string, options: object = {}): Untyped {
  const xml = envelope(body).replace('<e:Envelope', `$& ${NAMESPACES}`);
  return new generated.LibraryServiceStub({ transport: async () => new Response(xml), mode: 'strict', ...options });
}

function reversed(result: string, rest = '', options?: object): Promise<Untyped[]> {
  return answering(`<l:reverseResponse>${result}</l:reverseResponse>${rest}`, options).reverse([]);
}

describe('an encoded request', () => {
  it('states the type of every value, and the item type and length of every array', async () => {
    const onResponse = vi.fn();
    await answering('<l:transposeResponse><return/></l:transposeResponse>').transpose([[1, 2], null], { onResponse });
    const { requestXml } = onResponse.mock.calls[0]?.[0] ?? {};
    expect(requestXml).toContain('soapenv:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"');
    expect(requestXml).toContain(
      '<rows xsi:type="soapenc:Array" soapenc:arrayType="xsd:int[][2]">' +
        '<item xsi:type="soapenc:Array" soapenc:arrayType="xsd:int[2]">' +
        '<item xsi:type="xsd:int">1</item><item xsi:type="xsd:int">2</item></item>' +
        '<item xsi:nil="true" xsi:type="soapenc:Array"/></rows>',
    );
  });

  it('is validated first', async () => {
    await expect(answering('').transpose([[1.5]])).rejects.toThrow('/transpose/rows/item[1]/item[1]');
  });
});

describe('an encoded reply', () => {
  it('has its references followed, its members in any order and its items under any name', async () => {
    const books = await reversed(
      '<return href="#list"/>',
      `<multiRef id="list" enc:root="0" xsi:type="enc:Array" enc:arrayType="l:Book[2]"><a href="#e"/><b href="#e"/></multiRef>
       <multiRef id="e" xsi:type="q:Ebook" xmlns:q="urn:library">
         <author><name xsi:type="xsd:string">Ann</name></author><file xsi:type="enc:base64">AQ==</file>
         <id href="#n"/><tags enc:arrayType="xsd:string[1]"><tags xsi:type="enc:string">x</tags></tags><title>A</title>
       </multiRef>
       <enc:long id="n">7</enc:long>`,
    );
    const author = new generated.Author({ name: 'Ann' });
    const ebook = new generated.Ebook({ title: 'A', id: 7n, author, tags: ['x'], file: new Uint8Array([1]) });
    expect(books).toStrictEqual([ebook, ebook]);
  });

  it('may call its result anything', async () => {
    expect(await reversed(`<reverseReturn><item>${FIELDS}</item></reverseReturn>`)).toMatchObject([{ title: 'A' }]);
  });

  it('may have a type or a member in the wrong namespace, unless it is read strictly', async () => {
    const item = `<item xsi:type="x:Ebook" xmlns:x="urn:java">${FIELDS.replaceAll('title', 'x:title')}<file/></item>`;
    const onWarning = vi.fn();
    const [book] = await reversed(`<return>${item}</return>`, '', { mode: 'default', onWarning });
    expect([book instanceof generated.Ebook, book?.title]).toEqual([true, 'A']);
    expect(onWarning.mock.calls.map(([{ reason }]) => reason)).toEqual([
      'a value has the xsi:type {urn:java}Ebook in place of {urn:library}Ebook',
      'a member is called {urn:java}title in place of title',
    ]);
    await expect(reversed(`<return>${item}</return>`)).rejects.toThrow('{urn:java}Ebook');
  });

  it.each([
    ['enc:arrayType="l:Book[1]"', 'states a length of 1, but has 2'],
    ['enc:arrayType="l:Book[ 3 ]"', 'states a length of 3, but has 2'],
    ['xmlns:e12="http://www.w3.org/2003/05/soap-encoding" e12:arraySize="3"', 'states a length of 3, but has 2'],
  ])('may miscount its items as %s, unless it is read strictly', async (size, reason) => {
    const result = `<return ${size}>${`<item>${FIELDS}</item>`.repeat(2)}</return>`;
    const onWarning = vi.fn();
    expect(await reversed(result, '', { mode: 'default', onWarning })).toHaveLength(2);
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'wrong-count', reason: `<return> ${reason}` }]]);
    await expect(reversed(result)).rejects.toMatchObject({ code: 'wrong-count' });
  });

  it.each(['enc:arrayType="l:Book[]"', 'xmlns:e12="http://www.w3.org/2003/05/soap-encoding" e12:arraySize="*"'])(
    'may leave the length open with %s',
    async (size) => {
      expect(await reversed(`<return ${size}><item>${FIELDS}</item></return>`)).toHaveLength(1);
    },
  );

  it('has its errors placed where the value stands', async () => {
    const error = await rejection(
      reversed('<return><item href="#b"/></return>', `\n\n<m id="b">${FIELDS.replace('1', 'x')}</m>`),
    );
    expect(error).toMatchObject({ path: '/Envelope/Body/reverseResponse/return/item[1]/id', line: 3, field: 'id' });
  });

  it.each([
    ['<return href="#gone"/>', '', 'the reference #gone points to nothing'],
    ['<return href="#a"/>', '<m id="a"/><m id="a"/>', 'points to more than one element'],
    ['<return href="#a"/>', '<m id="a"><item href="#a"/></m>', 'the value #a contains itself'],
    ['<return href="file:///books.xml"/>', '', 'refers to something outside the message'],
    ['<return enc:arrayType="l:Book[2,2]"/>', '', 'has several dimensions'],
    [`<return><item enc:position="[4]">${FIELDS}</item></return>`, '', 'has gaps'],
    [`<return><item xsi:type="l:Comic">${FIELDS}</item></return>`, '', 'the xsi:type {urn:library}Comic is not known'],
  ])('is refused as %s%s', async (result, rest, message) => {
    await expect(reversed(result, rest, { mode: 'default' })).rejects.toThrow(message);
  });

  it('is refused where references multiply it past maxBufferedElements', async () => {
    const levels = Array.from({ length: 30 }, (_, n) => `<m id="n${n}">${`<x href="#n${n + 1}"/>`.repeat(2)}</m>`);
    const bomb = reversed('<return href="#n0"/>', `${levels.join('')}<m id="n30"/>`, { maxBufferedElements: 5000 });
    await expect(bomb).rejects.toThrow('more than 5000 elements buffered; raise maxBufferedElements');
  });

  it('has its fault known by type, whatever the entry is called', async () => {
    const fault =
      '<faultcode>e:Server</faultcode><faultstring>no</faultstring><detail><com.x.Missing href="#f"/></detail>';
    const stub = answering(`<e:Fault>${fault}</e:Fault><multiRef id="f" xsi:type="l:Missing"><id>7</id></multiRef>`);
    expect(await rejection(stub.find(7n))).toMatchObject({ faultName: 'Missing', detail: { id: 7n } });
  });
});

describe('encoded messages', () => {
  it("bind to the user's own classes", async () => {
    const project = new TestProject({
      'volume.ts': `import { XmlElement, XmlType } from 'xmlbind';
        @XmlType('Author') export class Writer { @XmlElement('name') fullName = ''; }
        @XmlType('Book') export class Volume {
          @XmlElement({ name: 'item', wrapper: 'tags' }) labels: (string | null)[] = [];
          @XmlElement() id = '';
          @XmlElement() title = '';
          @XmlElement() author: Writer | null = null;
        }`,
    });
    const built = await build(project, { wsdl, classes: ['volume.ts'] });
    const handler = built.exports.createLibraryServiceHandler({ reverse: (books: unknown[]) => books });
    const volume = Object.assign(new (built.import('volume.ts').Volume)(), { id: '1', labels: ['x'] });
    const onResponse = vi.fn();
    const stub = new built.exports.LibraryServiceStub({ transport: transportTo(handler) });
    expect(await stub.reverse([volume], { onResponse })).toStrictEqual([volume]);
    expect(onResponse.mock.calls[0]?.[0].xml).toContain('soapenc:arrayType="xsd:string[1]"');
  });

  it('are literal XML where there are no classes', async () => {
    const { exports } = await build(new TestProject(), { wsdl, databinding: 'none' });
    const handler = generated.createLibraryServiceHandler({ transpose: (rows: number[][]) => rows });
    const stub = new exports.LibraryServiceStub({ transport: transportTo(handler) });
    const reply = await stub.transpose(
      '<l:transpose xmlns:l="urn:library"><rows><item><item>1</item></item></rows></l:transpose>',
    );
    expect(reply).toMatch(/^<(\w+:)?transposeResponse [^>]*><return[^>]*><item><item>1<\/item><\/item><\/return>/);
  });
});

describe('an untidy encoded reply', () => {
  const book = (id: string) => `<item id="${id}" xsi:type="l:Book">${FIELDS}</item>`;

  it('may have a referenced value inside the wrapper or the array', async () => {
    const inWrapper = `<return href="#a"/><multiRef id="a" enc:arrayType="l:Book[1]">${book('b')}</multiRef>`;
    expect(await reversed(inWrapper)).toHaveLength(1);
    expect(await reversed(`<return enc:arrayType="l:Book[1]"><item href="#b"/>${book('b')}</return>`)).toHaveLength(1);
    expect(await reversed(`<return enc:arrayType="l:Book[2]">${book('b')}<item href="#b"/></return>`)).toHaveLength(2);
  });

  it('may have any name', async () => {
    const onWarning = vi.fn();
    const stub = answering(`<l:other><return>${book('b')}</return></l:other>`, { mode: 'default', onWarning });
    expect(await stub.reverse([])).toHaveLength(1);
    expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: 'wrong-wrapper' })]]);
  });
});
