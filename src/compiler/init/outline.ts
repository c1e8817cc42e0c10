// Init checks the sources as they will be, so a finding has a place in a text that is not on disk. The names of the
// class and the member around a place are the same in both texts.

import { ts } from '#analyser';
import type { Place, SourceText } from '../../contract/source.js';
import { placeOfName } from '../classes/program/places.js';

interface OutlineEntry {
  /** The file, the number of the class in it, and the member's name. */
  readonly key: string;
  readonly node: ts.Declaration;
}

const known = new WeakMap<SourceText, { readonly file: ts.SourceFile; readonly entries: Map<ts.Node, OutlineEntry> }>();

/** Names the innermost class or member around a place, in any version of its file. */
export function keyAt({ source, line, column }: Place): string | undefined {
  if (!/\.[cm]?tsx?$/.test(source.path)) return undefined;
  const { file, entries } = outlineOf(source);
  const offset = (file.getLineStarts()[line - 1] ?? 0) + column - 1;
  let key: string | undefined;
  for (let node: ts.Node | undefined = file; node; ) {
    key = entries.get(node)?.key ?? key;
    node = ts.forEachChild(node, (child) => (child.pos <= offset && offset < child.end ? child : undefined));
  }
  return key;
}

/** The name of the class or the member around a place, in another version of its file. */
export function relocated(place: Place, source: SourceText): Place {
  const key = source.text === place.source.text ? undefined : keyAt(place);
  const entry = key && [...outlineOf(source).entries.values()].find((one) => one.key === key);
  return entry ? { ...placeOfName(entry.node), source } : place;
}

function outlineOf(source: SourceText): NonNullable<ReturnType<typeof known.get>> {
  const outline = known.get(source);
  if (outline) return outline;
  const file = ts.createSourceFile(source.path, source.text, ts.ScriptTarget.ESNext, true);
  const entries = new Map<ts.Node, OutlineEntry>();
  let count = 0;
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      const key = `${source.path} ${count++}`;
      entries.set(node, { key, node });
      for (const member of ts.isTypeAliasDeclaration(node) ? [] : node.members) {
        for (const one of ts.isConstructorDeclaration(member) ? member.parameters : [member])
          entries.set(one, { key: `${key}.${one.name?.getText()}`, node: one });
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  known.set(source, { file, entries });
  return { file, entries };
}
