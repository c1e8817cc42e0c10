import { beforeAll, describe, expect, it } from 'vitest';
import { issue } from '../../support/issues.js';
import { type Bound, bind } from './support.js';

const MODEL = `
export class Styles { id = 0; code = ''; body = ''; }
export class Optionals { note?: string; legacy: string | null = null; count = 0; unit = ''; nil: string | null = ''; }
export class Empty {}
export class Typed { small = 0; big = 0n; price = ''; day = new Date(0); bytes = new Uint8Array(); any: unknown; sizes: number[] = []; }
export enum Level { Low, High }
export enum Colour { Red = 'red', Blue = 'blue' }
export class Planet {
  static readonly EARTH = new Planet('e');
  static readonly MARS = new Planet('m');
  private constructor(private readonly code: string) {}
  xmlValue(): string { return this.code; }
}
export class Enums { named = Level.Low; valued = Level.Low; colour = Colour.Red; planet = Planet.EARTH; }
export class Money {
  readonly cents: bigint;
  constructor(text: string) { this.cents = BigInt(text.replace('.', '')); }
  toString(): string { return String(this.cents).replace(/..$/, '.$&'); }
}
export class Converted { flag = false; other = false; price = new Money('0.00'); shout = ''; }
export const parseFlag = (text: string): boolean => text === 'Y';
export function printFlag(flag: boolean): string { return flag ? 'Y' : 'N'; }
export class Texts {
  static upper(text: string): string { return text.toUpperCase(); }
  protected static tick(flag: boolean): string { return flag ? 'x' : ''; }
  static untick(text: string): boolean { return text === 'x'; }
}
export class Spaces { kept = ''; trimmed = ''; collapsed = ''; replaced = ''; }
export class Methods {
  #size = 0;
  known = false;
  gift = false;
  getSize(): number { return this.#size; }
  setSize(size: number): void { this.#size = size; }
  hasSize(): boolean { return this.#size !== 0; }
  flagSize(present: boolean): void { this.known = present; }
  isGift(): boolean { return this.gift; }
  setGift(present: boolean): void { this.gift = present; }
}`;

const BINDING = `<binding>
  <format type="boolean" serializer="./model.ts#printFlag" deserializer="./model.js#parseFlag"/>
  <format label="tick" type="boolean" serializer="a.Texts.tick" deserializer="./model.ts#Texts.untick"/>
  <mapping name="styles" class="a.b.Styles" value-style="attribute">
    <value name="id" field="id"/>
    <value name="code" field="code" style="element"/>
    <structure name="body"><value style="cdata" field="body"/></structure>
  </mapping>
  <mapping name="optionals" class="Optionals">
    <value name="unit" field="unit" style="attribute" usage="optional" default="kg"/>
    <value name="note" field="note" usage="optional"/>
    <value name="legacy" field="legacy" usage="optional"/>
    <value name="count" field="count" usage="optional" default="7"/>
    <value name="nil" field="nil" nillable="true"/>
    <value name="dropped" usage="optional"/>
  </mapping>
  <mapping name="constants" class="Empty">
    <value name="version" style="attribute" constant="2"/>
    <value name="kind" constant="order"/>
    <value name="mode" constant="live" usage="optional"/>
    <structure name="mark"><value style="text" constant="x"/></structure>
  </mapping>
  <mapping name="typed" class="Typed" value-style="attribute">
    <value name="small" field="small" type="java.lang.Short"/>
    <value name="big" field="big" type="long"/>
    <value name="price" field="price" type="java.math.BigDecimal"/>
    <value name="day" field="day" serializer="org.jibx.runtime.Utility.serializeDate"
      deserializer="org.jibx.runtime.Utility.deserializeDate"/>
    <value name="bytes" field="bytes" type="byte[]"/>
    <value name="any" field="any" type="int"/>
    <value name="sizes" field="sizes" type="int[]"/>
  </mapping>
  <mapping name="enums" class="Enums" value-style="attribute">
    <value name="named" field="named" type="a.b.Level"/>
    <value name="valued" field="valued" enum-value-method="getCode"/>
    <value name="colour" field="colour"/>
    <value name="planet" field="planet" enum-value-method="xmlValue"/>
  </mapping>
  <mapping name="converted" class="Converted" value-style="attribute">
    <value name="flag" field="flag"/>
    <value name="other" field="other" format="tick"/>
    <value name="price" field="price"/>
    <value name="shout" field="shout" deserializer="Texts.upper"/>
  </mapping>
  <mapping name="spaces" class="Spaces">
    <value name="a" field="kept" whitespace="preserve"/>
    <value name="b" field="trimmed" whitespace="trim"/>
    <value name="c" field="collapsed" whitespace="collapse"/>
    <value name="d" field="replaced" whitespace="replace"/>
  </mapping>
  <mapping name="methods" class="Methods">
    <value name="size" usage="optional" get-method="getSize" set-method="setSize" test-method="hasSize" flag-method="flagSize"/>
    <structure name="gift" usage="optional" test-method="isGift" flag-method="setGift"/>
  </mapping>
</binding>`;

describe('a <value>', () => {
  let bound: Bound;
  beforeAll(async () => {
    bound = await bind(MODEL, BINDING);
  });

  it('is an attribute, an element or CDATA, by its style or the one around it', () => {
    const xml = '<styles id="1"><code>a</code><body><![CDATA[<b>]]></body></styles>';
    expect(bound.trip(xml)).toEqual({ id: 1, code: 'a', body: '<b>' });
  });

  it('is required unless it is optional', () => {
    expect(() => bound.binding.unmarshal('<styles id="1"><body/></styles>')).toThrow('<code> is missing');
  });

  it('gives undefined, null or its default when it is absent, and null when it is nil', () => {
    const value = bound.binding.unmarshal(
      '<optionals xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><nil xsi:nil="true"/><dropped>x</dropped></optionals>',
      { mode: 'strict' },
    );
    expect(value).toEqual({ note: undefined, legacy: null, count: 7, unit: 'kg', nil: null });
    value.count = 8;
    expect(bound.binding.marshal(value)).toMatch(/><count>8<.count><nil xsi:nil="true"\/><.optionals>/);
  });

  it('always writes a constant, and refuses another text for it', () => {
    const xml = '<constants version="2"><kind>order</kind><mode>live</mode><mark>x</mark></constants>';
    bound.trip(xml.replace('<mode>live</mode>', ''), xml);
    for (const [from, to] of [
      ['"2"', '"3"'],
      ['order', 'offer'],
      ['>x<', '>y<'],
    ] as const) {
      expect(() => bound.trip(xml.replace(from, to))).toThrow(issue('fixed-value'));
    }
  });

  it("takes its schema type from Java's type names", () => {
    const xml =
      '<typed small="1" big="9007199254740993" price="1.50" day="2024-02-29" bytes="AQI=" any="5" sizes="1 2"/>';
    expect(bound.binding.unmarshal(xml, { mode: 'strict' })).toEqual({
      small: 1,
      big: 9007199254740993n,
      price: '1.50',
      day: new Date('2024-02-29T00:00:00Z'),
      bytes: Uint8Array.of(1, 2),
      any: 5,
      sizes: [1, 2],
    });
    expect(() => bound.trip(xml.replace('small="1"', 'small="40000"'))).toThrow('32767');
    expect(() => bound.trip(xml.replace('1.50', 'cheap'))).toThrow('decimal');
  });

  it('writes an enum by name, by value or by its method', () => {
    const xml = '<enums named="High" valued="1" colour="blue" planet="m"/>';
    const value = bound.trip(xml);
    expect(value).toMatchObject({ named: 1, valued: 1, colour: 'blue' });
    expect(value.planet).toBe(bound.model.Planet.MARS);
    expect(bound.trip(xml.replace('High', 'Low')).named).toBe(0);
    expect(() => bound.binding.unmarshal(xml.replace('High', 'Huge'), { onWarning() {} })).toThrow('Low, High');
    expect(() => bound.binding.unmarshal(xml.replace('"m"', '"x"'))).toThrow('no Planet has this value');
  });

  it('is converted by a default format, a labelled one, its class, or half a pair', () => {
    const xml = '<converted flag="Y" other="x" price="12.50" shout="hey"/>';
    const value = bound.trip(xml, xml.replace('hey', 'HEY'));
    expect(value).toEqual({ flag: true, other: true, price: { cents: 1250n }, shout: 'HEY' });
  });

  it('has its whitespace treated as the file says', () => {
    const xml = `<spaces>${[...'abcd'].map((name) => `<${name}> x\n y\u00a0 </${name}>`).join('')}</spaces>`;
    expect(bound.binding.unmarshal(xml)).toEqual({
      kept: ' x\n y\u00a0 ',
      trimmed: 'x\n y\u00a0',
      collapsed: 'x y\u00a0',
      replaced: ' x  y\u00a0 ',
    });
  });

  it('goes through get, set, test and flag methods', () => {
    const full = bound.trip('<methods><size>3</size><gift/></methods>');
    expect([full.getSize(), full.known, full.gift]).toEqual([3, true, true]);
    const bare = bound.trip('<methods/>');
    expect([bare.getSize(), bare.known, bare.gift]).toEqual([0, false, false]);
  });
});
