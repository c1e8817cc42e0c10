import type { Diagnostic } from '../../../../src/compiler/diagnostics/diagnostic.js';

/** Does to a case's source what the words of a help say, as a reader would. */
type Remedy = (source: string, found: RegExpExecArray, diagnostic: Diagnostic) => string;

const FIELD = / v[?!]?: ([^;=]+)(?: = [^;]+)?;/;
const DECORATOR = /@Xml\w+\(([^@]*?)\)(?= (?:get )?v\b)/;
const typeIn = (source: string) => FIELD.exec(source)?.[1]?.trim() ?? '';
const retyped = (source: string, type: string, mark = source.includes(' v?:') ? '?' : '!') =>
  source.replace(FIELD, ` v${mark}: ${type};`);
const withOption = (source: string, option: string) =>
  source.replace(DECORATOR, (whole, given: string) =>
    given.endsWith('}')
      ? whole.replace(/ }\)$/, `, ${option} })`)
      : `${whole.slice(0, -1)}${given && ', '}{ ${option} })`,
  );
const withClassOption = (source: string, option: string) => source.replace(/@XmlElement\('e\d+'/, `$&, { ${option} }`);
const converterFor = (type: string) =>
  `converter: { parse: (text: string) => text as never as ${type}, format: (value: ${type}) => String(value) }`;

export const REMEDIES: readonly (readonly [RegExp, Remedy])[] = [
  [/make its type ([^;]+), with no `\?`/, (source, [, type = '']) => retyped(source, type, '!')],
  [
    /make its type (?!a class)([\w[\]]+)(?!.*with no)/,
    (source, [, type = '']) =>
      retyped(`import type { AnyValue } from 'xmlbind'; ${source}`, type, type.endsWith('[]') ? '!' : undefined),
  ],
  [/make it an array/, (source) => retyped(source, `${/string|number/.exec(typeIn(source))}[]`)],
  [/declare it as `([^`]+)`(?!, and)/, (source, [, declaration]) => source.replace(FIELD, ` ${declaration};`)],
  [/add `\| null` to its type/, (source) => retyped(source, `${typeIn(source)} | null`)],
  [
    /declare it as `([^`]+)`, and bind the other branches/,
    (source, [, declaration]) =>
      source.replace(FIELD, ` ${declaration}; @XmlElement({ path: 'v', accept: ['open-choice'] }) w?: string;`),
  ],
  [
    /take null out of its type and accept ([\w-]+)/,
    (source, [, code]) => withOption(source.replace(' | null', ''), `accept: ['${code}']`),
  ],
  [/take null out of its type$/, (source) => retyped(source, typeIn(source).replace(' | null', ''))],
  [
    /declare the type that it holds/,
    (source) => retyped(source, (typeIn(source) === 'any' && /Address\d+/.exec(source)?.[0]) || 'string'),
  ],
  [/add that to its type/, (source, _, { message }) => retyped(source, `${typeIn(source)} | ${/'\w+'/.exec(message)}`)],
  [/take that out of its type/, (source, _, { message }) => source.replace(` | ${/'\w+'/.exec(message)}`, '')],
  [
    /did you mean '?(\w+)'?\?(?! To rename)/,
    (source, [, name], { message }) =>
      source.replace(`'${/'(\w+)'|(\w+)$/.exec(message)?.findLast(Boolean)}'`, `'${name}'`),
  ],
  [/again there: `(.+?) = …`/, (source, [, member]) => source.replace(/}$/, `${member} = ''; }`)],
  [/(?:state|add) `(required: false|path: '\w+')`/, (source, [, option = '']) => withOption(source, option)],
  [/remove `required`/, (source) => source.replace('{ required: false }', '')],
  [/give it a `converter`/, (source) => withOption(source, converterFor(typeIn(source)))],
  [/with `schemaType`/, (source) => withOption(source, "schemaType: 'xs:double'")],
  [
    /`type: \(\) => (\w+)`/,
    (source, [, name]) => withOption(source, `type: () => ${name === 'Class' ? /Address\d+/.exec(source) : name}`),
  ],
  [
    /(?:element|that) with `(@XmlElements?\(.+?\))`/,
    (source, [, decorator = '']) => source.replace(DECORATOR, decorator),
  ],
  [/add `(@Xml.+?;)`/, (source, [, member]) => source.replace(/}$/, `${member} }`)],
  [
    /state `(direction: 'input'|fixed: .+?|fields: 'all')` on (?!it)/,
    (source, [, option = '']) => withClassOption(source, option.replace('…', 'text')),
  ],
  [
    /state `(@XmlType\(.+?\))` on it/,
    (source, [, decorator]) => source.replace('export class Plain', `${decorator} $&`),
  ],
  [
    /bind a subclass of (\w+) to it, with (@XmlType\(.+?\))/,
    (source, [, base, decorator]) => `${source} ${decorator} export class Sub${base} extends ${base} {}`,
  ],
  [/make (\w+) an abstract class/, (source, [, name]) => source.replace(`class ${name}`, 'abstract $&')],
  [/put `?(@XmlElement\(\))`? on it/, (source, [, decorator]) => source.replace(/(get )?w( =|\()/, `${decorator} $&`)],
  [/add a setter/, (source) => source.replace(/}$/, 'set v(_: string) {} }')],
];
