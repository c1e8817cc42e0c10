import type { Place } from '../../contract/source.js';
import type { Diagnostic, RelatedPlace } from '../diagnostics/diagnostic.js';
import type { Change } from './change.js';

const SEVERITIES: readonly Diagnostic['severity'][] = ['note', 'warning', 'error'];

/**
 * Says of each change whether it breaks the user's code.
 * @param findings What the checker says under the new contract and did not say under the old. One that a change
 * explains is told as that change, and the others as they are.
 * @param checked The names of the classes that the checker could hold against the new contract.
 */
export function verdictsOf(
  changes: readonly Change[],
  findings: readonly Diagnostic[],
  checked: ReadonlySet<string>,
): Diagnostic[] {
  const explained = new Map<Change, Diagnostic>();
  const rest = findings.filter((finding) => {
    const cause = causeOf(finding, changes, explained);
    if (cause && explained.get(cause)?.severity !== 'error') explained.set(cause, finding);
    return !cause;
  });
  const distinct = new Map<string, Diagnostic>();
  for (const change of changes) {
    const verdict = verdictOf(change, explained.get(change), checked);
    const key =
      change.code === 'changed-namespace' || !change.after
        ? change.message
        : [change.message, keyOf(change.holder?.places[0] ?? change.after)].join();
    const known = distinct.get(key);
    if (!known || SEVERITIES.indexOf(verdict.severity) > SEVERITIES.indexOf(known.severity)) distinct.set(key, verdict);
    else if (explained.has(change) && keyOf(known.place) !== keyOf(verdict.place))
      distinct.set(`${key},${keyOf(verdict.place)}`, verdict);
  }
  const all = [...distinct.values(), ...rest];
  return SEVERITIES.flatMap((severity) => all.filter((one) => one.severity === severity));
}

export function keyOf(place: Place | undefined): string {
  return `${place?.source.path}:${place?.line}:${place?.column}`;
}

function causeOf(
  { place, related = [], code }: Diagnostic,
  changes: readonly Change[],
  taken: ReadonlyMap<Change, unknown>,
): Change | undefined {
  const declared = related.map((other) => keyOf(other.place));
  const scored = changes.map((change) => {
    const isHere = change.holder?.places.some((one) => keyOf(one) === keyOf(place)) === true;
    const isThere = declared.includes(keyOf(change.after));
    const isAboutNamespace = (code === 'wrong-namespace') === (change.code === 'changed-namespace');
    const mayBreak = change.breaks.includes(change.direction);
    const isCause =
      change.checked && isAboutNamespace && (isHere || isThere) && (mayBreak || isThere || code === 'wrong-namespace');
    return {
      change,
      score: isCause
        ? 1 + 8 * Number(isHere) + 4 * Number(mayBreak) + 2 * Number(isThere) + Number(!taken.has(change))
        : 0,
    };
  });
  return scored.reduce((best, next) => (next.score > best.score ? next : best), {
    change: undefined as Change | undefined,
    score: 0,
  }).change;
}

/** Whether other texts than before may arrive, or fewer may be sent. */
function changesTexts({ code, breaks, risks = [], direction }: Change): boolean {
  return /^changed-(enumeration|facet|type)$/.test(code) && [...breaks, ...risks].includes(direction);
}

function verdictOf(change: Change, finding: Diagnostic | undefined, checked: ReadonlySet<string>): Diagnostic {
  const { code, message, holder, before, after, direction } = change;
  const place = finding?.place ?? holder?.places[0] ?? after ?? before;
  const related: RelatedPlace[] = [
    ...(before && before !== place ? [{ place: before, label: 'in the old contract' }] : []),
    ...(after && after !== place ? [{ place: after, label: 'in the new contract' }] : []),
  ];
  const common = { code, place, related };
  const subject = holder?.label ?? 'your code';
  if (finding) {
    const outcome = finding.severity === 'error' ? `which breaks ${subject}` : `and ${subject} may lose something`;
    return {
      ...common,
      severity: finding.severity,
      message: `${message}, ${outcome}`,
      help: finding.help ?? finding.message,
    };
  }
  const isCleared = change.checked && holder?.isBound && checked.has(holder.owner ?? '');
  const isOfService = /^changed-(service|operation)$/.test(code);
  const review = isOfService
    ? 'change the code and the settings that rely on it, then run `xmlbind generate`'
    : `review ${direction === 'sent' ? 'what you send there' : 'the code that reads it'}, then run \`xmlbind generate\``;
  if (!isCleared && change.breaks.includes(direction)) {
    const outcome = isOfService
      ? ''
      : `, which breaks ${holder ? `what ${holder.label} ${direction === 'sent' ? 'may send' : 'receives'}` : `code that ${direction === 'sent' ? 'sends' : 'reads'} it`}`;
    return { ...common, severity: 'error', message: message + outcome, help: review };
  }
  if (holder?.hasConverter && changesTexts(change)) {
    return {
      ...common,
      severity: 'warning',
      message: `${message}, and the converter of ${holder.label} may not handle that`,
      help: `check that the converter ${direction === 'sent' ? 'gives only texts that are still allowed' : 'parses each new text correctly'}`,
    };
  }
  if (change.risks?.includes(direction) && !(isCleared && holder.hasLiterals))
    return { ...common, severity: 'warning', message, help: review };
  if (change.regenerate) {
    return {
      ...common,
      severity: 'warning',
      message,
      help: 'your code can stay as it is, but a module that was generated from the old contract must be generated again',
    };
  }
  return { ...common, severity: 'note', message };
}
