import { NamespaceScope } from '../../xml/scope.js';
import type { DocumentFraming } from '../document/framing.js';
import { adaptPrefixes } from '../keep/adapt-prefixes.js';
import { keptOf } from '../model/kept-link.js';
import type { Model } from '../model/model.js';
import type { Group, Particle } from '../model/particles.js';
import { validatingFrame } from '../read/document.js';
import type { Root } from '../roots.js';
import { failCount, writeItem, writeOccurrence } from '../write/content.js';
import { Auditor, writeRoot } from '../write/document.js';
import { Output } from '../write/fast/output.js';
import { onlyItem, type PendingValues } from '../write/pending-values.js';
import { Streamed } from '../write/streamed.js';
import { GAP, type Gap, Writer } from '../write/writer.js';
import type { Feed } from './feed.js';
import { openFeed } from './feed.js';

/*
 * The document is first written as an outline, with the character `GAP` where a `streamed()` array belongs. A `Gap`
 * records where the writer was. The outline then goes out piece by piece, and at each gap the writer returns to that
 * place and writes the items as they come. An item may have gaps of its own. The audit reads along, and gets only those
 * items that it needs for a count or for a rule that spans the document.
 */

/** Large enough that the cost of awaiting a piece is lost in that of writing it. */
const PIECE_LENGTH = 16 * 1024;

/** Writes a document around its gaps, and then fills each with items as they come. */
export class StreamWriter {
  readonly #writer: Writer;
  readonly #output = new Output();
  readonly #gaps: Gap[] = [];
  readonly #audit: Feed;
  readonly #form: DocumentFraming;
  readonly #outline: string;
  /** It may have marks for the bytes in the output. */
  #pending: string;

  constructor(model: Model, { particle, value }: Root, form: DocumentFraming) {
    const options = form.writing;
    this.#form = form;
    this.#writer = new Writer(model, options, this.#output);
    this.#writer.gaps = this.#gaps;
    this.#writer.fieldGap = (particle, pending, values) => leaveFieldGap(this.#writer, particle, pending, values);
    this.#writer.groupGaps = (group, pending) => leaveGroupGaps(this.#writer, group, pending);
    // The root goes out before it is known what is inside, so it declares every prefix.
    for (const index of this.#writer.prefixMap.declarations.keys()) this.#writer.used[index] = true;
    this.#outline = form.root(this.#output.toText(writeRoot(this.#writer, particle, value, options)));
    const auditor = new Auditor(this.#writer, options);
    this.#audit = openFeed(auditor, validatingFrame(auditor, particle));
    this.#pending = form.before;
  }

  /** With `mayBeBytes`, some of the pieces come as UTF-8. */
  async *pieces(mayBeBytes: boolean): AsyncGenerator<string | Uint8Array, void, undefined> {
    const output = this.#output;
    for await (const _ of this.#fill(this.#outline)) {
      const isBytes = mayBeBytes && !this.#form.needsText;
      const xml = isBytes ? this.#pending : output.toText(this.#pending);
      this.#form.see(xml);
      yield isBytes ? output.toBytes(xml) : xml;
      this.#pending = '';
      output.length = 0;
    }
    this.#pending = output.toText(this.#pending);
    this.#writer.finish();
    this.#audit.close();
    this.#form.see(this.#pending);
    this.#form.finish();
    yield this.#pending + this.#form.after;
  }

  /** Pauses whenever a piece is due. */
  async *#fill(outline: string): AsyncGenerator<void, void, undefined> {
    const gaps = this.#gaps.splice(0);
    for (const [position, text] of outline.split(GAP).entries()) {
      this.#audit.write(text);
      this.#pending += text;
      const gap = gaps[position];
      if (gap) yield* this.#items(gap);
    }
  }

  async *#items(gap: Gap): AsyncGenerator<void, void, undefined> {
    const writer = this.#writer;
    const { particle, field } = gap;
    // A group may have occurrences from other fields too, so only the audit can count those.
    const audited = field && particle.max < Infinity ? Infinity : particle.needed;
    let count = 0;
    for await (const item of gap.items) {
      returnTo(writer, gap);
      if (!field && count === particle.max) failCount(writer, particle, count + 1);
      const start = this.#output.length;
      let xml = this.#item(gap, () => writeStreamed(writer, gap, item, count), item);
      const isAudited = writer.needsAudit || count < audited;
      if (isAudited || writer.hasSignature || this.#gaps.length > 0) xml = this.#output.toText(xml, start);
      if (this.#gaps.length > 0) yield* this.#fill(xml);
      else {
        // Writing has validated the item. The audit needs it only for the count, or for a rule that spans the document.
        if (isAudited) this.#audit.write(xml);
        this.#pending += xml;
      }
      count++;
      if (this.#pending.length + this.#output.length >= PIECE_LENGTH) yield;
    }
    returnTo(writer, gap);
    if (!field && count < particle.needed) failCount(writer, particle, count);
  }

  /** The root has gone out, so an item declares the namespaces that the plan does not know. */
  #item(gap: Gap, write: () => string, item: unknown): string {
    try {
      const keeping = this.#writer.keeping ?? keptOf(item)?.begin(this.#writer);
      if (keeping) return keeping.item(gap, write, item);
      const start = this.#output.length;
      const xml = write();
      const { foreign } = this.#writer;
      if (!foreign) return xml;
      return adaptPrefixes(
        this.#output.toText(xml, start),
        new Map([...foreign].map(([namespace, prefix]) => [prefix, namespace])),
        NamespaceScope.root,
        false,
      );
    } catch (error) {
      throw this.#writer.explain(error);
    }
  }
}

function recordGap(
  writer: Writer,
  particle: Particle,
  pending: PendingValues,
  items: Gap['items'],
  field?: Gap['field'],
): string {
  const { margin, defaultNamespace, depth } = writer;
  const path = writer.path.slice(0, depth);
  const ordinals = writer.ordinals.slice(0, depth);
  writer.gaps?.push({ items, particle, field, pending, margin, defaultNamespace, path, ordinals });
  return GAP;
}

/** Puts the writer back where it was when it left a gap. */
function returnTo(writer: Writer, { margin, defaultNamespace, path, ordinals }: Gap): void {
  writer.defaultNamespace = defaultNamespace;
  writer.margin = margin;
  writer.path = [...path];
  writer.ordinals = [...ordinals];
  writer.depth = path.length;
  writer.foreign = undefined;
}

function leaveFieldGap(
  writer: Writer,
  particle: Particle,
  pending: PendingValues,
  [first, ...more]: readonly unknown[],
): string {
  const { field } = particle;
  if (field?.queued || more.length > 0) {
    return writer.fail('usage', 'streamed() must be the whole array of a repeated element or group', field);
  }
  return recordGap(writer, particle, pending, (first as Streamed).items);
}

/** For a substitution group, or a repeating choice whose branches fill arrays of the object around it. */
function leaveGroupGaps(writer: Writer, group: Group, pending: PendingValues): string {
  if (group.max < 2 || (group.kind !== 'choice' && group.fields.length > 1)) return '';
  let xml = '';
  for (const field of group.fields) {
    const first = pending.peek(field);
    if (!(first instanceof Streamed) || (pending.values[field.index] as unknown[]).length > 1) continue;
    pending.take(field);
    xml += recordGap(writer, group, pending, first.items, field);
  }
  return xml;
}

function writeStreamed(writer: Writer, { particle, field, pending }: Gap, item: unknown, index: number): string {
  if (!field) return writeItem(writer, particle, pending, item, index);
  const only = onlyItem(writer, pending, field, item, index);
  const xml = writeOccurrence(writer, particle as Group, only);
  only.finish(writer);
  return xml;
}
