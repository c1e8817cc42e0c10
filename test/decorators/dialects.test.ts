import { readFileSync } from 'node:fs';
import { ts } from 'ts-morph';
import * as vitest from 'vitest';
import * as xmlbind from 'xmlbind';
import * as support from './support.js';

const { describe, expect, it } = vitest;
const { marshal, memberOf } = xmlbind;
const MODULES: Record<string, unknown> = { vitest, xmlbind, './support.js': support };
const LEGACY = { experimentalDecorators: true };
const WITH_METADATA = { ...LEGACY, emitDecoratorMetadata: true, strict: true };

/** Compiles with tsc, since Vitest knows only the legacy dialect, and gives the exports. */
function run(source: string, options: ts.CompilerOptions = {}): Record<string, new (...values: unknown[]) => object> {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, ...options };
  const exports = {};
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  new Function('require', 'exports', outputText)((name: string) => MODULES[name], exports);
  return exports;
}

function classOf(body: string, options?: ts.CompilerOptions): new (...values: unknown[]) => object {
  const { A } = run(`import { XmlAttribute, XmlElement, XmlText } from 'xmlbind';\n${body}`, options);
  return A as never;
}

describe('standard decorators', () => {
  for (const suite of ['values', 'structure', 'classes', 'mistakes']) {
    run(readFileSync(new URL(`${suite}.test.ts`, import.meta.url), 'utf8'));
  }

  it('bind #private members and `accessor`s, in source order', () => {
    const A = classOf(`
      class Base { @XmlAttribute('base') #id = 1; }
      @XmlElement('a') export class A extends Base {
        @XmlElement() #id = 2;
        @XmlElement() accessor name = '';
        @XmlElement() accessor #price = 0;
        @XmlElement() last = true;
      }`);
    const xml = '<a base="7"><id>8</id><name>n</name><price>1.5</price><last>false</last></a>';
    const a = support.read(xml, A);
    expect(marshal(a)).toBe(xml);
    memberOf(A, '#price').set(a, 3);
    expect([memberOf(A, '#id').get(a), memberOf(A, '#price').get(a)]).toEqual([8, 3]);
  });

  it('do not pass over the setter of a #private getter', () => {
    const A = classOf(`@XmlElement('a') export class A { @XmlText() get #x() { return 1; } set #x(x) {} }`);
    expect(marshal(new A())).toBe('<a>1</a>');
    expect(() => support.read('<a>2</a>', A)).toThrow('A.#x: a decorator cannot tell whether a #private getter has');
  });
});

describe('legacy decorators', () => {
  it('use design:type where it is emitted', () => {
    const A = classOf(
      `class B { @XmlText() n!: bigint; }
      @XmlElement('a') export class A {
        @XmlAttribute() at?: Date;
        @XmlElement() b?: B;
        @XmlElement({ type: () => Number }) n?: number[];
      }`,
      WITH_METADATA,
    );
    const a = support.read('<a at="1970-01-01T00:00:00Z"><b>1</b><n>2</n></a>', A);
    expect(a).toEqual({ at: new Date(0), b: { n: 1n }, n: [2] });
  });

  it('bind `accessor`s, and fields that are assigned and not defined', () => {
    const A = classOf(`@XmlElement('a') export class A { @XmlElement() x = 0; @XmlElement() accessor y = 0; }`, {
      ...LEGACY,
      useDefineForClassFields: false,
    });
    expect(marshal(support.read('<a><x>1</x><y>2</y></a>', A))).toBe('<a><x>1</x><y>2</y></a>');
  });

  it('bind parameter properties by the names in `arguments`', () => {
    const body = `export class A {
      @XmlElement() note = '';
      constructor(@XmlElement() readonly id: number, @XmlElement('n') private name: string) {}
    }`;
    const A = classOf(`@XmlElement('a', { arguments: ['id', 'name'] }) ${body}`, WITH_METADATA);
    support.expectBothWays(new A(1, 'x'), '<a><id>1</id><n>x</n><note/></a>');
    const Unnamed = classOf(`@XmlElement('a') ${body}`, LEGACY);
    expect(() => marshal(new Unnamed(1, 'x'))).toThrow('cannot see the name of constructor parameter 1');
  });
});
