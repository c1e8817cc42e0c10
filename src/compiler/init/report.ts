// The report of a large project must fit a screen too, so each part shows its first few lines and counts the rest.

import { terminalSafe } from '../../xml/terminal-safe.js';
import type { AdoptedClass, InitResult } from '../commands/init.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { plural, shownPlace } from '../diagnostics/render.js';
import { matchFlag, type NearMiss } from './decisions.js';

export interface ReportOptions {
  readonly cwd: string;
  /** Shows every line of each part, and leaves the diagnostics to the caller. */
  readonly isFull: boolean;
}

const MOST = { classes: 5, nearMisses: 6, assumptions: 3, problems: 3, names: 4 } as const;

/** What init has bound, assumed and left, in fewer than 30 lines. */
export function renderReport(result: InitResult, { cwd, isFull }: ReportOptions): string {
  const part = (heading: string, lines: readonly string[], most: number): string[] => {
    const shown =
      isFull || lines.length <= most ? lines : [...lines.slice(0, most - 1), `and ${lines.length - most + 1} more`];
    return lines.length > 0 ? [heading, ...shown.map((line) => `  ${line}`)] : [];
  };
  const list = (names: readonly string[]): string =>
    isFull || names.length <= MOST.names + 1
      ? names.join(', ')
      : `${names.slice(0, MOST.names).join(', ')} and ${names.length - MOST.names} more`;
  const { classes, nearMisses, stated, stubs, pruned, diagnostics } = result;
  const unmatched = diagnostics
    .filter(({ code }) => code === 'unmatched-class')
    .map(({ message }) => message.replace(/ .*/s, ''));
  const kinds = groupsOf(stated);
  const assumptions = isFull
    ? stated.map(({ subject, assumption, option }) => `${claimOf(subject, assumption)} (${option})`)
    : [
        ...kinds
          .slice(0, MOST.assumptions - 1)
          .map(([{ subject, assumption }, ...more]) => claimOf(subject, assumption) + alike(more.length)),
        ...counted(kinds.slice(MOST.assumptions - 1)),
      ];
  const methods = stubs.flatMap((stub) => stub.methods);
  const lines = [
    ...part('bound:', [...new Set(classes.map((one) => describeClass(one, list)))], MOST.classes),
    ...(unmatched.length > 0 ? [`not bound: ${list(unmatched)}`] : []),
    ...part(
      'near misses, to add if they are right (--near-misses accept takes the fields with one choice):',
      nearMisses.map((one) => describeNearMiss(one, list)),
      MOST.nearMisses,
    ),
    ...part('assumed, and enforced at run time:', assumptions, MOST.assumptions),
    ...(methods.length > 0 ? [`${list(stubs.map(({ name }) => name))}: ${list([...new Set(methods)])}`] : []),
    ...(pruned.length > 0 ? [`pruned: ${list(pruned)}; to keep one, list all that you call with --operation`] : []),
    ...(isFull ? [] : problemsIn(result, cwd)),
  ];
  return lines.map((line) => `${terminalSafe(line)}\n`).join('');
}

type ListFormatter = (names: readonly string[]) => string;

function describeClass({ name, element, type, fields, unbound }: AdoptedClass, list: ListFormatter): string {
  const target = type === undefined ? element && ` as <${element}>` : ` as the type ${type}`;
  const rest = unbound.length > 0 ? `, without ${list(unbound)}` : '';
  return `${name}${target ?? ''}: ${plural(Object.keys(fields).length, 'field')}${rest}`;
}

function describeNearMiss({ subject, choices: [first = '', ...others] }: NearMiss, list: ListFormatter): string {
  return matchFlag(subject, first) + (others.length > 0 ? ` (or ${list(others)})` : '');
}

/** Errors come first, then what init has taken back. The near misses have told of what is ambiguous. */
function problemsIn({ diagnostics, nearMisses }: InitResult, cwd: string): string[] {
  const subjects = new Set(nearMisses.map(({ subject }) => subject));
  const isTold = ({ code, message, severity }: Diagnostic): boolean =>
    severity === 'warning' && code === 'ambiguous-match' && subjects.has(message.replace(/ .*/s, ''));
  const urgency = ({ severity, code }: Diagnostic): number =>
    severity === 'error' ? 2 : Number(/^unmatched|^only-read|^toolchain/.test(code));
  const problems = diagnostics.filter(
    (one) => (one.severity !== 'note' || one.code === 'binding-exists') && !isTold(one),
  );
  const groups = groupsOf(problems.toSorted((a, b) => urgency(b) - urgency(a)));
  const shown = groups
    .slice(0, MOST.problems)
    .flatMap(([{ severity, code, message, place, help }, ...more]) => [
      `${place ? `${shownPlace(place, cwd)}: ` : ''}${severity}[${code}]: ${message}${alike(more.length)}`,
      ...(help ? [`  help: ${help}`] : []),
    ]);
  return [...shown, ...counted(groups.slice(MOST.problems))];
}

function claimOf(subject: string, assumption: string): string {
  return assumption.includes(subject) ? assumption : `${subject}: ${assumption}`;
}

function alike(count: number): string {
  return count > 0 ? `, and ${count} more like it` : '';
}

function counted(groups: readonly (readonly { readonly code: string }[])[]): string[] {
  return groups.length > 0 ? [`and ${groups.map((group) => `${group.length} ${group[0]?.code}`).join(', ')}`] : [];
}

function groupsOf<T extends { readonly code: string }>(items: readonly T[]): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    if (!groups.get(item.code)?.push(item)) groups.set(item.code, [item]);
  }
  return [...groups.values()];
}
