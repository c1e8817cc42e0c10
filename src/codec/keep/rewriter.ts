import type { NamespaceScope } from '../../xml/scope.js';
import { listOf } from '../errors.js';
import type { Body } from '../model/complex-type.js';
import { type ElementParticle, fieldsOf, type Group, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { checkElement, matchOf } from '../write/choice.js';
import { isLeftOut, writeItem, writeOccurrence, writeOnce, writeParticle } from '../write/content.js';
import { checkSplit } from '../write/group-item.js';
import { writeMixed } from '../write/mixed.js';
import { onlyItem, PendingValues } from '../write/pending-values.js';
import { preferred, rankNext } from '../write/ranking.js';
import { Streamed } from '../write/streamed.js';
import type { Writer } from '../write/writer.js';
import { ContentBuffer, checkSelected } from './content-buffer.js';
import { Edits, type Insertion, type InsertionRules, type SlotValue } from './edits.js';
import { type Container, type ElementPart, elementsIn, isNil, marginOf, type Part, placeOf } from './parts.js';
import { contentOf, hasUnbound, isFlattened, type Slot } from './slots.js';
import { asRead, TagWriter, XSI_NIL } from './tag-writer.js';
import { ValueWriter } from './value-writer.js';
import type { KeptWriteState } from './write-state.js';

/** Where the parts of one container are written. */
interface RewriteContext extends InsertionRules {
  readonly scope: NamespaceScope;
  /** For what is new, and has no neighbour to take a margin from. */
  readonly margin: string;
  /** Set in mixed content that a field holds. */
  readonly mixed?: Body | undefined;
  /** Inside a group of the current element that repeats, where positions count across occurrences. */
  readonly inRepeatedGroup?: boolean;
}

/**
 * Writes one object into the XML that it was read from. It walks that XML, copies what no field holds, and fills each
 * slot with its value. What has no slot is left to the usual writer, and goes in by the order of the content model.
 * The audit then judges the whole.
 */
export class Rewriter {
  readonly #writer: Writer;
  readonly #keeping: KeptWriteState;
  readonly #pending: PendingValues;
  readonly #root: Container;
  readonly #values: readonly unknown[];
  readonly #edits: Edits;
  readonly #own: ValueWriter;
  readonly #isMoved: boolean;

  /** @param isMoved The object was read by another type, whose constants may differ. */
  constructor(writer: Writer, keeping: KeptWriteState, pending: PendingValues, root: Container, isMoved = false) {
    this.#writer = writer;
    this.#keeping = keeping;
    this.#pending = pending;
    this.#root = root;
    this.#values = [...pending.values];
    this.#edits = new Edits(writer, pending, root);
    this.#own = new ValueWriter(writer, keeping, pending, this.#edits);
    this.#isMoved = isMoved;
  }

  element(particle: ElementParticle, tag: TagWriter): string {
    const at = { scope: tag.scope, margin: this.#writer.margin, repeats: false, isClosed: false };
    return this.#element(this.#root as ElementPart, particle, tag, at);
  }

  occurrence(scope: NamespaceScope): string {
    const at = { scope, margin: this.#writer.margin, repeats: false, isClosed: false };
    const group = this.#root.particle as Group | undefined;
    const xml = this.#content(this.#root, group, at);
    // The writer compares an occurrence with the next, to see whether a reader could tell them apart.
    for (const { queued, index } of group?.fields ?? []) if (!queued) this.#pending.values[index] = this.#values[index];
    return xml;
  }

  #element(part: ElementPart, particle: ElementParticle, tag: TagWriter, outer: RewriteContext): string {
    const writer = this.#writer;
    const body = part.body ?? (particle.type.kind === 'complex' ? particle.type.body : undefined);
    if (!body) return asRead(part, outer.scope);
    for (const attribute of body.attributes) this.#own.attribute(part, attribute, tag, outer);
    if (this.#isMoved) this.#own.constants(body, tag);
    this.#own.otherAttributes(part, body, tag);
    const text = this.#own.text(part, particle, body, tag);
    if (text === null) return tag.around('');

    const { indent } = writer;
    const own = elementsIn(part)[0]?.margin;
    if (own?.startsWith(outer.margin) && outer.margin !== '') writer.indent = own.slice(outer.margin.length);
    else if (own) writer.indent = own.replace(/^\s*\n/, '');
    const hasLayout = outer.margin !== '' && !body.mixed && !body.text;
    const margin = own ?? (hasLayout ? outer.margin + writer.indent : '');
    const at = { ...outer, scope: tag.scope, margin, mixed: body.items && body, inRepeatedGroup: false };
    const parts = text === undefined ? part.parts : part.parts.filter(({ kind }) => kind !== 'text');
    let content = (text ?? '') + this.#content({ ...part, parts }, body.items ? undefined : body.content, at);
    if (part.parts.length === 0 && content !== '' && hasLayout) content += outer.margin;
    writer.indent = indent;
    if (isNil(part) && (content !== '' || text !== undefined)) tag.set(XSI_NIL, undefined);
    return tag.around(content);
  }

  /** Writes the parts of an element or of an occurrence, and adds those that its fields now call for. */
  #content(container: Container, group: Group | undefined, at: RewriteContext): string {
    const isChoice = group?.kind === 'choice' && !group.splits;
    const other = isChoice ? this.#otherBranch(container, group, at) : undefined;
    if (other !== undefined) return other;
    const run = new ContentBuffer(container, group);
    const receivers = this.#receivingParts(container);
    for (const part of container.parts) {
      const particle = placeOf(part);
      const repeats = (part.particle?.max ?? 1) > 1;
      const inner = {
        ...at,
        margin: marginOf(part),
        repeats: at.repeats || repeats,
        inRepeatedGroup: at.inRepeatedGroup || (repeats && part.kind === 'group'),
        isClosed: at.isClosed || receivers.get(particle) !== part,
      };
      const isSpare = group?.kind === 'choice' || run.count(particle) > (particle?.min ?? 0);
      const entries = this.#edits.places.get(part) ?? (this.#isRemoved(part, isSpare, inner) ? [] : [part]);
      run.replace(
        part,
        entries.map((entry) => (entry.kind === 'insertion' ? this.#insertion(entry, inner) : this.#part(entry, inner))),
      );
    }
    for (const child of group?.children ?? []) {
      if (isChoice && !run.had(child)) continue;
      const count = run.count(child);
      const lacks = run.hasLost(child) && count < child.needed && !group?.splits;
      if (!lacks && !this.#isWanted(child, count, at)) continue;
      run.add(child, at.margin, (margin) => this.#keeping.inside(at.scope, margin, () => this.#addition(child, count)));
    }
    if (group?.splits) checkSplit(this.#writer, group, group.children.filter((child) => run.has(child)).length);
    if (container.kind === 'group' && container.selected && !at.inRepeatedGroup) checkSelected(this.#writer, run);
    const texts = container.kind === 'element' && container.body?.texts?.written(this.#writer, this.#pending);
    if (texts) run.placeTexts(texts);
    const items = at.mixed?.items?.field;
    return run.xml + (at.mixed && items && this.#pending.has(items) ? this.#newItems(at.mixed, at) : '');
  }

  #newItems(body: Body, at: RewriteContext): string {
    return this.#keeping.inside(at.scope, '', () => writeMixed(this.#writer, body, this.#pending));
  }

  /** For each particle, the occurrence that takes new values: the first that had any, or else the first. */
  #receivingParts({ parts }: Container): Map<Particle | undefined, Part> {
    const receivers = new Map<Particle | undefined, Part>();
    const { slots } = this.#edits;
    for (const part of parts) {
      const host = receivers.get(placeOf(part));
      if (!host || (slots.inside(host).length === 0 && slots.inside(part).length > 0))
        receivers.set(placeOf(part), part);
    }
    return receivers;
  }

  /** Whether values without a slot call for more of a particle than the kept XML has. */
  #isWanted(particle: Particle, count: number, at: RewriteContext): boolean {
    if (particle.kind === 'element') {
      if (count > 0 && particle.selections) return false;
      const isDue =
        (this.#isMoved && particle.plan.always) || (particle.guard && this.#edits.isNewEmbed(particle.guard));
      if (count === 0 && isDue && !at.isClosed) return true;
    }
    if (!fieldsOf(particle).some((field) => this.#edits.takes(field, at))) return false;
    // A group or an inline element that is there already has taken its new values while it was rewritten.
    if (count >= particle.max && !particle.field) return false;
    return matchOf(particle, this.#pending) > 0;
  }

  #addition(particle: Particle, count: number): string {
    const pending = this.#pending;
    if (count === 0 || particle.field) return writeParticle(this.#writer, particle, pending);
    let xml = '';
    for (let before = -1; pending.progress !== before && matchOf(particle, pending) > 0; ) {
      before = pending.progress;
      xml += writeOnce(this.#writer, particle, pending);
    }
    return xml;
  }

  /** Writes an occurrence of a choice anew, if its values now call for another branch, or for none. */
  #otherBranch(container: Container, choice: Group, at: RewriteContext): string | undefined {
    const pending = this.#pending;
    const branch = container.parts.map(placeOf).find(Boolean);
    const isShared = choice.max > 1 && container !== this.#root;
    const own = branch ? fieldsOf(branch) : [];
    const isOther = (field: Field): boolean =>
      this.#edits.takes(field, at) &&
      !(branch && own.includes(field) && matchOf(branch, pending) >= matchOf(choice, pending));
    const rival = isShared ? undefined : choice.fields.find(isOther);
    const slots = container.parts.flatMap((part) => this.#edits.slots.inside(part));
    const held = slots.find((slot) => this.#edits.isFilled(slot));
    if (held && rival) {
      const names = listOf([held.field.name, rival.name], 'and');
      this.#edits.take(rival);
      return this.#writer.fail('conflicting-branches', `${names} are alternatives, so only one may be set`, rival);
    }
    const branchStays =
      held || slots.length === 0 || this.#edits.standsAlone(container) || this.#edits.takesAnyIn(container, at);
    if (!rival && branchStays) return undefined;
    this.#warnOfLoss(container, rival ?? slots[0]?.field);
    return this.#keeping.inside(at.scope, marginOf(container), () => writeOccurrence(this.#writer, choice, pending));
  }

  /** Whether a part has lost all its values, and goes with them. It stays for unbound content that is valid alone. */
  #isRemoved(part: Part, isSpare: boolean, at: RewriteContext): boolean {
    const { particle } = part;
    const slots = this.#edits.slots.inside(part);
    if (particle?.kind === 'element' && particle.guard && particle.min === 0) return !this.#pending.has(particle.guard);
    if (slots.length === 0) return false;
    if (!isFlattened(part)) {
      const filling = this.#edits.slotValues.get(slots[0] as Slot);
      return !filling || isEmptied(part, filling);
    }
    if (!isSpare || slots.some((slot) => this.#edits.isFilled(slot)) || this.#edits.takesAnyIn(part, at)) return false;
    if (hasUnbound(part) && this.#edits.standsAlone(part)) return false;
    this.#warnOfLoss(part, slots[0]?.field);
    return true;
  }

  #warnOfLoss(container: Container, field: Field | undefined): void {
    if (!hasUnbound(container)) return;
    const tags = container.kind === 'element' ? [container] : elementsIn(container);
    const names = listOf([...new Set(tags.map(({ tag }) => `<${tag.localName}>`))], 'and');
    const reason = `the field's new value leaves no place for ${names}, so unbound content is dropped`;
    this.#writer.warn('dropped-content', reason, field);
  }

  /** Writes a part with its margin. */
  #part(part: Part, at: RewriteContext): string {
    const { particle } = part;
    const slot = isFlattened(part) ? undefined : this.#edits.slots.find(part, 'part');
    const filling = slot && this.#edits.slotValues.get(slot);
    if (slot && filling && !this.#staysAsRead(slot, filling)) return this.#slot(slot, filling, at);
    if (this.#isMoved && particle?.kind === 'element' && !particle.field && particle.plan.assumed !== undefined)
      return this.#keeping.inside(at.scope, at.margin, () => writeParticle(this.#writer, particle, this.#pending));
    if (!isFlattened(part)) return (part.kind === 'element' ? at.margin : '') + asRead(part, at.scope);
    if (part.kind === 'group') return this.#content(part, part.particle as Group, at);
    return this.#entered(particle as ElementParticle, 0, at, () =>
      this.#element(part, particle as ElementParticle, new TagWriter(part, at.scope), at),
    );
  }

  #staysAsRead(slot: Slot, { isUnchanged }: SlotValue): boolean {
    return isUnchanged && !(this.#writer.xop && contentOf(slot)?.holdsBytes);
  }

  #entered(particle: ElementParticle, ordinal: number, at: RewriteContext, write: () => string): string {
    const writer = this.#writer;
    const { margin } = writer;
    writer.enter(particle, ordinal);
    writer.margin = at.margin;
    let xml: string;
    try {
      xml = write();
    } catch (error) {
      xml = writer.failWith(error, particle.field);
    }
    writer.margin = margin;
    writer.leave();
    return at.margin + xml;
  }

  /** Writes a changed value. An object brings its own kept XML, and a simple value is put into that of its slot. */
  #slot(slot: Slot, { value, index }: SlotValue, at: RewriteContext): string {
    const { part, field } = slot;
    const { particle } = part;
    if (!particle) return this.#insertion({ kind: 'insertion', beside: slot, value, index }, at);
    if (part.kind === 'group' && part.particle?.shape?.unwrap)
      return this.#unwrapped(part, part.particle.shape, value, (rewriter) => rewriter.occurrence(at.scope));
    const type = particle.kind === 'element' && !particle.plan.marshaller ? particle.type : undefined;
    const isValue = type?.kind === 'simple' || (type?.kind === 'complex' && type.plan.unwrap);
    if (part.kind !== 'element' || particle.kind !== 'element' || !isValue || value === undefined)
      return this.#item(particle, value, index, at);
    return this.#entered(particle, field.repeats ? index + 1 : 0, at, () => {
      const tag = new TagWriter(part, at.scope);
      if (value === null) return tag.around(this.#own.nil(particle, tag) ?? '');
      if (isNil(part)) tag.set(XSI_NIL, undefined);
      if (type.kind === 'complex') {
        const source = part.body ? part : { ...part, body: type.body };
        return this.#unwrapped(source, type.body.shape, value, (rewriter) => rewriter.element(particle, tag));
      }
      const text = this.#own.simple(particle, type, value, tag);
      return tag.around(
        text +
          elementsIn(part)
            .map((unknown) => asRead(unknown, tag.scope))
            .join(''),
      );
    });
  }

  #unwrapped(part: Container, shape: Body['shape'], value: unknown, write: (rewriter: Rewriter) => string): string {
    const pending = new PendingValues(this.#writer, shape, value, this.#pending);
    const xml = write(new Rewriter(this.#writer, this.#keeping, pending, part));
    pending.finish(this.#writer);
    return xml;
  }

  #item(particle: Particle, value: unknown, index: number, at: RewriteContext): string {
    const write = (): string => writeItem(this.#writer, particle, this.#pending, value, index);
    return this.#keeping.inside(at.scope, at.margin, write, value);
  }

  #insertion({ beside, value, index }: Insertion, at: RewriteContext): string {
    const writer = this.#writer;
    const { field, part, repeated } = beside;
    const pending = onlyItem(writer, this.#pending, field, value);
    const outer = repeated?.particle;
    if (!outer) return this.#keeping.inside(at.scope, '', () => writeMixed(writer, at.mixed as Body, pending), value);
    if (value instanceof Streamed)
      return this.#keeping.inside(at.scope, at.margin, () => writeParticle(writer, outer, pending));
    // An attribute or a text is written with the element around it.
    if (repeated !== part || beside.holds !== 'part') {
      const xml = this.#keeping.inside(at.scope, at.margin, () => writeOnce(writer, outer, pending));
      pending.finish(writer);
      return xml;
    }
    const leaf = field.isShared ? preferred(rankNext(pending, field))[0]?.leaf : undefined;
    if (leaf) checkElement(writer, leaf, field, pending);
    return this.#item(leaf ?? outer, value, index, at);
  }
}

/** A wrapper that must have items goes with the last of them. */
function isEmptied(part: Part, { value }: SlotValue): boolean {
  const { particle } = part;
  if (part.kind !== 'element' || particle?.kind !== 'element' || !particle.field || particle.field.repeats)
    return false;
  return particle.min === 0 && elementsIn(part).length > 0 && isLeftOut(particle, particle.field, value, false);
}
