// For the bindings whose names begin with "my": simple values, texts, and collections of both.

export class Digits {
  readonly #counts: Record<string, number | undefined> = {};

  getMinimumIntegerDigits(): number | undefined {
    return this.#counts.minInteger;
  }
  setMinimumIntegerDigits(value: number | undefined): void {
    this.#counts.minInteger = value;
  }
  getMinimumFractionDigits(): number | undefined {
    return this.#counts.minFraction;
  }
  setMinimumFractionDigits(value: number | undefined): void {
    this.#counts.minFraction = value;
  }
  getMaximumIntegerDigits(): number | undefined {
    return this.#counts.maxInteger;
  }
  setMaximumIntegerDigits(value: number | undefined): void {
    this.#counts.maxInteger = value;
  }
  getMaximumFractionDigits(): number | undefined {
    return this.#counts.maxFraction;
  }
  setMaximumFractionDigits(value: number | undefined): void {
    this.#counts.maxFraction = value;
  }
}

export class MyClass1 {
  a = 0;
  b = '';
  format1 = new Digits();
  format2 = new Digits();
  ints: number[] = [];

  getA(): number {
    return this.a;
  }
  setA(value: number): void {
    this.a = value;
  }
  getB(): string {
    return this.b;
  }
  setB(value: string): void {
    this.b = value;
  }
}

export class MyClass2 {
  a = 0;
  b?: string | undefined;
  c?: number | undefined;
  d?: boolean;
  e?: unknown;
  f?: number;
  g: unknown;
  format1?: Digits;
  format2?: Digits;
  ints?: number[] | undefined;
  orderedStrings?: Set<string>;

  static listFactory(): number[] {
    return [];
  }
  static arrayListFactory(): number[] {
    return [];
  }
  static sortedSetFactory(): Set<string> {
    return new Set();
  }
  getA(): number {
    return this.a;
  }
  setA(value: number): void {
    this.a = value;
  }
  getB(): string | undefined {
    return this.b;
  }
  setB(value: string | undefined): void {
    this.b = value;
  }
  getC(): number | undefined {
    return this.c;
  }
  setC(value: number | undefined): void {
    this.c = value;
  }
  getG(): unknown {
    return this.g;
  }
  setG(value: unknown): void {
    this.g = value;
  }
  getList(): number[] | undefined {
    return this.ints;
  }
  setList(value: number[] | undefined): void {
    this.ints = value;
  }
}

export class MyClass3 {
  a?: number;
  b?: string;
  c?: number;
  d?: boolean;
  e?: string;
  format1?: Digits;
  format2?: Digits;
  ints: number[] = [];
  integers: number[] = [];

  hasInts(): boolean {
    return this.ints.length > 0;
  }
  addInt(value: number): void {
    this.ints.push(value);
  }
  sizeInts(): number {
    return this.ints.length;
  }
  getInt(index: number): number {
    return this.ints[index] as number;
  }
}

// biome-ignore lint/complexity/noStaticOnlyClass: the binding file names static methods, as Java has no others
export class MyClass4Format {
  static yesNoSerializer(value: boolean): string {
    return value ? 'yes' : 'no';
  }
  static yesNoDeserializer(text: string): boolean {
    return text === 'yes';
  }
}

export class IntWrapper {
  ivalue = 0;
}

const reversed = (text: string): string => [...text].reverse().join('');

export class MyClass4 {
  a?: number;
  b = '';
  c?: number;
  d = false;
  e?: number;
  f = 0;
  g?: string;
  h?: boolean;
  i?: boolean;
  j?: string | undefined;
  k?: Uint8Array;
  l = 0;
  m = 0;
  n = '';
  o?: string | undefined;
  p?: string;
  q?: string;
  r?: string;
  intsAndStrings: unknown[] = [];

  static yesNoSerializer(value: boolean): string {
    return MyClass4Format.yesNoSerializer(value);
  }
  static yesNoDeserializer(text: string): boolean {
    return MyClass4Format.yesNoDeserializer(text);
  }
  static serializeInteger(value: number): string {
    return String(value);
  }
  static serializeNumber(value: number): string {
    return String(value);
  }
  static deserializeNumber(text: string): number {
    return Number(text);
  }
  static serializeReverse(value: number): string {
    return reversed(String(value));
  }
  static deserializeReverse(text: string): number {
    return Number(reversed(text));
  }
  postSet(): void {}
  testG(): boolean {
    return this.g !== undefined;
  }
  testJ(): boolean {
    return this.j !== undefined;
  }
  testO(): boolean {
    return this.o !== undefined;
  }
  setO(value: string | undefined): void {
    this.o = value;
  }
  getJ(): string | undefined {
    return this.j;
  }
  setJ(value: string | undefined): void {
    this.j = value;
  }
}

export class MyClass5a {
  value = 0;

  preset(): void {}
  postset(): void {}
  preget(): void {}
}

export class MyClass5b extends MyClass5a {}

export class MyClass5c extends MyClass5a {}

export class MyClass5d extends MyClass5a {
  altvalue = 0;
  text1 = '';
  text2 = '';
}

export class MyClass5 {
  childs1: MyClass5a[] = [];
  childs2: MyClass5d[] = [];
  childs3: MyClass5a[] = [];
  altchilds2 = new Set<MyClass5a>();
  altchilds3 = new Set<MyClass5a>();

  static bFactory(): MyClass5b {
    return new MyClass5b();
  }
  static cFactory(): MyClass5c {
    return new MyClass5c();
  }
  static dFactory(): MyClass5d {
    return new MyClass5d();
  }
  static setFactory(): Set<MyClass5a> {
    return new Set();
  }
  unmarshalDone(): void {}
}

export class Lists {
  list1: string[] = [];
  list2: string[] = [];
  list3: string[] = [];
  list4: string[] = [];
}

export class MyClass6 {
  a = 0;
  b = false;
  ints: number[] = [];
  strings: string[] = [];
  lists: Lists[] = [];

  static createList(): never[] {
    return [];
  }
  setInts(ints: number[]): void {
    this.ints = ints;
  }
  addInt(value: number): void {
    this.ints.push(value);
  }
  intsIterator(): Iterable<number> {
    return this.ints;
  }
  isPresent(): boolean {
    return this.ints.length > 0;
  }
}

/** Its bindings put numbers, strings or further lists into the same fields. */
export class MyClass7 {
  list?: unknown[];
  list2: unknown[] = [];
  array?: unknown[];
  array2: (string | null)[] = [];
  array3?: (number[] | null)[];
  array4?: (bigint[] | null)[];
  array5?: (number[] | null)[];
}

export class Property {
  #value = '';

  getValue(): string {
    return this.#value;
  }
  setValue(value: string): void {
    this.#value = value;
  }
}

export class StringHolder {
  property = new Property();
}
