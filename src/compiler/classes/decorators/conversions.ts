import type { Place } from '../../../contract/source.js';
import { type Code, code, valueUse } from '../../code.js';
import { nonNullable } from '../../link/user/ts-types.js';
import { innermost, registeredBinding } from '../../mappings/converters.js';
import type { RegisteredConverter, ValueBinding } from '../../mappings/model.js';
import { memberNameHalves, OWN_TEXT, takesText } from '../../mappings/own-conversions.js';
import { classesOf, type TsType } from '../model.js';
import type { DecoratorContext } from './context.js';
import type { OptionReader } from './options.js';

/**
 * How a value, or each item, turns into text where its decorator has no converter: by an enum's names, by a registered
 * converter, or by its class's constructor and `toString`.
 * @param hasElement The value has an element to itself, where a class that is bound is an object.
 */
export function conversionOf(
  type: TsType,
  options: OptionReader,
  hasElement: boolean,
  context: DecoratorContext,
): ValueBinding | undefined {
  if (options.source('converter') ?? options.source('marshaller')) return undefined;
  const held = nonNullable(innermost(type));
  const enumBy = options.text('enumBy');
  if (enumBy) return byEnum(held, enumBy.value, enumBy.place, context);
  const isBound = classesOf(type).some(context.isBound);
  if (hasElement && isBound) return undefined;
  return registeredBinding(context.converters, type) ?? (isBound ? undefined : byConstructor(held, context));
}

function byEnum(type: TsType, by: string, place: Place, { report }: DecoratorContext): ValueBinding | undefined {
  const [only, other] = type.alternatives;
  if (only?.kind !== 'primitive' || !only.memberNames || other)
    return report.error(
      'invalid-option',
      place,
      `enumBy is for an enum, and this is ${type.text}`,
      'remove the option',
    );
  if (by === 'value') return undefined;
  const { parse, format } = memberNameHalves(only);
  return { enumeration: only.memberNames, registered: [inPlace(type, place, parse(code`text`), format)] };
}

function byConstructor(type: TsType, context: DecoratorContext): ValueBinding | undefined {
  const [only, other] = type.alternatives;
  const info = only?.kind === 'object' && !other ? only.info : undefined;
  if (info?.kind !== 'class' || !info.export || info.abstract || !info.methods.has('toString')) return undefined;
  // A class that needs no argument, or has subclasses, may be meant for an empty element or for `xsi:type`.
  if (!takesText(info) || info.construct?.parameters[0]?.optional || context.hasSubclasses(info)) return undefined;
  const converter = inPlace(type, info.place, code`new ${valueUse(info.export)}(text)`, OWN_TEXT);
  return { registered: [{ ...converter, assumed: { parse: `new ${info.name}(text)`, format: 'toString()' } }] };
}

function inPlace(type: TsType, place: Place, parse: Code, format: Code): RegisteredConverter {
  const converter = code`({ parse: (text) => ${parse}, format: (value) => ${format} })`;
  return { name: type.text, place, type, schemaTypes: [], code: converter };
}
