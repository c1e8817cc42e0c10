import type { PrefixOptions } from '../../plan/prefixes.js';
import { isNCName, mayDeclare } from '../../xml/names.js';
import { BindingError, createIssue, usageError } from '../errors.js';
import type { Model } from '../model/model.js';
import { printOnce } from '../warnings.js';
import type { WriteOptions } from './writer.js';

export type Declaration = readonly [prefix: string, namespace: string];

export function declarationsIn(options: PrefixOptions | undefined): Declaration[] {
  if (!options) return [];
  return Object.entries(options).flatMap(([prefix, given]) => [given].flat().map((one): Declaration => [prefix, one]));
}

/** Why no XML can have these prefixes, if that is so. */
export function badPrefix(options: PrefixOptions): string | undefined {
  if (typeof options !== 'object' || Array.isArray(options)) return 'expected namespaces by their prefixes';
  const all = declarationsIn(options).filter(([prefix, namespace]) => prefix || namespace !== '');
  for (const [prefix, namespace] of all) {
    if (typeof namespace !== 'string' || (prefix && !isNCName(prefix)) || !mayDeclare(prefix, namespace))
      return `XML does not allow "${prefix}" as the prefix of "${namespace}"`;
    const rival = prefix && all.find((other) => other[0] && (other[0] === prefix) !== (other[1] === namespace));
    if (rival) return `${prefix}="${namespace}" conflicts with ${rival[0]}="${rival[1]}"`;
  }
  return undefined;
}

/** The given prefixes, and those of the stated ones that have neither their prefix nor their namespace. */
export function overridePrefixes(stated?: PrefixOptions, given?: PrefixOptions): PrefixOptions | undefined {
  if (!given || given === stated) return stated;
  const mistake = badPrefix(given);
  if (mistake) throw usageError(`in \`prefixes\`, ${mistake}`);
  const taken = Object.values(given).flat();
  const kept = Object.entries(stated ?? {})
    .map(([prefix, namespaces]) => [prefix, [namespaces].flat().filter((one) => !taken.includes(one))] as const)
    .filter(([, namespaces]) => namespaces.length > 0);
  return { ...Object.fromEntries(kept), ...given };
}

/** Warns of each requested namespace that is in neither the plan nor the XML, as it is probably misspelled. */
export function warnOfUnknown(model: Model, options: WriteOptions, isKnown: (namespace: string) => boolean): void {
  const { prefixes, onWarning = printOnce, strictWriting } = options;
  for (const [prefix, namespace] of declarationsIn(prefixes)) {
    if (!namespace || model.names.prefixes.has(namespace) || isKnown(namespace)) continue;
    if (declarationsIn(model.plan.prefixes).some(([, stated]) => stated === namespace)) continue;
    const reason = `the prefix "${prefix}" is not used, as no name here has the namespace ${namespace}`;
    const issue = createIssue('prefix-not-used', reason, undefined, { path: '' });
    if (strictWriting) throw new BindingError(issue);
    onWarning(issue);
  }
}
