// A constant may be shared by many decorators, so it is never edited: the one decorator spreads it and adds its own.

import { ts } from '#analyser';
import type { SourceText } from '../../contract/source.js';
import type { TextInsertion } from './changes.js';
import type { OptionEdit } from './model.js';
import type { SiteEdits } from './option-changes.js';
import { SourceStyle } from './source-style.js';

/** Writes options into the decorators of one source file. */
export function decoratorInsertions({ path, text }: SourceText, sites: readonly SiteEdits[]): TextInsertion[] {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.ESNext, true);
  const style = new SourceStyle(file, []);
  const insertions = sites.flatMap((site) => optionInsertions(file, site, style));
  return [...style.imports(), ...insertions];
}

/** The insertions that set options on one decorator or class. They add no import. */
export function optionInsertions(file: ts.SourceFile, { site, edits }: SiteEdits, style: SourceStyle): TextInsertion[] {
  const offset = file.getPositionOfLineAndCharacter(site.place.line - 1, site.place.column - 1);
  const node = nodeAt(file, offset);
  if (site.kind === 'decorator') {
    const call = ts.findAncestor(node, ts.isDecorator)?.expression as ts.CallExpression;
    return intoCall(call, site.argument, edits, style);
  }
  const binding = site.kind === 'class' && site.binding ? [{ site, option: 'binding', value: site.binding }] : [];
  const options = `{ ${[...edits, ...binding].map((edit) => entryOf(edit, style)).join(', ')} }`;
  const decorator = style.decorator('XmlType', [style.string(''), options]);
  return [style.before(ts.findAncestor(node, ts.isClassLike) as ts.Node, [decorator])];
}

function nodeAt(node: ts.Node, offset: number): ts.Node {
  const child = ts.forEachChild(node, (one) => (offset < one.end && one.getStart() <= offset ? one : undefined));
  return child ? nodeAt(child, offset) : node;
}

function intoCall(
  call: ts.CallExpression,
  index: number,
  edits: readonly OptionEdit[],
  style: SourceStyle,
): TextInsertion[] {
  const given = call.arguments[index];
  const literal = given && withoutAssertions(given);
  if (literal && ts.isObjectLiteralExpression(literal)) return intoObject(literal, edits, style);
  const entries = edits.map((edit) => entryOf(edit, style)).join(', ');
  if (!given) return [appended(call.arguments, [`{ ${entries} }`])];
  const spread = isUndefined(given) ? '' : `...${given.getText()}, `;
  return [replaced(given, `{ ${spread}${entries} }`)];
}

function intoObject(
  object: ts.ObjectLiteralExpression,
  edits: readonly OptionEdit[],
  style: SourceStyle,
): TextInsertion[] {
  const { properties } = object;
  const insertions: TextInsertion[] = [];
  const added: string[] = [];
  for (const edit of edits) {
    const index = properties.findLastIndex(({ name }) => name && 'text' in name && name.text === edit.option);
    const own = properties[index];
    if (!own) added.push(entryOf(edit, style));
    else if (properties.slice(index).some(ts.isSpreadAssignment)) {
      // What is spread later may replace it, and TypeScript allows a name only once, so it moves to the end.
      const offset = own.getStart();
      insertions.push({ offset, length: (properties[index + 1] ?? own).getStart() - offset, text: '' });
      added.push(entryOf(edit, style));
    } else insertions.push(intoProperty(own, edit, style));
  }
  if (added.length === 0) return insertions;
  const isBare = object.getText() === '{}';
  return [...insertions, isBare ? replaced(object, `{ ${added.join(', ')} }`) : appended(properties, added)];
}

function intoProperty(property: ts.ObjectLiteralElementLike, edit: OptionEdit, style: SourceStyle): TextInsertion {
  const { option, value } = edit;
  const old = ts.isPropertyAssignment(property) ? property.initializer : undefined;
  if (typeof value !== 'object' || (old && isUndefined(old))) return replaced(property, entryOf(edit, style));
  const list = old && withoutAssertions(old);
  if (value instanceof Map) {
    const entries = style.entries(value);
    if (list && ts.isObjectLiteralExpression(list)) return appended(list.properties, entries);
    return replaced(property, `${option}: { ...${old?.getText() ?? option}, ${entries.join(', ')} }`);
  }
  const items = value.map((item) => style.string(item));
  if (list && ts.isArrayLiteralExpression(list)) return appended(list.elements, items);
  return replaced(property, `${option}: [...${old?.getText() ?? option}, ${items.join(', ')}]`);
}

function entryOf({ option, value, present = [] }: OptionEdit, style: SourceStyle): string {
  return `${option}: ${style.value(Array.isArray(value) ? [...new Set([...present, ...value])] : value)}`;
}

/** Each on a line of its own if the list's last item is, and then after the comment on that item's line. */
function appended(list: ts.NodeArray<ts.Node>, items: readonly string[]): TextInsertion {
  const last = list.at(-1);
  if (!last) return { offset: list.pos, text: items.join(', ') };
  const { text } = last.getSourceFile();
  const [lineStart] = /\r?\n[ \t]*$/.exec(text.slice(last.pos, last.getStart())) ?? [];
  if (!lineStart) return { offset: last.end, text: `, ${items.join(', ')}` };
  const lines = items.map((item) => lineStart + item).join(',');
  const end = ts.getTrailingCommentRanges(text, list.end)?.at(-1)?.end ?? list.end;
  if (list.hasTrailingComma) return { offset: end, text: `${lines},` };
  return { offset: last.end, length: end - last.end, text: `,${text.slice(last.end, end)}${lines}` };
}

function replaced(node: ts.Node, text: string): TextInsertion {
  return { offset: node.getStart(), length: node.getWidth(), text };
}

function withoutAssertions(node: ts.Expression): ts.Expression {
  const isWrapper = ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node);
  return isWrapper ? withoutAssertions(node.expression) : node;
}

function isUndefined(node: ts.Node): boolean {
  return ts.isIdentifier(node) && node.text === 'undefined';
}
