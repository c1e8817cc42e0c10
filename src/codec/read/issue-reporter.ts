import { badLimit } from '../../xml/limits.js';
import { BindingError, type BindingIssue, type IssueSubject, usageError, withReason } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';
import type { KeptXmlRecorder } from '../keep/recorder.js';
import type { Model } from '../model/model.js';
import { printOnce } from '../warnings.js';
import type { ReadMode, ReadOptions } from './options.js';
import { advice, checkTolerances, isTolerated, type Recovery } from './tolerance.js';

/**
 * The half of the reader that decides whether an issue is an error, a warning or nothing. The caller says what kind
 * of issue it is by the method that it calls:
 *
 * | Method          | The issue                                 | strict  | default | lenient | code in `tolerate`    |
 * | --------------- | ----------------------------------------- | ------- | ------- | ------- | --------------------- |
 * | `reportLoss`    | valid XML, of which a field keeps less    | warning | warning | warning | warning               |
 * | `reportInvalid` | invalid XML that the fields can hold      | error   | warning | warning | nothing               |
 * | `recovers`      | invalid XML that is read only if accepted | error   | warning | warning | nothing               |
 * | `reject`        | XML that a field cannot hold              | error   | error   | warning | a warning if it drops |
 */
export abstract class IssueReporter {
  readonly model: Model;
  readonly options: ReadOptions;
  readonly mode: ReadMode;
  readonly onWarning: (warning: BindingIssue) => void;
  /** The class and the field of the value that is being read. */
  subject: IssueSubject | undefined;
  /** Set inside an element of a class with `keep`, where unbound content is no loss. */
  recorder: KeptXmlRecorder | undefined;
  /** Whether errors say how to get past them. That is of no use where they go to the sender. */
  givesAdvice = true;

  constructor(model: Model, options: ReadOptions) {
    this.model = model;
    this.options = options;
    this.mode = options.mode ?? 'default';
    this.onWarning = options.onWarning ?? printOnce;
    const mistake = badLimit(options);
    if (mistake) throw usageError(mistake);
    if (options.tolerate !== undefined) checkTolerances(options.tolerate);
    if (!['strict', 'default', 'lenient'].includes(this.mode)) {
      throw usageError(`the mode must be 'strict', 'default' or 'lenient', not '${this.mode}'`);
    }
  }

  /** Makes an issue at the current place in the document. */
  abstract issue(code: IssueCode, reason: string, subject: IssueSubject | undefined): BindingIssue;

  /** The fields of the open elements, outermost first, and then `subject`. */
  protected abstract around(subject: IssueSubject | undefined): (IssueSubject | undefined)[];

  /** The XML breaks the contract in a way that the fields can live with. */
  reportInvalid(code: IssueCode, reason: string, subject: IssueSubject | undefined = this.subject): void {
    this.report(this.issue(code, reason, subject), subject);
  }

  report(issue: BindingIssue, subject?: IssueSubject, outcome?: string): void {
    if (this.recorder?.excuses(issue) || this.toleratesByName(issue.code, subject)) return;
    if (this.mode === 'strict') throw new BindingError(this.#advised(issue, { ...(outcome && { outcome }) }));
    this.onWarning(issue);
  }

  /** Whether `tolerate` lists the code for this place. */
  toleratesByName(code: IssueCode, subject: IssueSubject | undefined = this.subject): boolean {
    return isTolerated(code, this.options.tolerate ?? [], this.around(subject));
  }

  /** Whether reading goes on after a slip that it would otherwise refuse or drop. */
  tolerates(code: IssueCode, subject?: IssueSubject): boolean {
    return this.mode === 'lenient' || this.toleratesByName(code, subject);
  }

  /** Whether unread content is lost. It is not in strict mode, which throws, nor with `keep`, which records it. */
  get dropsUnread(): boolean {
    return this.mode !== 'strict' && this.recorder === undefined;
  }

  /** Reports a slip, and returns whether to read the content anyway. If not, the warning says that it is dropped. */
  recovers(code: IssueCode, reason: string, outcome: string, subject?: IssueSubject): boolean {
    const isRead = this.tolerates(code, subject);
    const loss = isRead || !this.dropsUnread ? '' : `, so it is dropped${this.#advice(code, { outcome })}`;
    this.report(this.issue(code, reason + loss, subject), subject, outcome);
    return isRead;
  }

  /**
   * A strict wildcard admitted something that has no declaration. It is kept whole, and its schema may just not be
   * part of the contract, so only strict mode reports it.
   */
  reportUndeclared(what: string): void {
    if (this.mode === 'strict' && !this.model.plan.partial)
      this.reportInvalid('undeclared-content', `${what} is not declared`);
  }

  /** The XML is valid, and the field keeps less than all of it. */
  reportLoss(code: IssueCode, reason: string, subject: IssueSubject | undefined = this.subject): void {
    const issue = this.issue(code, reason, subject);
    if (!this.recorder?.excuses(issue)) this.onWarning(issue);
  }

  /** A field cannot hold what the XML has. Returns only where the code is tolerated. */
  reject(code: IssueCode, reason: string, way: Recovery, subject?: IssueSubject, cause?: unknown): void {
    this.rejectIssue(this.issue(code, reason, subject), way, subject, cause);
  }

  /** As `reject`, for an issue that has its place already. */
  rejectIssue(issue: BindingIssue, way: Recovery, subject?: IssueSubject, cause?: unknown): void {
    const isNamed = this.toleratesByName(issue.code, subject);
    if (!isNamed && this.mode !== 'lenient') throw new BindingError(this.#advised(issue, way), { cause });
    if (!this.recorder?.excuses(issue) && (way.drops || !isNamed)) this.onWarning(issue);
  }

  #advised(issue: BindingIssue, way: Partial<Recovery>): BindingIssue {
    return withReason(issue, issue.code, issue.reason + this.#advice(issue.code, way));
  }

  #advice(code: IssueCode, way: Partial<Recovery>): string {
    return this.givesAdvice ? advice(code, way) : '';
  }
}
