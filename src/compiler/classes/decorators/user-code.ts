import { ts } from '#analyser';
import { type Code, code, quote, valueUse } from '../../code.js';
import type { ValueBinding } from '../../mappings/model.js';
import type { Property } from '../model.js';
import { placeOf } from '../program/places.js';
import type { TypeReader } from '../types.js';
import type { DecoratorContext } from './context.js';
import type { DiagnosticCollector } from './diagnostic-collector.js';
import type { OptionReader } from './options.js';

const MEMBER_OF = valueUse({ from: 'xmlbind', name: 'memberOf' });

/** An expression for what the decorators record of a member at run time. */
export function recordedMember(property: Property, context: DecoratorContext, element?: string): Code | undefined {
  const { owner, bindingName, report } = context;
  const importable = owner.export ?? context.exportedSubclasses()[0]?.export;
  if (!importable) {
    const message = `generated code cannot reach ${owner.name}.${property.name}, as ${owner.name} is not exported`;
    return report.error('unreachable-member', owner.place, message, `write export class ${owner.name}`);
  }
  const selector = [
    ...(bindingName === undefined ? [] : [`binding: ${quote(bindingName)}`]),
    ...(element === undefined ? [] : [`element: ${quote(element)}`]),
  ];
  const rest = selector.length > 0 ? `, { ${selector.join(', ')} }` : '';
  return code`${MEMBER_OF}(${valueUse(importable)}, ${quote(property.name)}${rest})`;
}

export function converterOf(
  options: OptionReader,
  property: Property,
  context: DecoratorContext,
  element?: string,
): ValueBinding['converter'] {
  const source = options.source('converter');
  if (!source) return undefined;
  const { reader } = context.owner;
  const { made, taken } = checkPair(source, 'converter', ['parse', 'format'], reader, context.report) ?? {};
  const member = recordedMember(property, context, element);
  const site = { name: `${context.owner.name}Value`, declaration: source as ts.Declaration };
  const isKnown = made && !(made.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  return (
    member && {
      code: code`${member}.converter`,
      type: isKnown ? reader.typeOf(made, site) : undefined,
      takes: taken && reader.typeOf(taken, site),
    }
  );
}

export function marshallerOf(options: OptionReader, property: Property, context: DecoratorContext): Code | undefined {
  const source = options.source('marshaller');
  if (!source) return undefined;
  const made = checkPair(source, 'marshaller', ['unmarshal', 'marshal'], context.owner.reader, context.report)?.made;
  if (made) checkHeld(made, source, property, context);
  const member = recordedMember(property, context);
  return member && code`${member}.marshaller`;
}

const SHAPES = {
  converter: '{ parse(text: string): T; format(value: T): string }',
  marshaller: '{ unmarshal(element: XmlNode, context): T; marshal(value: T, context): XmlNode }',
};

/** Checks that one method turns XML into a value and the other turns that value back. Gives the value's types. */
export function checkPair(
  source: ts.Node,
  role: keyof typeof SHAPES,
  [readName, writeName]: readonly [string, string],
  reader: TypeReader,
  report: DiagnosticCollector,
): { made: ts.Type; taken: ts.Type | undefined } | undefined {
  const { checker } = reader;
  const type = checker.getTypeAtLocation(source);
  if (type.flags & ts.TypeFlags.Any) return undefined;
  const problem = role === 'converter' ? 'invalid-converter' : 'invalid-marshaller';
  const refuse = (fault: string, help = `a ${role} is ${SHAPES[role]}`): undefined =>
    report.error(problem, placeOf(source), `this ${role}${fault}`, help);
  const [read, write] = [readName, writeName].map((name) => {
    const method = type.getProperty(name);
    return method && checker.getTypeOfSymbol(method).getCallSignatures()[0];
  });
  if (!read || !write) {
    const instance = type.getConstructSignatures()[0]?.getReturnType();
    const help = instance?.getProperty(readName) && `give an instance: new ${source.getText()}()`;
    return refuse(` has no method ${read ? writeName : readName}`, help);
  }

  const isText = role === 'converter';
  const xmlName = isText ? 'a string' : 'an XmlNode';
  const isNode = (each: ts.Type): boolean =>
    reader
      .typeOf(each, { name: role, declaration: source as ts.Declaration })
      .alternatives.some(({ kind }) => ['XmlNode', 'unknown', 'unresolved'].includes(kind));
  const given = (signature: ts.Signature): ts.Type | undefined => {
    const first = signature.parameters.length > 0 ? signature.getTypeParameterAtPosition(0) : undefined;
    return first && (first.isTypeParameter() ? first.getConstraint() : first);
  };
  const [xml, value, made, written] = [given(read), given(write), read.getReturnType(), write.getReturnType()];
  const text = checker.getStringType();
  const tooMany = [read, write].find((each) => each.parameters.slice(isText ? 1 : 2).some(isRequired));
  if (tooMany) return refuse(`'s ${tooMany === read ? readName : writeName} needs more arguments than it is given`);
  if (xml && !(isText ? checker.isTypeAssignableTo(text, xml) : isNode(xml))) {
    return refuse(`'s ${readName} takes ${checker.typeToString(xml)}, but is given ${xmlName}`);
  }
  if (!(isText ? checker.isTypeAssignableTo(written, text) : isNode(written))) {
    return refuse(`'s ${writeName} returns ${checker.typeToString(written)}, not ${xmlName}`);
  }
  if (made.symbol?.name === 'Promise' || made.flags & ts.TypeFlags.Void) {
    return refuse(`'s ${readName} returns ${checker.typeToString(made)}, not the value itself`);
  }
  if (value && !checker.isTypeAssignableTo(checker.getNonNullableType(made), value)) {
    return refuse(
      `'s ${readName} gives ${checker.typeToString(made)}, but its ${writeName} takes ${checker.typeToString(value)}`,
    );
  }
  return { made, taken: value };
}

/** A marshaller's value is the whole field, or one of its items. */
function checkHeld(made: ts.Type, source: ts.Node, property: Property, { owner, report }: DecoratorContext): void {
  const { checker } = owner.reader;
  const symbol = owner.type.getProperties().find(({ name }) => name === property.name);
  if (!symbol) return;
  const whole = checker.getTypeOfSymbol(symbol);
  const collection = whole.getNonNullableType();
  const item =
    property.type.alternatives.some((each) => 'item' in each) && !collection.isUnion()
      ? checker.getTypeArguments(collection as ts.TypeReference).at(-1)
      : undefined;
  if ([whole, item].some((held) => held && (held.isTypeParameter() || checker.isTypeAssignableTo(made, held)))) return;
  report.error(
    'invalid-marshaller',
    placeOf(source),
    `this marshaller gives ${checker.typeToString(made)}, but ${owner.name}.${property.name} is ${property.type.text}`,
    "make unmarshal return the member's type, or that of its items",
    { place: property.place, label: `declared as ${property.type.text}` },
  );
}

function isRequired({ valueDeclaration: node }: ts.Symbol): boolean {
  return !!node && ts.isParameter(node) && !(node.questionToken ?? node.initializer ?? node.dotDotDotToken);
}
