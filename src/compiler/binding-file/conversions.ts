import { isAssignable, isWhollyAssignable } from '../classes/assignable.js';
import type { Primitive, TsType } from '../classes/model.js';
import { type Code, code } from '../code.js';
import { registeredBinding } from '../mappings/converters.js';
import type { BoundConverter, ValueBinding } from '../mappings/model.js';
import { memberNameHalves, OWN_TEXT, refusal, takesText } from '../mappings/own-conversions.js';
import { accessOf, type Callable, classValue } from './class-resolver.js';
import { passedTo } from './extensions.js';
import { formatOf } from './formats.js';
import { builtInConversion, builtInFormat, javaValue } from './java-types.js';
import type { TagSite } from './site.js';
import type { Tag } from './tag.js';
import { bareText, classesIn, collectionIn, has, primitivesIn, typeOf, UNKNOWN } from './types.js';

/** The two halves of a converter. `parse` wraps the expression for the text, and `format` uses `value`. */
interface ConverterFunctions {
  readonly parse?: ((text: Code) => Code) | undefined;
  readonly format?: Code | undefined;
  readonly gives?: BoundConverter['gives'];
  readonly assumed?: BoundConverter['assumed'];
}

const TEXT: TsType = typeOf('string', { kind: 'primitive', representation: 'string' });

const WHITESPACE: ReadonlyMap<string, Code> = new Map([
  ['preserve', code`text`],
  ['replace', code`text.replace(/[\\t\\r\\n]/g, ' ')`],
  ['collapse', code`text.replace(/[ \\t\\r\\n]+/g, ' ').replace(/^ | $/g, '')`],
  ['trim', code`text.replace(/^[ \\t\\r\\n]+|(?<![ \\t\\r\\n])[ \\t\\r\\n]+$/g, '')`],
]);

/** How a `<value>` turns into text: by its own attributes, by a format, or by what its type offers. */
export function conversionOf(tag: Tag, type: TsType, javaName: string | undefined, site: TagSite): ValueBinding {
  const format = formatOf(tag, type, javaName, site);
  const stating = (at: string): Tag | undefined => [tag, format].find((source) => source?.get(at) !== undefined);
  const builtIn = (at: string) => builtInConversion(stating(at)?.get(at) ?? '');
  const call = (at: string): Callable | undefined => {
    const source = stating(at);
    return source && !builtIn(at) ? unary(source, at, site) : undefined;
  };
  const [parser, printer] = [call('deserializer'), call('serializer')];
  const java =
    builtIn('serializer') ??
    builtIn('deserializer') ??
    builtInFormat(tag.get('format') ?? '') ??
    javaValue((javaName ?? format?.get('type') ?? '').replace(/(?<!^byte)\[\]$/, ''));
  const binding = { default: stating('default')?.raw('default'), impliedSchemaType: java?.schemaType };
  const spaces = stating('whitespace');
  const text =
    (spaces && (WHITESPACE.get(spaces.get('whitespace') ?? '') ?? customWhitespace(spaces, site))) ?? code`text`;
  const [primitive] = primitivesIn(type);
  const byValue = stating('enum-value-method');

  if (parser || printer) {
    if (parser) checkTypes(stating('deserializer') ?? tag, 'deserializer', parser, type);
    if (printer) checkTypes(stating('serializer') ?? tag, 'serializer', printer, type);
    const fallback: ConverterFunctions =
      parser && printer ? {} : (primitiveHalves(primitive) ?? classHalves(tag, type, byValue));
    const halves: ConverterFunctions = {
      parse: parser ? (given) => code`${parser.callee}(${given})` : fallback.parse,
      format: printer ? code`${printer.callee}(value)` : fallback.format,
      gives: parser?.signature.returns ?? fallback.gives,
      assumed: {
        parse: parser ? undefined : fallback.assumed?.parse,
        format: printer ? undefined : fallback.assumed?.format,
      },
    };
    // Without a deserializer, the schema type is what keeps nonsense from a number.
    const impliedSchemaType =
      parser || !primitive ? undefined : { number: 'double', bigint: 'integer' }[primitive.representation as string];
    return { ...binding, impliedSchemaType, converter: converterOf(tag, halves, text, type, site) };
  }
  const { enumBy } = passedTo('member', [tag]);
  const registered = byValue || spaces || enumBy ? undefined : registeredBinding(site.reading.converters, type);
  if (registered) {
    const impliedSchemaType = binding.impliedSchemaType ?? registered.impliedSchemaType;
    return { ...binding, ...registered, impliedSchemaType, ...(collectionIn(type) && { list: true }) };
  }
  // Java writes an enum by its member's name, and a numeric enum's values would mean nothing to it.
  const isByName = enumBy ? enumBy === 'name' : primitive?.representation === 'number' && !byValue && !java;
  if (primitive?.memberNames && isByName) {
    const converter = converterOf(tag, memberNameHalves(primitive), text, type, site);
    return { ...binding, enumeration: primitive.memberNames, converter };
  }
  if (enumBy && !primitive?.memberNames) {
    const help = 'remove it; for an array, bind each item with a <value> inside a <collection>';
    tag.error('binding-type-mismatch', `xb:enumBy is for an enum, and this is ${bareText(type)}`, { help });
  }
  if (!primitive && has(type, 'object') && !format?.failed) {
    return { ...binding, converter: converterOf(tag, classHalves(tag, type, byValue), text, type, site) };
  }
  if (`${text}` !== 'text' && primitive?.representation === 'string') {
    if (primitive.literals) return { ...binding, impliedSchemaType: 'token' };
    return { ...binding, converter: converterOf(tag, primitiveHalves(primitive) ?? {}, text, type, site) };
  }
  return collectionIn(type) ? { ...binding, list: true } : binding;
}

function unary(tag: Tag, at: string, site: TagSite): Callable | undefined {
  const found = site.reading.names.callable(tag, at);
  const parameters = found?.signature.parameters ?? [];
  if (!found || (parameters.length > 0 && parameters.slice(1).every(({ optional }) => optional))) return found;
  return tag.error(
    'method-signature',
    `${found.signature.name}() cannot be the ${at}, which is called with one argument`,
    {
      at,
      help: at === 'serializer' ? 'it takes the value and returns the text' : 'it takes the text',
      related: [{ place: found.signature.place, label: 'declared here' }],
    },
  );
}

function customWhitespace(tag: Tag, site: TagSite): Code | undefined {
  const at = 'whitespace';
  const name = tag.get(at) ?? '';
  const builtIn = WHITESPACE.get(/^org\.jibx\.runtime\.\w+\.(\w+)$/.exec(name)?.[1] ?? '');
  if (builtIn) return builtIn;
  if (!/[.#]/.test(name)) {
    const help = `use one of ${[...WHITESPACE.keys()].join(', ')}, or name a function`;
    return tag.error('invalid-binding-value', `whitespace cannot be "${name}"`, { at, help });
  }
  const found = unary(tag, at, site);
  return found && code`${found.callee}(text)`;
}

/** The generated module cannot catch this, because a plan's converters take and return `unknown`. */
function checkTypes(tag: Tag, at: 'deserializer' | 'serializer', { signature }: Callable, type: TsType): void {
  const { name, parameters, returns, place } = signature;
  const taken = parameters[0]?.type ?? UNKNOWN;
  const field = `the field is ${type.text}`;
  const [takes, gives] =
    at === 'deserializer'
      ? [!isAssignable(TEXT, taken) && 'it is given a string', !isWhollyAssignable(returns, type) && field]
      : [!isAssignable(type, taken) && field, !isWhollyAssignable(returns, TEXT) && 'the text must be a string'];
  if (!takes && !gives) return;
  const fault = takes ? `takes ${taken.text}, but ${takes}` : `returns ${returns.text}, but ${gives}`;
  const related = [{ place, label: 'declared here' }];
  tag.error('binding-type-mismatch', `${name}() ${fault}`, { at, help: 'make the two types agree', related });
}

function primitiveHalves(primitive: Primitive | undefined): ConverterFunctions | undefined {
  if (!primitive) return undefined;
  const { representation } = primitive;
  const gives = typeOf(representation, { kind: 'primitive', representation });
  if (representation === 'string') return { parse: (text) => text, format: code`value`, gives };
  const make = { number: 'Number', bigint: 'BigInt' }[representation as string];
  return make === undefined
    ? undefined
    : { parse: (text) => code`${make}(${text})`, format: code`String(value)`, gives };
}

/** A class is an enum of its static instances, or else has a constructor for the text and a `toString`. */
function classHalves(tag: Tag, type: TsType, byValue: Tag | undefined): ConverterFunctions {
  const [info, other] = classesIn(type);
  if (!info || other) return {};
  const format = info.methods.has('toString') ? OWN_TEXT : undefined;
  // Temporal's typings declare its classes as interfaces.
  const assumed = { format: format && 'toString()' };
  if (info.kind !== 'class') return { format, assumed };
  if (byValue) {
    const at = 'enum-value-method';
    const name = byValue.get(at) ?? '';
    const method = info.methods.get(name);
    if (!method)
      byValue.error('unknown-method', `${info.name} has no method ${name}`, { at, help: `add ${name}() to it` });
    const owner = classValue(byValue, at, info);
    if (!method || !owner) return { parse: (text) => text, format: code`value` };
    const textOf = (member: Code): Code => code`String(${member}${accessOf(method)}())`;
    const isMember = code`member instanceof ${owner} && ${textOf(code`member`)}`;
    return {
      parse: (text) =>
        code`Object.values(${owner}).find((member: unknown) => ${isMember} === ${text}) ?? ${refusal(`no ${info.name} has this value`)}`,
      format: textOf(code`(value as ${owner})`),
    };
  }
  const owner = takesText(info) ? classValue(tag, 'field', info) : undefined;
  return {
    parse: owner && ((text) => code`new ${owner}(${text})`),
    format,
    assumed: { ...assumed, parse: owner && `new ${info.name}(text)` },
  };
}

function converterOf(
  tag: Tag,
  { parse, format, gives, assumed }: ConverterFunctions,
  text: Code,
  type: TsType,
  { scope }: TagSite,
): ValueBinding['converter'] {
  const missing = [
    ...(parse || scope.direction === 'sent' ? [] : ['deserializer']),
    ...(format || scope.direction === 'received' ? [] : ['serializer']),
  ];
  if (missing.length > 0) {
    const help = `add ${missing.map((at) => `${at}="…"`).join(' and ')}, or bind it with <structure> if it has fields of its own`;
    return tag.error('missing-binding-attribute', `nothing converts between ${bareText(type)} and text`, { help });
  }
  const reading = parse ? code`(text) => ${parse(text)}` : code`() => ${refusal('the binding is only for output')}`;
  const writing = format ? code`(value) => ${format}` : code`() => ${refusal('the binding is only for input')}`;
  return {
    code: code`({ parse: ${reading}, format: ${writing} })`,
    type: { ...type, optional: false, nullable: false },
    gives,
    assumed,
  };
}
