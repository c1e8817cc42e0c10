import { describe, expect, it } from 'vitest';
import {
  type BindingIssue,
  marshal,
  memberOf,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlElementRef,
  XmlElements,
  XmlText,
  XmlType,
} from 'xmlbind';
import { expectBothWays, make, read, XSI } from './support.js';

describe('inheritance', () => {
  @XmlElement('payment')
  class Payment {
    @XmlElement() amount = 5;
  }
  @XmlType('CardType')
  class Card extends Payment {
    @XmlElement() last4 = '1234';
  }
  @XmlElement('cash')
  class Cash extends Payment {
    @XmlAttribute() till = 1;
  }
  @XmlElement('order')
  class Order {
    @XmlElement({ type: () => Payment }) payment: Payment = new Card();
  }
  const card = '<amount>5</amount><last4>1234</last4>';

  it('writes and reads a subclass with xsi:type, base class first', () => {
    expectBothWays(new Order(), `<order ${XSI}><payment xsi:type="CardType">${card}</payment></order>`);
    expectBothWays(new Card(), `<payment ${XSI} xsi:type="CardType">${card}</payment>`);
  });

  it('warns where it drops the members of a subclass', () => {
    class Voucher extends Payment {
      @XmlElement() code = '';
    }
    const warnings: string[] = [];
    const onWarning = ({ code, message }: BindingIssue) => warnings.push(`${code} ${message}`);
    marshal(make(Order, { payment: new Voucher() }), { onWarning });
    expect(warnings).toEqual([
      expect.stringContaining('dropped-subclass Voucher: it is written as its base Payment, without code;'),
    ]);
    expect(() => marshal(new Voucher(), { strictWriting: true })).toThrow(
      expect.objectContaining({ code: 'dropped-subclass' }),
    );
    expect(() => read('<payment/>', Voucher)).toThrow('Voucher: only its base class is bound');
    expect(marshal(new (class extends Payment {})())).toBe('<payment><amount>5</amount></payment>');
  });

  it('finds a subclass that is loaded after the first message', () => {
    marshal(new Order());
    @XmlType()
    class Late extends Payment {}
    expect(marshal(make(Order, { payment: new Late() }))).toContain('xsi:type="Late"');
  });

  it("writes the global element of each value's class", () => {
    @XmlElement('day')
    class Day {
      @XmlElementRef({ type: () => Payment }) payments = [new Cash(), new Payment()];
    }
    const cash = '<cash till="1"><amount>5</amount></cash>';
    expectBothWays(new Day(), `<day>${cash}<payment><amount>5</amount></payment></day>`);
    expect(read(cash, Payment)).toStrictEqual(new Cash());
  });

  it('needs no way to make an abstract base', () => {
    abstract class Shape {
      @XmlAttribute({ type: () => String }) readonly label: string;
      constructor(label: string) {
        this.label = label;
      }
    }
    @XmlType({ arguments: ['label'] })
    class Dot extends Shape {}
    @XmlElement('a')
    class A {
      @XmlElement({ type: () => Shape }) shape: Shape = new Dot('x');
    }
    expectBothWays(new A(), `<a ${XSI}><shape xsi:type="Dot" label="x"/></a>`);
    expect(() => read('<a><shape label="x"/></a>', A)).toThrow(/^Shape: the constructor has parameters/);
  });
});

describe('classes as people write them', () => {
  it('reaches private members and accessors in source order, and only writes a lone getter', () => {
    @XmlElement('a')
    class A {
      #celsius = 20;
      @XmlElement() private secret = 's';
      @XmlElement() get celsius(): number {
        return this.#celsius;
      }
      set celsius(value: number) {
        if (value < -273) throw new RangeError('too cold');
        this.#celsius = value;
      }
      @XmlElement() last = 1;
      @XmlElement() get summary(): string {
        return `${this.secret}${this.#celsius}`;
      }
    }
    expect(marshal(new A())).toBe('<a><secret>s</secret><celsius>20</celsius><last>1</last><summary>s20</summary></a>');
    const xml = (celsius: number): string => `<a><secret>t</secret><celsius>${celsius}</celsius><last>1</last></a>`;
    const codes: string[] = [];
    const sent = xml(5).replace('</a>', '<summary>x</summary></a>');
    expect(unmarshal(sent, A, { onWarning: ({ code }) => codes.push(code) }).summary).toBe('t5');
    expect(codes).toEqual(['getter-only']);
    expect(() => read(xml(-300), A)).toThrow('A.celsius: setting the field failed: too cold');
  });

  it('passes fields to the constructor, whose invariants run', () => {
    @XmlElement('money', { arguments: ['amount', ['currency']] })
    class Money {
      @XmlText({ type: () => Number }) readonly amount: number;
      @XmlAttribute({ type: () => String }) readonly currency: string;
      constructor(amount: number, { currency }: { currency: string }) {
        if (amount < 0) throw new RangeError('negative');
        this.amount = amount;
        this.currency = currency;
      }
    }
    expectBothWays(new Money(5, { currency: 'EUR' }), '<money currency="EUR">5</money>');
    expect(() => read('<money currency="EUR">-1</money>', Money)).toThrow('Money: the constructor failed: negative');
    expect(() => read('<money>1</money>', Money)).toThrow('Money.currency');
  });

  it('uses a static factory', () => {
    @XmlElement('sku', { factory: 'of', arguments: ['code'], accept: ['changed-value'] })
    class Sku {
      readonly #code: string;
      private constructor(code: string) {
        this.#code = code;
      }
      static of(code: string): Sku {
        return new Sku(code.toUpperCase());
      }
      @XmlText({ type: () => String }) get code(): string {
        return this.#code;
      }
    }
    expect(marshal(read('<sku>ab</sku>', Sku))).toBe('<sku>AB</sku>');
  });

  it('writes a class whose constructor has parameters, and says what reading needs', () => {
    @XmlElement('a')
    class A {
      @XmlElement() id: number;
      constructor(id: number) {
        this.id = id;
      }
    }
    expect(marshal(new A(1))).toBe('<a><id>1</id></a>');
    expect(() => read('<a><id>1</id></a>', A)).toThrow(/^A: the constructor has parameters; .*arguments: \['id'\]/);
  });

  it('runs hooks with the enclosing object', () => {
    const calls: string[] = [];
    @XmlType({ beforeRead: 'starting', afterRead: 'done', beforeWrite: 'leaving' })
    class Line {
      @XmlText() n = 0;
      starting(parent: object): void {
        calls.push(`starting ${this.n} in ${parent.constructor.name}`);
      }
      done(): void {
        calls.push(`done ${this.n}`);
      }
      leaving(): void {
        this.n++;
      }
    }
    @XmlElement('a')
    class A {
      @XmlElement() line = new Line();
    }
    expect(marshal(read('<a><line>1</line></a>', A))).toBe('<a><line>2</line></a>');
    expect(calls).toEqual(['starting 0 in A', 'done 1']);
  });
});

describe('several bindings and elements', () => {
  const upper = { parse: (text: string) => text.toLowerCase(), format: (text: string) => text.toUpperCase() };
  @XmlElement('customer')
  @XmlElement('client', { binding: 'v2' })
  class Customer {
    @XmlElement() @XmlAttribute('n', { binding: 'v2', converter: upper }) name = 'ann';
    @XmlElement({ binding: ['v2', 'v3'] }) tier = 1;
  }

  it('prefers the decorators that name the binding', () => {
    expectBothWays(new Customer(), '<customer><name>ann</name></customer>');
    expectBothWays(new Customer(), '<client n="ANN"><tier>1</tier></client>', 'v2');
    expectBothWays(new Customer(), '<customer><name>ann</name><tier>1</tier></customer>', 'v3');
    expect(() => marshal(new Customer(), { binding: 'V2' })).toThrow('no decorator is part of a binding named "V2"');
  });

  it('writes a class with several elements under the one that is named, or was read', () => {
    @XmlElement('ask')
    @XmlElement('bid')
    class Quote {}
    expect(marshal(new Quote(), { element: 'bid' })).toBe('<bid/>');
    expect(marshal(read('<ask/>', Quote))).toBe('<ask/>');
    expect(() => marshal(new Quote())).toThrow('<ask> or <bid>');
  });

  it('gives stubs what the decorators recorded', () => {
    class Member extends Customer {
      @XmlElements([{ name: 'code', type: () => String, converter: upper }]) key = '';
    }
    expect(memberOf(Member, 'name', { binding: 'v2' }).converter).toBe(upper);
    expect(memberOf(Member, 'key', { element: 'code' }).converter).toBe(upper);
    expect(memberOf(Member, 'name').get(new Member())).toBe('ann');
    expect(() => memberOf(Member, 'name').converter).toThrow('Member.name: the decorator has no converter');
    expect(() => memberOf(Member, 'other')).toThrow('Member.other: no decorator ran on this member');
  });
});
