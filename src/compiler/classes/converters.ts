import { ts } from '#analyser';
import { closest } from '../../contract/suggest.js';
import { SIMPLE_TYPE_NAMES } from '../../contract/xsd/built-in-types.js';
import { valueUse } from '../code.js';
import { isPlain } from '../mappings/converters.js';
import type { RegisteredConverter } from '../mappings/model.js';
import { Evaluator } from './decorators/constants.js';
import type { DiagnosticCollector } from './decorators/diagnostic-collector.js';
import { refuse, type TextOption, textOf } from './decorators/options.js';
import { checkPair } from './decorators/user-code.js';
import { ownName } from './program/own-package.js';
import { placeOf } from './program/places.js';
import { symbolAt } from './program/symbols.js';
import type { ClassProject } from './project.js';
import type { TypeReader } from './types.js';

/** The converters that a project's files give to `registerConverter`. */
export function readConverters({ registering }: ClassProject, report: DiagnosticCollector): RegisteredConverter[] {
  const { reader, files } = registering;
  return files.flatMap(({ file, isNamed }) => {
    const calls = callsIn(file, reader.checker);
    if (isNamed && calls.length === 0) {
      const help = 'write export const decimal = registerConverter({ parse, format })';
      report.error(
        'invalid-converter',
        placeOf(file.getFirstToken() ?? file),
        'this file registers no converter',
        help,
      );
    }
    return calls.flatMap((call) => readCall(call, reader, report) ?? []);
  });
}

function callsIn(node: ts.Node, checker: ts.TypeChecker, found: ts.CallExpression[] = []): ts.CallExpression[] {
  if (ts.isCallExpression(node) && ownName(symbolAt(checker, node.expression)) === 'registerConverter')
    found.push(node);
  ts.forEachChild(node, (child) => void callsIn(child, checker, found));
  return found;
}

function readCall(
  call: ts.CallExpression,
  reader: TypeReader,
  report: DiagnosticCollector,
): RegisteredConverter | undefined {
  const { parent: declaration, arguments: given } = call;
  const name = ts.isVariableDeclaration(declaration) ? declaration.name.getText() : undefined;
  const exported = name === undefined ? undefined : reader.exports.of(declaration as ts.Declaration, name);
  const place = placeOf(call.expression);
  if (name === undefined || !exported) {
    const help = `write export const ${name ?? 'converter'} = registerConverter(…) at the top level of the file`;
    return report.error('not-exported', place, 'generated code cannot import this converter', help);
  }
  const [source = call] = given;
  const failures = report.failures;
  const pair = checkPair(source, 'converter', ['parse', 'format'], reader, report);
  const schemaTypes = schemaTypesOf(source, reader, report);
  if (report.failures > failures) return undefined;
  const site = { name: `${name}Value`, declaration: declaration as ts.Declaration };
  const type = pair && reader.typeOf(pair.made, site);
  if (!type || type.alternatives.some(({ kind }) => kind === 'unknown' || kind === 'unresolved')) {
    const help = 'give parse a return type, and install the typings that declare it';
    return report.error('invalid-converter', place, `the type that ${name}.parse returns is not known`, help);
  }
  if (isPlain(type) && schemaTypes.length === 0) {
    const help = "state the types that it is for, as in { schemaType: 'Amount' }, or let parse return a branded type";
    return report.error('invalid-converter', place, `${name} would convert every ${type.text}`, help);
  }
  const takes = pair.taken && reader.typeOf(pair.taken, site);
  return { name, place, schemaTypes, type, takes, code: valueUse(exported) };
}

function schemaTypesOf(source: ts.Node, { checker }: TypeReader, report: DiagnosticCollector): string[] {
  const options = new Evaluator(checker).evaluate(source);
  if (options.kind !== 'record') {
    if (checker.getTypeAtLocation(source).getProperty('schemaType')) refuse(options, 'schemaType', 'an object', report);
    return [];
  }
  const stated = options.entries.get('schemaType')?.value();
  const items = stated?.kind === 'list' ? stated.items : [stated ?? []].flat();
  const names = items.flatMap((item) => textOf(item, 'schemaType', report) ?? []);
  for (const name of names) checkBuiltIn(name, report);
  return names.map(({ value }) => value);
}

function checkBuiltIn({ value, place }: TextOption, report: DiagnosticCollector): void {
  if (!value.startsWith('xs:') || [...SIMPLE_TYPE_NAMES].includes(value.slice(3))) return;
  const meant = closest(value.slice(3), SIMPLE_TYPE_NAMES);
  const help = meant ? `did you mean xs:${meant}?` : 'name a built-in simple type, such as xs:date';
  report.error('invalid-option', place, `there is no type ${value}`, help);
}
