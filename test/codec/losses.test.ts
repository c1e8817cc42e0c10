import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  Binding,
  type BindingIssue,
  type Class,
  marshal,
  type Plan,
  type ReadOptions,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlGroup,
  XmlList,
} from 'xmlbind';
import { bind } from '../compiler/binding-file/support.js';
import type { Untyped } from '../support/compile.js';

function read<T>(xml: string, type: Class<T>, options: ReadOptions = {}) {
  const warnings: string[] = [];
  const onWarning = ({ code, field }: BindingIssue) => warnings.push(`${code} ${field}`);
  return { value: unmarshal(xml, type, { ...options, onWarning }), warnings };
}

function bindingOf(type: Plan['types'][string]): Untyped {
  return new Binding({
    format: 1,
    namespaces: { xsi: 'http://www.w3.org/2001/XMLSchema-instance' },
    elements: [{ element: 'r', type }],
    types: {},
  });
}

describe('printed warnings', () => {
  afterEach(() => void vi.useRealTimers().restoreAllMocks());

  it('say when they pause, and go on after an hour', async () => {
    // A copy of its own, since other test files share the module and its count.
    const { printOnce } = await import(/* @vite-ignore */ `${'../../src/codec/warnings.js'}?fresh`);
    const printed = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const warn = (name: string) => printOnce({ path: '/r', reason: `unknown <${name}>`, message: name });
    vi.useFakeTimers();
    for (let count = 0; count < 3000; count++) warn(`line${count >> 1}`);
    expect(printed).toHaveBeenCalledTimes(1001);
    expect(printed).toHaveBeenLastCalledWith(expect.stringContaining('no more are printed for an hour'));
    vi.advanceTimersByTime(3_600_000);
    warn('discount');
    expect(printed).toHaveBeenLastCalledWith('xmlbind: discount');
  });
});

describe('two elements of one name', () => {
  const scaled = (factor: number) => ({ parse: (text: string) => Number(text) * factor, format: String });
  const [euros, cents] = [scaled(1), scaled(100)];
  const billOf = (converter: typeof euros) => {
    @XmlElement('bill')
    class Bill {
      @XmlElement('amount', { converter: euros }) deposit?: number;
      @XmlElement('amount', { converter }) total = 0;
    }
    return Bill;
  };

  it("never give one field the other's conversion", () => {
    const one = '<bill><amount>12</amount></bill>';
    expect(read(one, billOf(euros)).value).toEqual({ total: 12 });
    expect(() => read(one, billOf(cents))).toThrow(expect.objectContaining({ code: 'missing-value', field: 'total' }));
    expect(read('<bill><amount>1</amount><amount>2</amount></bill>', billOf(cents)).value).toEqual({
      deposit: 1,
      total: 200,
    });
  });
});

describe('setters', () => {
  it('run in the order of the binding, around an embedded object', async () => {
    const { trip } = await bind(
      `export class Shelf { titles: string[] = []; }
       export class Library {
         shelf = new Shelf();
         getCount(): number { return this.shelf.titles.length; }
         setCount(_count: number): void { this.shelf = new Shelf(); }
       }`,
      `<binding><mapping name="library" class="Library">
         <value name="count" get-method="getCount" set-method="setCount"/>
         <structure field="shelf"><collection field="titles"><value name="title"/></collection></structure>
       </mapping></binding>`,
    );
    expect(trip('<library><count>1</count><title>A</title></library>').shelf.titles).toEqual(['A']);
  });

  it.each(['abc', 'cba', 'bca', 'ca'])('run in the order of the document, %s', (order) => {
    const calls: string[] = [];
    class Recorder {}
    for (const name of 'abc') Object.defineProperty(Recorder.prototype, name, { set: () => calls.push(name) });
    const element = (name: string) => ({ element: name, field: name, type: 'xs:string', min: 0 });
    const binding = bindingOf({
      class: () => Recorder,
      embeds: [{ field: 'c' }],
      content: [{ all: [element('a'), element('b'), { ...element('c'), in: 'c' }] }],
    });
    binding.unmarshal(`<r>${order.replace(/./g, '<$&/>')}</r>`);
    expect(calls.join('')).toBe(order);
  });
});

describe('a getter with no setter', () => {
  class Size {
    @XmlElement() width = 2;
  }
  @XmlElement('account')
  class Account {
    @XmlElement() net = 0;
    @XmlElement() get gross() {
      return this.net * 2;
    }
    @XmlElement('tag', { type: () => String }) get tags() {
      return new Set(['a']);
    }
    @XmlElement() get opened() {
      return new Date(0);
    }
    @XmlGroup() get size() {
      return new Size();
    }
  }
  const warningsOf = (content: string) => read(`<account><net>2</net>${content}</account>`, Account).warnings;

  it('is not warned of where it gives what came, or nothing came', () => {
    expect(warningsOf('<gross>4.0</gross><tag>a</tag><opened>1970-01-01T00:00:00Z</opened><width>2</width>')).toEqual(
      [],
    );
    expect(warningsOf('')).toEqual([]);
  });

  it.each([
    ['<gross>5</gross>', 'gross'],
    ['<tag>a</tag><tag>b</tag>', 'tags'],
    ['<opened>1970-01-02T00:00:00Z</opened>', 'opened'],
    ['<width>3</width>', 'width'],
  ])('is warned of for %s', (content, field) => {
    expect(warningsOf(content)).toEqual([`getter-only ${field}`]);
  });
});

it('keeps the positions of a list in lenient mode', () => {
  @XmlElement('r')
  class Readings {
    @XmlElement('v', { type: () => Number }) values: number[] = [];
    @XmlElement('s', { type: () => Number }) set = new Set<number>();
  }
  const { value, warnings } = read('<r><v>1</v><v>x</v><v>3</v><s>x</s><s>y</s><s>3</s></r>', Readings, {
    mode: 'lenient',
  });
  expect([value.values, [...value.set], warnings.length]).toEqual([[1, undefined, 3], [3], 3]);
});

it('keeps the class of a collection with no compile step', () => {
  class Lines extends Array<string> {}
  class Seeded extends Set<string> {
    constructor() {
      super(['seed']);
    }
  }
  @XmlElement('r')
  class Order {
    @XmlAttribute({ type: () => String }) @XmlList() codes = new Lines();
    @XmlElement('a', { type: () => String }) plain = new Lines();
    @XmlElement('b', { type: () => String, wrapper: 'bs' }) wrapped = new Lines();
    @XmlElement('c', { type: () => String }) seeded = new Seeded();
  }
  const xml = '<r codes="x y"><a>1</a><bs><b>2</b></bs><c>3</c></r>';
  const { value } = read(xml, Order);
  expect(Object.values(value).map((held) => held.constructor)).toEqual([Lines, Lines, Lines, Seeded]);
  expect(marshal(value)).toBe(xml);
});

describe('an inline element with nothing in it', () => {
  const inline = (element: string, content: object[], more = {}) =>
    ({ element, type: { inline: true, content }, min: 0, ...more }) as never;
  const text = (name: string) => ({ element: name, field: name, type: 'xs:string', min: 0 });
  const binding = bindingOf({
    content: [
      inline('a', [inline('b', [text('x')])], { nillable: true }),
      { choice: [inline('c', [text('y')], { min: 1 }), inline('d', [text('z')], { min: 1 })], min: 0 },
      inline('e', [text('w')], { max: 9 }),
    ],
  });

  it.each([
    '<r/>',
    '<r><a/></r>',
    '<r><a><b/></a><d/></r>',
    '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a xsi:nil="true"/></r>',
  ])('is written again: %s', (xml) => {
    expect(binding.marshal(binding.unmarshal(xml, { mode: 'strict' }))).toBe(xml);
  });

  it('gives way to values that are set later', () => {
    const value = binding.unmarshal('<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><a i:nil="true"/><d/></r>');
    expect(binding.marshal(Object.assign(value, { x: '1', y: '2' }))).toBe(
      '<r><a><b><x>1</x></b></a><c><y>2</y></c></r>',
    );
  });

  it('is warned of where it repeats', () => {
    const onWarning = vi.fn();
    binding.unmarshal('<r><e><w/></e><e/></r>', { onWarning });
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'dropped-content', path: '/r/e[2]' }]]);
  });
});

it('writes a default that was changed in place', () => {
  const binding = bindingOf({
    attributes: [{ attribute: 'tags', field: 'tags', type: 'xs:NMTOKENS', default: 'a' }],
    content: [{ element: 'day', field: 'day', type: 'xs:date', as: 'Date', default: '2026-01-01' }],
  });
  const value = binding.unmarshal('<r><day/></r>');
  expect(binding.marshal(value)).toBe('<r><day/></r>');
  value.tags.push('b');
  value.day.setUTCDate(2);
  expect(binding.marshal(value)).toBe('<r tags="a b"><day>2026-01-02</day></r>');
});
