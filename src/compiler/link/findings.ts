import type { Place } from '../../contract/source.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { type Assumption, adviceFor, adviceIfOnlyRead, isAssumed, type ProjectFacts } from './assumptions.js';

export type Direction = 'sent' | 'received';

/** A mismatch between a class and the contract, which may matter in one direction only. */
export interface Finding {
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly place: Place | undefined;
  readonly help?: string | undefined;
  /** By default, an error. */
  readonly severity?: Diagnostic['severity'];
  readonly when?: Direction | undefined;
  /** If stated, it matters only where the type travels both ways, or only where it does not. */
  readonly bothWays?: boolean;
  /** What the user can state in place of following `help`. The finding is dropped if they have. */
  readonly assumption?: Assumption | undefined;
  /** What the message lists. Where one class has this finding for several types, the lists are joined. */
  readonly list?: { readonly items: readonly string[]; message(items: readonly string[]): string } | undefined;
  /** Is called where the type keeps its unbound content, and gives what is then left of the finding. */
  readonly ifKept?: (() => Finding | undefined) | undefined;
  /** The class has a member for what is unbound, so the only advice is to bind that. */
  readonly isForgotten?: boolean | undefined;
  /** Asked once all is linked. */
  readonly isIrrelevant?: (() => boolean) | undefined;
  /** Where the contract says otherwise. */
  readonly declared?: Place | undefined;
  /** Another place in the user's source that has a part in it. */
  readonly other?: { readonly place: Place; readonly label: string } | undefined;
}

export type Report = (finding: Finding) => void;

/** Keeps findings until it is known which way each type travels. */
export class PendingFindings {
  readonly #project: ProjectFacts;
  #found: { readonly key: string | undefined; readonly finding: Finding }[] = [];

  constructor(project: ProjectFacts) {
    this.#project = project;
  }

  /** @param key The plan's type that the findings are about. */
  about(key?: string): Report {
    return (finding) => void this.#found.push({ key, finding });
  }

  /** @param keys The types that have `keep`, or stand inside one that has. */
  keep(keys: ReadonlySet<string>): void {
    this.#found = this.#found.flatMap((found) => {
      const { key, finding } = found;
      if (key === undefined || !keys.has(key) || !finding.ifKept) return [found];
      const left = finding.ifKept();
      return left ? [{ key, finding: left }] : [];
    });
  }

  /**
   * Turns the findings into diagnostics. It drops those for a direction that their type never travels and those that
   * the user has accepted, and merges those with one cause.
   * @param directions The directions of each type that is in the plan.
   */
  settle(directions: ReadonlyMap<string, ReadonlySet<Direction>>, showContract: boolean): Diagnostic[] {
    const distinct = new Map<string, Diagnostic>();
    for (const { key, finding } of this.#found) {
      const { code, message, place, help, severity = 'error', when, bothWays, declared, other, list } = finding;
      if (key !== undefined && !(when ? directions.get(key)?.has(when) : directions.has(key))) continue;
      if (key !== undefined && bothWays !== undefined && bothWays !== (directions.get(key)?.size === 2)) continue;
      if (isAssumed(finding, this.#project) || finding.isIrrelevant?.()) continue;
      const related = [
        ...(other ? [other] : []),
        ...(declared && showContract ? [{ place: declared, label: 'the contract declares it here' }] : []),
      ];
      // An inherited member is linked once for each subclass, and is one cause all the same.
      const cause = [place?.source.path, place?.line, place?.column, code, help ?? message].join();
      const advice = adviceFor(finding, this.#project);
      if (code === 'unbound-required' && !finding.isForgotten && directions.get(key ?? '')?.size === 2)
        advice.help = `${adviceIfOnlyRead(this.#project)}; ${help?.startsWith('if ') ? '' : 'otherwise '}${help}`;
      const known = distinct.get(cause) ?? {
        severity,
        code,
        message,
        place,
        related,
        ...advice,
      };
      const items = list && [...new Set([...(known.items ?? []), ...list.items])];
      distinct.set(cause, items ? { ...known, items, message: list.message(items) } : known);
    }
    return [...distinct.values()];
  }
}
