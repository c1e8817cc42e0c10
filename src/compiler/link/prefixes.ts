import { badPrefix, declarationsIn, overridePrefixes } from '../../codec/write/prefix-options.js';
import type { Contract } from '../../contract/contract.js';
import { closest } from '../../contract/suggest.js';
import type { DocumentsPlan } from '../../plan/plan.js';
import { IMPLIED_NAMESPACES, type PrefixOptions } from '../../plan/prefixes.js';
import { versionOf } from '../../soap/versions.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Mappings } from '../mappings/model.js';
import type { Report } from './findings.js';

type Namespaces = Readonly<Record<string, string>>;

/** The words of a namespace that say nothing about it. */
const FILLER = /^(https?|urn|www|com|org|net|schemas?|xsd|xml.*|ns|namespaces?|v|version)$/;

/** The prefixes that documents have, where those differ from the plan's, which SOAP messages keep. */
export function documentsPlan(namespaces: Namespaces, contract: Contract, mappings: Mappings): DocumentsPlan {
  const renamed: [string, string][] = [];
  const prefixedRoots: string[] = [];
  for (const [own, namespace] of Object.entries(namespaces)) {
    const usual = contract.usualPrefixes?.get(namespace);
    const isNamed = contract.prefixes.has(namespace) || mappings.prefixes.get(namespace);
    const prefix = usual?.prefix ?? (isNamed ? own : (lastWordOf(namespace) ?? own));
    if (prefix !== own && !/^xml/i.test(prefix) && !Object.hasOwn(IMPLIED_NAMESPACES, prefix))
      renamed.push([own, prefix]);
    if (usual?.isOwn) prefixedRoots.push(own);
  }
  const unprefixed = hasPrefix(mappings) ? [] : [mappings.requestedPrefixes?.[''] ?? []].flat();
  const defaults = Object.keys(namespaces).filter((own) => unprefixed.includes(namespaces[own] as string));
  return {
    ...(defaults.length > 0 && { defaults }),
    ...(renamed.length > 0 && { renamed: Object.fromEntries(renamed) }),
    ...(prefixedRoots.length > 0 && { prefixedRoots }),
  };
}

/** Most binding files state only their default namespace, and that must not change how their SOAP messages are spelled. */
function hasPrefix({ requestedPrefixes = {} }: Mappings): boolean {
  return Object.keys(requestedPrefixes).some((prefix) => prefix !== '');
}

/** Such as `orders` for `http://example.com/Orders/v2.xsd`. */
function lastWordOf(namespace: string): string | undefined {
  const words = namespace
    .toLowerCase()
    .replace(/v\d/g, ' ')
    .match(/[a-z]+/g);
  return words?.findLast((word) => !FILLER.test(word));
}

/** The prefixes that the settings and the binding files ask for. */
export function statedPrefixes(
  given: PrefixOptions | undefined,
  namespaces: Namespaces,
  mappings: Mappings,
  report: Report,
): PrefixOptions | undefined {
  const mistake = given && badPrefix(given);
  if (mistake) throw new CompilerError(`in the setting "prefixes", ${mistake}`);
  const known = Object.values({ ...namespaces, ...IMPLIED_NAMESPACES });
  for (const [prefix, namespace] of declarationsIn(given)) {
    if (prefix === '' && versionOf(namespace))
      throw new CompilerError('in the setting "prefixes", the SOAP envelope needs a prefix');
    if (namespace === '' || known.includes(namespace) || versionOf(namespace)) continue;
    const meant = closest(namespace, known);
    report({
      severity: 'warning',
      code: 'prefix-not-used',
      place: undefined,
      message: `the prefix "${prefix}" is set for ${namespace}, and no bound name has that namespace`,
      help: meant ? `did you mean ${meant}?` : 'correct the namespace, or remove it from the setting "prefixes"',
    });
  }
  const inFiles = hasPrefix(mappings) ? mappings.requestedPrefixes : undefined;
  const stated = Object.entries(overridePrefixes(inFiles, given) ?? {}).map(([prefix, listed]) => {
    const all = [listed].flat();
    return [prefix, all.length === 1 ? (all[0] as string) : all] as const;
  });
  return stated.length > 0 ? Object.fromEntries(stated) : undefined;
}
