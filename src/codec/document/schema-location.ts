import { escapeAttribute } from '../../xml/escape.js';
import { XSI } from '../../xml/names.js';
import { usageError } from '../errors.js';
import { describeValue } from '../values/describe.js';
import { declare, type PrefixMap } from '../write/prefix-map.js';

/** A start tag as we write it, up to its closing bracket. */
const START_TAG = /^<[^\s/>]+(?: [^=]+="[^"]*")*/;

/** Replaces the root's hints. It edits the text, since the root may be kept XML or a tree as well as an object. */
export function withSchemaLocation(xml: string, locations: Readonly<Record<string, string>>, map: PrefixMap): string {
  const hints = hintsOf(locations);
  return xml.replace(START_TAG, (tag) => {
    const declared = [...tag.matchAll(/ xmlns:([^=]+)="([^"]*)"/g)];
    const known = declared.flatMap(([, prefix, namespace]) => (namespace === XSI ? [prefix] : []));
    const others = tag.replace(/ ([^\s=:]+):(?:s|noNamespaceS)chemaLocation="[^"]*"/g, (hint, prefix: string) =>
      known.includes(prefix) ? '' : hint,
    );
    if (hints.length === 0) return others;
    let prefix = known[0] ?? map.prefixOf(XSI)?.prefix ?? 'xsi';
    while (known.length === 0 && declared.some(([, taken]) => taken === prefix)) prefix += '_';
    return others + (known.length > 0 ? '' : declare(prefix, XSI)) + hints.map((hint) => ` ${prefix}:${hint}`).join('');
  });
}

function hintsOf(locations: Readonly<Record<string, string>>): string[] {
  if (typeof locations !== 'object' || Array.isArray(locations))
    throw usageError(`schemaLocation must be { [namespace]: location }, and is ${describeValue(locations)}`);
  const { '': own, ...others } = locations;
  const pairs = Object.entries(others).flat().map(uriOf);
  return [
    ...(pairs.length > 0 ? [`schemaLocation="${pairs.join(' ')}"`] : []),
    ...(own === undefined ? [] : [`noNamespaceSchemaLocation="${uriOf(own)}"`]),
  ];
}

function uriOf(given: string): string {
  const text = typeof given === 'string' && /^\S+$/.test(given) ? escapeAttribute(given) : undefined;
  if (text !== undefined) return text;
  throw usageError(`in schemaLocation, ${describeValue(given)} is not a URI; write a space as %20`);
}
