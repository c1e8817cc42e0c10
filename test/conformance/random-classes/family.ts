import { XmlNode } from '../../../src/xml/node.js';
import type { Untyped } from '../../support/compile.js';
import { Dice } from '../mutation/dice.js';

/** Makes a random value from the exports of a family's module. */
type Maker = (dice: Dice, exports: Untyped, depth: number) => unknown;

interface Value {
  readonly type: string;
  /** What the run time needs to be told where there is no initial value. */
  readonly hint: string;
  readonly initial: string;
  /** A valid text for the option `default`. */
  readonly text?: string;
  readonly make: Maker;
}

interface Member {
  readonly name: string;
  readonly source: string;
  /** There is none for a getter with no setter. */
  readonly make?: Maker;
  /** A subclass can declare it again with this source. */
  readonly override?: string;
  readonly parameter?: string;
}

interface Class {
  readonly name: string;
  readonly members: readonly Member[];
  readonly subclasses: Class[];
  readonly holdsText: boolean;
  readonly parameters: readonly Member[];
}

const TEXTS = ['a', 'tea & cake', ' x ', '007', 'é<ü>', 'two\nlines'];
const SIMPLE: readonly Value[] = [
  { type: 'string', hint: 'type: () => String', initial: "'s'", text: 'none', make: (dice) => dice.pick(TEXTS) },
  { type: 'string', hint: 'type: () => String', initial: "''", make: (dice) => dice.pick(['', ...TEXTS]) },
  { type: 'number', hint: 'type: () => Number', initial: '1', text: '5', make: (dice) => dice.below(400) / 4 - 20 },
  { type: 'boolean', hint: 'type: () => Boolean', initial: 'false', text: 'true', make: (dice) => dice.below(2) === 0 },
  {
    type: 'bigint',
    hint: 'type: () => BigInt',
    initial: '0n',
    text: '9',
    make: (dice) => 2n ** BigInt(dice.below(80)),
  },
  {
    type: 'Date',
    hint: 'type: () => Date',
    initial: 'new Date(0)',
    make: (dice) => new Date(dice.below(2 ** 30) * 1000),
  },
  {
    type: "'red' | 'green'",
    hint: "type: () => ['red', 'green']",
    initial: "'red'",
    text: 'green',
    make: (dice) => dice.pick(['red', 'green']),
  },
  { type: 'number', hint: 'converter: hex', initial: '255', text: 'a', make: (dice) => dice.below(5000) },
];
/** These have a converter that no option names. */
const CONVERTED: readonly (Value & { readonly feature: string })[] = [
  {
    feature: 'registered converter',
    type: 'Cents',
    hint: 'type: () => Cents',
    initial: 'new Cents(0)',
    make: (dice, exports) => new exports.Cents(dice.below(5000) - 100),
  },
  {
    feature: 'class made from a text',
    type: 'Code',
    hint: "type: () => Code, accept: ['assumed-conversion']",
    initial: "new Code('c')",
    make: (dice, exports) => new exports.Code(dice.pick(TEXTS)),
  },
  {
    feature: 'enum by name',
    type: 'Speed',
    hint: "type: () => Speed, enumBy: 'name'",
    initial: 'Speed.SLOW',
    text: 'FAST',
    make: (dice) => dice.below(2),
  },
];
const WORD: Value = { ...(SIMPLE[0] as Value), make: (dice) => dice.pick(['a', 'bb', 'c3', 'dé']) };

/** The files that all the families of a project share. */
export const SHARED = {
  'values.ts': `import { registerConverter } from 'xmlbind';
export enum Speed { SLOW, FAST }
export class Cents { constructor(readonly count: number) {} }
export class Code { constructor(readonly text: string) {} toString(): string { return this.text; } }
export class Bag<T> {
  readonly items: T[] = [];
  constructor(readonly label: string) {}
  add(item: T): void { this.items.push(item); }
  *[Symbol.iterator](): IterableIterator<T> { yield* this.items; }
}
export const cents = registerConverter({
  type: Cents,
  schemaType: 'xs:int',
  parse: (text) => new Cents(Number(text)),
  format({ count }) {
    if (!Number.isInteger(count)) throw new Error('no count');
    return String(count);
  },
});`,
};

const PREAMBLE = `import {
  XmlAnyAttribute, XmlAnyElement, XmlAttribute, XmlElement, XmlElementRef, XmlElements, XmlGroup, XmlList, XmlMixed,
  XmlNode, type XmlNodeAttribute, XmlText, XmlTransient, XmlType,
} from 'xmlbind';
import { Bag, Cents, Code, Speed } from './values.js';

export { Bag, Cents, Code };

const hex = {
  parse(text: string): number {
    if (!/^(0|[1-9a-f][0-9a-f]{0,7})$/.test(text)) throw new Error('not hexadecimal');
    return Number.parseInt(text, 16);
  },
  format: (value: number): string => value.toString(16),
};
`;

/** A root class and the classes that it holds, as one module. One seed always gives the same family. */
export class Family {
  readonly seed: number;
  readonly direction: 'input' | 'output' | undefined;
  readonly file: string;
  readonly root: Class;
  /** What the generator used, so that a test can assert that each was checked. */
  readonly features = new Set<string>();
  /** The XML names whose values the classes supply, or drop, because they say so. */
  readonly supplied = new Set<string>();
  readonly #dice: Dice;
  /** Varies the types of fields, and leaves a seed's structure as it is. */
  readonly #variety: Dice;
  readonly #sources: string[] = [];
  readonly #namespace: string;
  #count = 0;
  /** The last simple element of the class that is being made, for another field to hold an attribute of. */
  #element = '';
  #isInItem = false;

  /** @param direction The root states it, and the classes are otherwise those of the seed. */
  constructor(seed: number, direction?: 'input' | 'output') {
    this.seed = seed;
    this.direction = direction;
    this.file = `family${seed}${direction ?? ''}.ts`;
    this.#dice = new Dice(seed * 7919 + 13);
    this.#variety = new Dice(seed * 104729 + 7);
    this.#namespace = this.#chance(2) ? `, namespace: 'urn:f${seed}'` : '';
    this.root = this.#class(0, 'root', this.#use('root with a base', 4) ? this.#class(1, 'base') : undefined);
  }

  get source(): string {
    return [PREAMBLE, ...this.#sources].join('\n');
  }

  get classCount(): number {
    return this.#sources.length;
  }

  instance(dice: Dice, exports: Untyped): object {
    return instantiate(this.root, dice, exports, 0);
  }

  #chance(outOf: number): boolean {
    return this.#dice.below(outOf) === 0;
  }

  #use(feature: string, outOf: number): boolean {
    const isUsed = this.#chance(outOf);
    if (isUsed) this.features.add(feature);
    return isUsed;
  }

  #vary(feature: string, outOf: number): boolean {
    const isUsed = this.#variety.below(outOf) === 0;
    if (isUsed) this.features.add(feature);
    return isUsed;
  }

  #name(stem: string): string {
    return `${stem}${this.#count++}`;
  }

  #class(depth: number, kind: 'root' | 'base' | 'held' | 'branch' | 'embedded' | 'item', base?: Class): Class {
    const name = `F${this.seed}${this.#name('C')}`;
    this.#element = '';
    const isGroup = kind === 'embedded' || kind === 'item';
    const holdsText = base ? base.holdsText : (kind === 'held' || kind === 'branch') && this.#use('text', 4);
    const members: Member[] = holdsText && !base ? [this.#simple('XmlText', '')] : [];
    const takesArguments = !base && !isGroup && this.#use('arguments', 8);
    if (takesArguments) members.push(this.#argument(holdsText));
    for (let count = 1 + this.#dice.below(kind === 'root' ? 5 : 3); count > 0; count--) {
      this.#isInItem = kind === 'item';
      members.push(holdsText ? this.#simple('XmlAttribute', '') : this.#member(depth, kind));
    }
    this.#element = '';
    const bindsAll = kind === 'held' && !base && !holdsText && !takesArguments && this.#vary('all fields', 5);
    if (bindsAll) members.push(...this.#implied());
    const overridden = base?.members.find(({ override }) => override && this.#use('override', 2));
    const parameters = base?.parameters ?? members.filter(({ parameter }) => parameter);
    const options = [
      parameters.length > 0 ? `arguments: [${parameters.map((one) => `'${one.name}'`)}]` : '',
      !holdsText && !base && kind !== 'item' ? this.#fieldless() : '',
    ].filter(Boolean);
    const more = [
      bindsAll ? "fields: 'all'" : '',
      kind === 'root' && this.direction ? `direction: '${this.direction}'` : '',
      kind === 'root' && this.#vary('class accepts', 3) ? "accept: ['required-field', 'too-few', 'enum-mismatch']" : '',
    ].filter(Boolean);
    const stated = `{ ${[`name: '${name}'`, ...options, ...more].join(', ')}${kind === 'root' ? this.#namespace : this.#ownNamespace()} }`;
    const isNamed =
      base && parameters.length === 0 ? !this.#use('subclass with no type', 6) : options.length > 0 || this.#chance(2);
    const decorator = kind === 'root' ? `@XmlElement(${stated})` : isNamed || bindsAll ? `@XmlType(${stated})` : '';
    const lines = [
      kind === 'branch' && !base && this.#use('discriminant', 2) ? `readonly kind = '${name}';` : '',
      overridden?.override ?? '',
      ...members.map(({ source }) => source),
      takesArguments
        ? `constructor(${parameters.map(({ parameter }) => parameter)}) { ${parameters.map((one) => `this.${one.name} = ${one.name};`).join(' ')} }`
        : '',
    ];
    const body = lines.flatMap((line) => (line ? `  ${line}\n` : [])).join('');
    this.#sources.push(`${decorator}\nexport class ${name}${base ? ` extends ${base.name}` : ''} {\n${body}}`);
    const made: Class = {
      name,
      members: [...(base?.members ?? []), ...members],
      subclasses: [],
      holdsText,
      parameters,
    };
    if (kind === 'held' && depth < 3 && this.#use('subclass', 3)) {
      for (let count = 1 + this.#dice.below(2); count > 0; count--)
        made.subclasses.push(this.#class(depth + 1, kind, made));
    }
    return made;
  }

  #value(): Value {
    const value = this.#dice.pick(SIMPLE);
    const other = this.#variety.pick(CONVERTED.filter(({ text }) => !text === !value.text));
    return value.type !== 'string' && this.#vary(other.feature, 4) ? other : value;
  }

  /** A field with no decorator, whose initial value tells its type, and perhaps one that is left out. */
  #implied(): Member[] {
    const { type, initial, make } = this.#variety.pick(
      [...SIMPLE, ...CONVERTED].filter(({ hint }) => /^type: \(\) => \w+$/.test(hint)),
    );
    const [name, hidden] = [this.#name('f'), this.#name('t')];
    const transient = this.#vary('transient', 2) ? [{ name: hidden, source: `@XmlTransient() ${hidden} = 1;` }] : [];
    return [{ name, source: `${name}: ${type} = ${initial};`, make }, ...transient];
  }

  #ownNamespace(): string {
    return this.#use('second namespace', 12) ? `, namespace: 'urn:g${this.seed}'` : '';
  }

  #fieldless(): string {
    const name = this.#name('x');
    const step = this.#use('path in fixed or skip', 3) ? 'q/' : '';
    const spelled = this.#chance(2) ? `${step}@${name}` : step + name;
    if (step) this.supplied.add('q');
    this.supplied.add(name);
    if (this.#use('fixed', 10)) return `fixed: { '${spelled}': 'v1' }`;
    return this.#use('skip', 10) ? `skip: ['${spelled}']` : '';
  }

  #member(depth: number, kind: string): Member {
    const path = this.#use('path', 4)
      ? `path: '${this.#dice.pick(['p', 'q', 'p/r'])}${kind === 'item' ? this.#count : ''}'`
      : kind !== 'item' && this.#use('position or test', 8)
        ? `path: "${this.#selecting(this.#dice.pick(["s[@k='a']", "s[@k='b']", "t[c/d='a']", "t[c/d='b']", 'u[1]']))}"`
        : '';
    const roll = this.#dice.below(depth < 2 ? 22 : 12);
    if (roll < 6) return this.#simple('XmlElement', path);
    if (roll < 9) return this.#simple(kind === 'item' && !path ? 'XmlElement' : 'XmlAttribute', path);
    if (roll < 12) return this.#collection(this.#value(), path);
    if (roll < 15) return this.#single('XmlElement', this.#object(depth, 'held'), path);
    if (roll < 17) return this.#collection(this.#object(depth, 'held'), path);
    if (roll < 19) return this.#choice(depth, path);
    if (roll < 21) return this.#group(depth, kind);
    return kind === 'root' && !this.features.has('wildcard') ? this.#wildcard() : this.#simple('XmlElement', path);
  }

  /** A change to what a test looks at drops the whole element, as the path says. */
  #selecting(step: string): string {
    for (const name of step.match(/\w+/g) ?? []) this.supplied.add(name);
    return step;
  }

  #object(depth: number, kind: 'held' | 'branch' | 'embedded' | 'item'): Value {
    const made = this.#class(depth + 1, kind);
    return {
      type: made.name,
      hint: `type: () => ${made.name}`,
      initial: made.parameters.length > 0 ? '' : `new ${made.name}()`,
      make: (dice, exports, inner) => instantiate(dice.pick([made, ...descendantsOf(made)]), dice, exports, inner + 1),
    };
  }

  #simple(role: string, path: string): Member {
    const value = this.#value();
    if (role !== 'XmlText' && this.#use('list', 12)) {
      // As with a wrapper, a copy cannot tell an empty list from none, so it is named like one.
      const name = `${this.#name('f')}s`;
      const source = `@XmlList() @${role}({ ${[WORD.hint, path].filter(Boolean)} }) ${name}: string[] = [];`;
      return { name, source, make: several(WORD.make) };
    }
    return this.#single(role, value, path);
  }

  #argument(asAttribute: boolean): Member {
    const { type, hint, make } = this.#value();
    const name = this.#name('f');
    const source = `@${asAttribute ? 'XmlAttribute' : 'XmlElement'}({ ${hint} }) readonly ${name}: ${type};`;
    return { name, source, make, parameter: `${name}: ${type}` };
  }

  #single(role: string, value: Value, path: string): Member {
    const { type, initial, make } = value;
    const name = this.#name('f');
    const xmlName = role === 'XmlElement' && value.text && this.#use('shared name', 25) ? 'same' : name;
    const isPlain = role === 'XmlElement' && xmlName === name && !this.#isInItem;
    const step = isPlain && this.#use('test on the last step', 12) ? this.#selecting(`${name}[@m='a']`) : xmlName;
    const again = isPlain && this.#use('second place', 12) ? `name: '${name}again'` : '';
    // One place may be missing, and is written again with the other.
    if (again) this.#selecting(`${name} ${name}again ${path}`);
    const holder = role === 'XmlAttribute' && !path && this.#element;
    const place = holder && this.#use('attribute of an element', 2) ? `path: '${holder}'` : path;
    if (isPlain && step === name && !path && value.text) this.#element = name;
    const once = (...options: string[]): string => `@${role}({ ${options.filter(Boolean).join(', ')} })`;
    const decorated = (...options: string[]): string =>
      once(step === name ? '' : `name: "${step}"`, value.hint, place, ...options) +
      (again && ` ${once(again, value.hint, ...options)}`);
    const supply = (): void => {
      for (const step of [xmlName, ...(/'(.*)'/.exec(path)?.[1]?.split('/') ?? [])]) this.supplied.add(step);
    };
    const or =
      (blank: unknown): Maker =>
      (dice, exports, depth) =>
        dice.below(3) === 0 ? blank : make(dice, exports, depth);
    if (value.text && this.#use('default', 7)) {
      supply();
      return { name, source: `${decorated(`default: '${value.text}'`)} ${name}: ${type} = ${initial};`, make };
    }
    if (role === 'XmlText') return { name, source: `${decorated()} ${name}: ${type} = ${initial};`, make };
    if (this.#use('optional', 4)) return { name, source: `${decorated()} ${name}?: ${type};`, make: or(undefined) };
    if (this.#use('nullable', 7))
      return { name, source: `${decorated()} ${name}: ${type} | null = null;`, make: or(null) };
    if (!initial || this.#use('required', 8)) {
      return { name, source: `${decorated('required: true')} ${name}!: ${type};`, make };
    }
    if (this.#use('initial value stays', 8)) {
      supply();
      const source = `${decorated('required: false')} ${name}${this.#chance(2) ? '?' : ''}: ${type} = ${initial};`;
      return { name, source, make };
    }
    if (value.text && this.#use('lone getter', 10)) {
      supply();
      return { name, source: `${decorated()} get ${name}(): ${type} { return ${initial}; }` };
    }
    if (this.#use('accessor', 8)) {
      const source = `#${name}: ${type} = ${initial};
  ${decorated()} get ${name}(): ${type} { return this.#${name}; }
  set ${name}(value: ${type}) { this.#${name} = value; }`;
      return { name, source, make };
    }
    const field = `${name}: ${type} = ${initial};`;
    const override = `${this.#chance(2) ? decorated() : ''} override ${field}`;
    return { name, source: `${decorated()} ${field}`, make, override };
  }

  #collection({ type, hint, make }: Value, path: string): Member {
    const name = this.#name('f');
    const wrapper = this.#use('wrapper', 3) ? `wrapper: '${name}s'` : '';
    const decorated = (...options: string[]): string =>
      `@XmlElement({ ${[hint, path, wrapper, ...options].filter(Boolean).join(', ')} })`;
    this.features.add('array');
    if (type === 'string' && this.#use('Set', 4)) {
      const items = several(make);
      const source = `${decorated()} ${name} = new Set<string>();`;
      return { name, source, make: (...given) => new Set(items(...given) as unknown[]) };
    }
    const declared = this.#dice.pick([
      ...Array(5).fill(`${decorated()} ${name}: (${type})[] = [];`),
      `${decorated("collection: 'array'")} ${name}?: (${type})[];`,
      `${decorated("collection: 'array'")} ${name}: (${type})[] | null = null;`,
      `${decorated('required: false')} ${name}: (${type})[] = [];`,
      `${decorated('required: true')} ${name}: (${type})[] = [];`,
    ]);
    if (!hint.startsWith('converter') && this.#vary('Map or Record', 5)) {
      const isMap = this.#variety.below(2) === 0;
      this.features.add(isMap ? 'Map' : 'Record');
      const entry = this.#variety.pick([`key: '@${name}k'`, `key: '${name}k', value: '${name}v'`]);
      const held = isMap ? `= new Map<string, ${type}>()` : `: Record<string, ${type}> = {}`;
      const items = several(make);
      return {
        name,
        source: `${decorated(entry)} ${name} ${held};`,
        make(...given) {
          const entries = (items(...given) as unknown[]).map((item, index) => [`k${index}`, item] as const);
          return isMap ? new Map(entries) : Object.fromEntries(entries);
        },
      };
    }
    if (!hint.startsWith('converter') && this.#vary('collection class', 8)) {
      const items = several(make);
      return {
        name,
        source: `${decorated()} ${name} = new Bag<${type}>('own');`,
        make: (dice, exports, depth) => Object.assign(new exports.Bag('own'), { items: items(dice, exports, depth) }),
      };
    }
    // Only the compiler knows a tuple's length, so this one has any.
    if (this.#vary('tuple', 10)) {
      const source = `${decorated("collection: 'array'")} ${name}?: [(${type})?, ...(${type})[]];`;
      return { name, source, make: several(make) };
    }
    return { name, source: declared, make: several(make) };
  }

  #choice(depth: number, path: string): Member {
    this.features.add('choice');
    const name = this.#name('f');
    const branches = [
      this.#object(depth, 'branch'),
      this.#chance(3) ? (SIMPLE[0] as Value) : this.#object(depth, 'branch'),
    ];
    const shared = this.#use('branches told by an attribute', 4) ? this.#name('b') : '';
    const stepOf = (index: number) => (shared ? this.#selecting(`${shared}[@n='${index}']`) : this.#name('b'));
    const listed = branches.map(({ hint }, index) => `{ name: "${stepOf(index)}", ${hint} }`).join(', ');
    const type = branches.map((branch) => branch.type).join(' | ');
    const make: Maker = (dice, exports, inner) => dice.pick(branches).make(dice, exports, inner);
    const decorated = (option: string): string => `@XmlElements([${listed}], { ${[path, option].filter(Boolean)} })`;
    if (this.#chance(2)) return { name, source: `${decorated('')} ${name}: (${type})[] = [];`, make: several(make) };
    if (this.#chance(2)) return { name, source: `${decorated('required: true')} ${name}!: ${type};`, make };
    return { name, source: `${decorated('')} ${name}?: ${type};`, make };
  }

  #group(depth: number, kind: string): Member {
    const name = this.#name('f');
    if (kind === 'item' || this.#use('repeating group', 2)) {
      const { type, hint, make } = this.#object(depth, 'item');
      return { name, source: `@XmlGroup({ ${hint} }) ${name}: ${type}[] = [];`, make: several(make) };
    }
    this.features.add('embedded object');
    const { type, hint, initial, make } = this.#object(depth, 'embedded');
    const declared = this.#chance(2) ? `${name}?: ${type};` : `${name}: ${type} = ${initial};`;
    return { name, source: `@XmlGroup({ ${hint} }) ${declared}`, make };
  }

  #wildcard(): Member {
    this.features.add('wildcard');
    const name = this.#name('f');
    if (this.#chance(2)) {
      const make = (dice: Dice) => [{ namespace: 'urn:other', localName: 'mark', value: dice.pick(TEXTS) }];
      return { name, source: `@XmlAnyAttribute() ${name}: XmlNodeAttribute[] = [];`, make };
    }
    const make = several((dice) => new XmlNode('{urn:other}extra', [dice.pick(TEXTS)]));
    return { name, source: `@XmlAnyElement() ${name}: XmlNode[] = [];`, make };
  }
}

function several(make: Maker): Maker {
  return (dice, exports, depth) => Array.from({ length: dice.below(4) }, () => make(dice, exports, depth));
}

function descendantsOf({ subclasses }: Class): Class[] {
  return subclasses.flatMap((subclass) => [subclass, ...descendantsOf(subclass)]);
}

function instantiate({ name, members, parameters }: Class, dice: Dice, exports: Untyped, depth: number): object {
  const object = new exports[name](...parameters.map(({ make }) => make?.(dice, exports, depth)));
  for (const { name: field, make, parameter } of members)
    if (make && !parameter) object[field] = make(dice, exports, depth);
  return object;
}
