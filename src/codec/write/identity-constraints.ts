import type { QName } from '../../xml/names.js';
import type { Attribute } from '../model/complex-type.js';
import type { Model } from '../model/model.js';
import type { ElementParticle } from '../model/particles.js';
import type { SimpleContent } from '../model/simple-content.js';
import { IdentityConstraints, type IdentityHost, type ReportIssue } from '../read/identity-constraints.js';
import type { NameResolver } from '../values/datatype.js';
import type { Writer } from './writer.js';

/**
 * Checks identity constraints while a document is written, so that a valid one need not be read back. It reports
 * nothing itself: where it finds a violation or cannot tell, it asks for the audit.
 */
export class WrittenKeys implements IdentityHost, NameResolver {
  readonly model: Model;
  readonly hasSkipped = false;
  attribute: undefined;
  subject: undefined;
  readonly #writer: Writer;
  readonly #constraints = new IdentityConstraints(this);
  #hasText = false;

  constructor(writer: Writer) {
    this.#writer = writer;
    this.model = writer.model;
    // Streamed items are written out of order.
    if (writer.gaps) this.requestAudit();
  }

  /** Leaves the check to the audit. The writer calls it for content that it does not pass to this object. */
  readonly requestAudit = (): void => {
    this.#writer.needsAudit = true;
  };

  readonly reportInvalid: ReportIssue = this.requestAudit;

  deferReport(): ReportIssue {
    return this.requestAudit;
  }

  /** Only the finished document has the prefixes of its QNames. */
  resolve(): undefined {
    this.requestAudit();
  }

  ignores(name: QName): boolean {
    return this.#writer.needsAudit || this.#constraints.ignores(name);
  }

  open({ name, plan }: ElementParticle): void {
    if (this.#writer.needsAudit) return;
    this.#constraints.open(name);
    if (plan.constraints) this.#constraints.enter(plan.constraints);
  }

  /** An attribute that is not written may still have a default. */
  attributeText({ name, content, constraint, assumed }: Attribute, written: string | undefined): void {
    const text = written ?? constraint?.text ?? assumed;
    if (text !== undefined && !this.#writer.needsAudit) this.#constraints.value(name, text, content.datatype, this);
  }

  /** An empty element may stand for a default. */
  text({ datatype }: SimpleContent, text: string): void {
    if (text === '' || this.#writer.needsAudit) return;
    this.#hasText = true;
    this.#constraints.value(undefined, text, datatype, this);
  }

  close(): void {
    if (this.#writer.needsAudit) return;
    if (!this.#hasText) this.#constraints.see('complex');
    this.#hasText = false;
    this.#constraints.close();
  }
}
