import fc from 'fast-check';
import { XmlNode } from '../../../src/index.js';
import type { Tally } from '../../support/tally.js';

/**
 * Runs a fuzzer, and holds what it counted to floors for an average run. The floors are about half of what is usual.
 * For a longer search: XMLBIND_SEED=7 XMLBIND_RUNS=20000. A slow fuzzer takes only its `share` of those.
 */
export async function fuzz<Inputs>(
  property: fc.IAsyncProperty<Inputs>,
  tally: Tally,
  floors: Record<string, number>,
  share = 1,
): Promise<void> {
  const numRuns = Math.ceil(Number(process.env.XMLBIND_RUNS ?? 1000) * share);
  await fc.assert(property, { seed: Number(process.env.XMLBIND_SEED ?? 1), numRuns, includeErrorInReport: true });
  tally.expectAtLeast(floors, numRuns);
}

export const AWKWARD = [
  ...['', ' ', '0', '-1', '-0', '1', '2', '1.5', '1,5', '1e400', '99999999999999999999', 'unbounded', 'NaN', 'INF'],
  ...['true', 'false', ':', 'a:', ':a', 'a:b:c', 'none:a', 'a b', '#', '##any', '##other', '.', '..', './/*', '@*'],
  ...['__proto__', 'constructor', 'prototype', 'toString', 'then', 'class', 'xmlns', 'xml:lang', '1a', 'é😀'],
  ...['(', '[a', 'a{9,1}', '\\', '%', '\'"`', '*/', '\n', '[]', '[,]', '2026-02-30', '0000-01-01', 'P', 'QQ='],
];

/** Picks by position, so that a seed gives the same edits and fast-check can shrink them. */
export function pick<T>(items: readonly T[], position: number): T {
  return items[position % items.length] as T;
}

const position = fc.noBias(fc.nat(9999));
const edit = fc.tuple(position, position, position, position);

/** Well-formed documents that are a few edits away from one of the samples. Names and values come from all of them. */
export function editedXml(samples: readonly string[], words: readonly string[] = []): fc.Arbitrary<string> {
  const donors = samples.flatMap((sample) => descendants(XmlNode.parse(sample)).map(([node]) => node));
  const attributes = donors.flatMap((node) => node.attributes);
  const texts = donors.flatMap(({ children }) => children.filter((child) => typeof child === 'string' && child.trim()));
  const pools = [AWKWARD, [...attributes.map(({ value }) => value), ...(texts as string[]), ...words]];
  const word = (choice: number) => pick(pick(pools, choice), choice >> 1);

  function apply(root: XmlNode, [kind, where, what, how]: [number, number, number, number]): void {
    const nodes = descendants(root);
    const [node, parent] = pick(nodes, where);
    const siblings = parent?.children ?? [node];
    const own = pick(node.attributes, what);
    const foreign = pick(attributes, what) ?? { namespace: '', localName: 'other', value: '' };
    const setValue = (value: string) =>
      own && node.attributes.splice(node.attributes.indexOf(own), 1, { ...own, value });
    const add = (value: string) => node.attribute(foreign) === undefined && node.attributes.push({ ...foreign, value });
    const namesakes = attributes.filter(({ localName }) => localName === own?.localName);
    const { namespace, localName, prefix } = pick(donors, what);
    const edits = [
      () => setValue(word(how)),
      () => setValue(pick(namesakes, how)?.value ?? ''),
      () => add(foreign.value),
      () => add(word(how)),
      () => node.attributes.splice(what % (node.attributes.length || 1), 1),
      () => siblings.splice(siblings.indexOf(node), 1),
      () => siblings.splice(how % siblings.length, 0, copy(node)),
      () => siblings.splice(siblings.indexOf(node), 1, ...node.children),
      () => node.children.splice(how % (node.children.length + 1), 0, copy(pick(donors, what))),
      () => node.children.splice(0, node.children.length, word(how)),
      () => Object.assign(node, { namespace, localName, prefix }),
    ];
    pick(edits, kind)();
  }

  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) => {
      const root = XmlNode.parse(sample);
      for (const each of edits) apply(root, each);
      return root.toString();
    });
}

/** Texts that are a few cuts, repeats and insertions away from one of the samples. */
export function editedText(samples: readonly string[], pieces: readonly string[]): fc.Arbitrary<string> {
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 4 })).map(([sample, edits]) =>
    edits.reduce((text, [kind, where, what, how]) => {
      const start = where % (text.length + 1);
      const end = start + (how % Math.min(20, 2 + (text.length >> 2)));
      const [before, middle, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
      const piece = pick(pieces, what);
      return before + pick([after, middle + middle + after, piece + after, piece + middle + after], kind);
    }, sample),
  );
}

function descendants(node: XmlNode, parent?: XmlNode): [XmlNode, XmlNode | undefined][] {
  return [[node, parent], ...node.elements.flatMap((child) => descendants(child, node))];
}

function copy(node: XmlNode): XmlNode {
  const children = node.children.map((child) => (typeof child === 'string' ? child : copy(child)));
  return Object.assign(new XmlNode(node, children, [...node.attributes]), {
    prefix: node.prefix,
    namespaces: node.namespaces,
  });
}

/** Gives undefined where the action throws one of the errors that it may. */
export async function unlessRefused<T>(action: () => T, ...own: (abstract new (...parameters: never[]) => Error)[]) {
  try {
    return await action();
  } catch (error) {
    if (own.some((type) => error instanceof type)) return undefined;
    throw error;
  }
}
