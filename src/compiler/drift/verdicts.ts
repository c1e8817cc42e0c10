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

/**
 * The change that most likely caused a finding. The weights rank the evidence, each above all that follow: the change
 * is at the finding's field, it may break that direction, it is at the finding's declaration, it explains nothing yet.
 */
function causeOf(
  { place, related = [], code }: Diagnostic,
  changes: readonly Change[],
  taken: ReadonlyMap<Change, unknown>,
): Change | undefined {
  const declared = related.map((other) => keyOf(other.place));
  const scored = changes.flatMap((change) => {
    const isAtField = change.holder?.places.some((one) => keyOf(one) === keyOf(place)) === true;
    const isAtDeclaration = declared.includes(keyOf(change.after));
    const isAboutNamespace = (code === 'wrong-namespace') === (change.code === 'changed-namespace');
    const mayBreak = change.breaks.includes(change.direction);
    const isNearby = isAtField || isAtDeclaration;
    const isPlausible = mayBreak || isAtDeclaration || code === 'wrong-namespace';
    if (!(change.checked && isAboutNamespace && isNearby && isPlausible)) return [];
    const score =
      8 * Number(isAtField) + 4 * Number(mayBreak) + 2 * Number(isAtDeclaration) + Number(!taken.has(change));
    return { change, score };
  });
  return scored.sort((a, b) => b.score - a.score)[0]?.change;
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
    const outcome = isOfService ? '' : `, which breaks ${brokenCode(change)}`;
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

function brokenCode({ holder, direction }: Change): string {
  if (holder) return `what ${holder.label} ${direction === 'sent' ? 'may send' : 'receives'}`;
  return `code that ${direction === 'sent' ? 'sends' : 'reads'} it`;
}
