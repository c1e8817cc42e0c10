import type { Contract } from '../../../contract/contract.js';
import { ANY_TYPE } from '../../../contract/xsd/built-in-types.js';
import { textTypeOf } from '../../../contract/xsd/derivation.js';
import type { ElementDeclaration, SchemaType, SimpleType, ValueConstraint } from '../../../contract/xsd/model.js';
import { clark, type QName, sameName, XSI } from '../../../xml/names.js';
import type { NamespaceScope } from '../../../xml/scope.js';
import { datatypeOf } from '../declarations.js';
import { DeclarationFinder } from './declaration-finder.js';
import { attributeOf, isNil, parseDocument, typeNameOf, type WrittenElement } from './document.js';
import { envelopeSchema, isMessage } from './envelope-schema.js';
import { plainEnvelope } from './message.js';

/** One thing that the output says differently from the input. */
export interface Difference {
  /** Such as `/order/line[2]/@sku`. */
  readonly path: string;
  readonly message: string;
  /** The line of the input's element, or of its parent where the input has none. */
  readonly line: number;
  readonly column: number;
}

interface ElementPair {
  readonly before: WrittenElement;
  readonly after: WrittenElement;
  readonly path: string;
  /** `skip` is inside a wildcard that gives its content no types. */
  readonly declaration: ElementDeclaration | 'skip' | undefined;
}

interface ScopedText {
  readonly text: string;
  readonly scope: NamespaceScope;
}

/** Hints for a validator, and the two attributes that are compared by what they mean. */
const INSTANCE_ATTRIBUTES = ['schemaLocation', 'noNamespaceSchemaLocation', 'type', 'nil'];

/**
 * Compares two documents, or two SOAP envelopes, by value. It shares only the parser and the simple types with the
 * reader, so it sees whatever the reader drops. Throws an `XmlSyntaxError` if either is malformed.
 */
export function compareDocuments(contract: Contract, input: string, output: string): Difference[] {
  const [given, written] = [parseDocument(input), parseDocument(output)];
  const path = `/${given.localName}`;
  if (!sameName(given, written)) return [at(given, path, `the root was written as ${clark(written)}`)];
  const soap = isMessage(contract, given);
  const declarations = new DeclarationFinder(soap ? envelopeSchema(contract, given.namespace) : contract.schema);
  const plain = (root: WrittenElement): WrittenElement => (soap ? plainEnvelope(contract, declarations, root) : root);
  const declaration = declarations.element(ANY_TYPE, given);
  return compareElements(declarations, { before: plain(given), after: plain(written), path, declaration });
}

function compareElements(declarations: DeclarationFinder, pair: ElementPair): Difference[] {
  const { before, after, path } = pair;
  const declaration = pair.declaration === 'skip' ? undefined : pair.declaration;
  const type = declarations.type(declaration?.type ?? ANY_TYPE, typeNameOf(before));
  const [typeBefore, typeAfter] = [before, after].map((element) => {
    const name = typeNameOf(element) ?? (declaration?.type ?? ANY_TYPE).name;
    return name ? clark(name) : 'the declared type';
  });
  const found: Difference[] = [];
  if (typeBefore !== typeAfter) found.push(at(before, path, `the type ${typeBefore} was written as ${typeAfter}`));
  if (isNil(before) !== isNil(after))
    return [...found, at(before, path, `xsi:nil was ${isNil(before) ? 'dropped' : 'added'}`)];
  const problem = compareText(pair, type, declaration?.constraint);
  if (problem) found.push(at(before, path, problem));
  return [...found, ...compareAttributes(declarations, pair, type), ...compareChildren(declarations, pair, type)];
}

function compareText(
  { before, after }: ElementPair,
  type: SchemaType,
  constraint: ValueConstraint | undefined,
): string | undefined {
  const [given, written] = [before, after].map((element): ScopedText => {
    const text = element.texts.join('');
    const isEmpty = text === '' && element.elements.length === 0 && !isNil(element);
    return isEmpty && constraint ? { text: constraint.value, scope: constraint.scope } : { text, scope: element.scope };
  }) as [ScopedText, ScopedText];
  const simple = textTypeOf(type);
  if (simple && !isNil(before)) return compareValues(given, written, simple);
  if (isNil(before) || (type.kind === 'complex' && !type.mixed)) {
    const bare = (value: ScopedText): ScopedText => ({
      ...value,
      text: value.text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, ''),
    });
    return compareValues(bare(given), bare(written), undefined);
  }
  // Untyped content that a marshaller has read comes back without its indentation.
  const isIndented = before.elements.length > 0 && before.texts.every((text) => /^([ \t]*\n[ \t\n]*)?$/.test(text));
  if (type.kind === 'any' && isIndented && written.text === '') return undefined;
  const aligned = before.elements.length > 0 && before.texts.length === after.texts.length;
  const moved = aligned && before.texts.some((text, index) => text !== after.texts[index]);
  return compareValues(given, written, undefined) ?? (moved ? 'text was moved among the elements' : undefined);
}

function compareValues(given: ScopedText, written: ScopedText, type: SimpleType | undefined): string | undefined {
  const keyOf = ({ text, scope }: ScopedText): string => (type ? datatypeOf(type).key(text, scope) : text);
  if (keyOf(given) === keyOf(written)) return undefined;
  if (given.text === written.text) return `the prefix in ${JSON.stringify(given.text)} now means another namespace`;
  let start = 0;
  while (given.text[start] === written.text[start]) start++;
  return `${excerpt(given.text, start)} was written as ${excerpt(written.text, start)}`;
}

function compareAttributes(
  declarations: DeclarationFinder,
  { before, after, path, declaration }: ElementPair,
  type: SchemaType,
): Difference[] {
  const names = new Map([...before.attributes, ...after.attributes].map((name) => [clark(name), name]));
  return [...names.values()].flatMap((name) => {
    if (name.namespace === XSI && INSTANCE_ATTRIBUTES.includes(name.localName)) return [];
    const declared = declaration === 'skip' ? undefined : declarations.attribute(type, name);
    const assumed = declared?.constraint && { text: declared.constraint.value, scope: declared.constraint.scope };
    const [given, written] = [before, after].map((element) => {
      const text = attributeOf(element, name);
      return text === undefined ? assumed : { text, scope: element.scope };
    });
    const problem =
      given && written
        ? compareValues(given, written, declared?.type)
        : `the attribute was ${given ? 'dropped' : 'added'}`;
    return problem ? at(before, `${path}/@${name.localName}`, problem) : [];
  });
}

function compareChildren(declarations: DeclarationFinder, parent: ElementPair, type: SchemaType): Difference[] {
  const [given, written] = [byName(parent.before), byName(parent.after)];
  const found: Difference[][] = [];
  const pairs = new Map<WrittenElement, ElementPair>();
  for (const name of new Set([...given.keys(), ...written.keys()])) {
    const [befores, afters] = [given.get(name) ?? [], written.get(name) ?? []];
    const pathOf = ({ localName }: QName, index: number): string =>
      `${parent.path}/${localName}${Math.max(befores.length, afters.length) > 1 ? `[${index + 1}]` : ''}`;
    for (let i = 0, j = 0; i < befores.length || j < afters.length; ) {
      const [before, after] = [befores[i], afters[j]];
      const surplus = befores.length - i - (afters.length - j);
      const declaration = parent.declaration === 'skip' ? 'skip' : before && declarations.element(type, before);
      const pair = before && after && ({ before, after, path: pathOf(before, i), declaration } satisfies ElementPair);
      const inside = pair && compareElements(declarations, pair);
      // Where the counts differ, the first namesake that does not match is taken for the one that is missing.
      if (pair && inside && (surplus === 0 || inside.length === 0)) {
        pairs.set(pair.before, pair);
        found.push(inside);
        [i, j] = [i + 1, j + 1];
      } else if (before && surplus > 0) found.push([at(before, pathOf(before, i++), 'the element was dropped')]);
      else if (after) found.push([at(parent.before, pathOf(after, j++), 'the element was added')]);
    }
  }
  return [...found.flat(), ...(declarations.isUnordered(type) ? [] : compareOrder(parent, pairs))];
}

function compareOrder({ before, after }: ElementPair, pairs: ReadonlyMap<WrittenElement, ElementPair>): Difference[] {
  const given = before.elements.flatMap((element) => pairs.get(element) ?? []);
  const kept = new Set(given.map((pair) => pair.after));
  const written = after.elements.filter((element) => kept.has(element));
  const index = given.findIndex((pair, position) => pair.after !== written[position]);
  const moved = given[index];
  return moved ? [at(moved.before, moved.path, `the element was written after ${written[index]?.localName}`)] : [];
}

function byName({ elements }: WrittenElement): Map<string, WrittenElement[]> {
  const groups = new Map<string, WrittenElement[]>(elements.map((element) => [clark(element), []]));
  for (const element of elements) groups.get(clark(element))?.push(element);
  return groups;
}

/** Quotes as much of a text as shows the character at `index`. */
function excerpt(text: string, index: number): string {
  const [start, end] = [index < 40 ? 0 : index - 20, index + 40];
  return `${start > 0 ? '…' : ''}${JSON.stringify(text.slice(start, end))}${end < text.length ? '…' : ''}`;
}

function at({ line, column }: WrittenElement, path: string, message: string): Difference {
  return { path, message, line, column };
}
