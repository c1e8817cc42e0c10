import { isBlank } from '../../xml/escape.js';
import { type QName, sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { BindingIssue } from '../errors.js';
import type { Body, ComplexType } from '../model/complex-type.js';
import { attachKept } from '../model/kept-link.js';
import type { ElementType } from '../model/model.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import type { ElementStart } from '../read/element.js';
import type { Frame } from '../read/frame.js';
import type { GroupOccurrence } from '../read/matcher.js';
import type { Reader } from '../read/reader.js';
import { type Faults, faultKey, isNoFault } from './faults.js';
import { KeptObject } from './kept-object.js';
import type { Container, ElementPart, GroupPart, Part, TextPart } from './parts.js';

/*
 * How `keep` works:
 *
 * 1. While an object is read, this file records its XML as a tree of parts (parts.ts), with the particle that took each
 *    element. The tree is attached to the object as a `KeptObject`.
 * 2. When the object is written, slots.ts lists the places in the tree that gave its fields their values, and edits.ts
 *    compares those with the values that the fields have now.
 * 3. rewriter.ts walks the tree. It copies what is unbound or unchanged, and leaves what is new to the usual writer,
 *    whose prefixes adapt-prefixes.ts then fits to the document.
 * 4. The audit reads the result back, and lets pass only the faults that the XML already had.
 */

/** Records an element of a class with `keep`, and all that is inside it, while the usual frames read it. */
export class KeptXmlRecorder {
  readonly faults: Faults = new Map();
  readonly #reader: Reader;
  readonly #parts = new WeakMap<StartTag, ElementPart>();
  /** The elements whose `xsi:type` names a subtype that no class is bound to. */
  readonly #extended = new WeakSet<StartTag>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  /** Records an element and all inside it. This is the reader's `recorder` until the element ends. */
  record(tag: StartTag, open: () => Frame): Frame {
    const reader = this.#reader;
    const root = this.#add(tag, reader.tags.at(-2)?.scope ?? NamespaceScope.root);
    const tee = (part: ElementPart, frame: Frame): Frame => ({
      open: (child) => {
        const inner = this.#add(child, part.tag.scope);
        part.parts.push(inner);
        return tee(inner, frame.open(child));
      },
      text: (text) => {
        const { pieces } = lastText(part);
        pieces.push(typeof pieces.at(-1) === 'string' ? pieces.pop() + text : text);
        frame.text(text);
      },
      markup: (markup) => void lastText(part).pieces.push({ markup }),
      close: () => {
        frame.close();
        if (part === root) reader.recorder = undefined;
      },
    });
    reader.recorder = this;
    return tee(root, open());
  }

  /** Starts to note where the children of an element go. */
  enter(tag: StartTag, body: Body): Placements | undefined {
    if (this.#reader.isRereading) return undefined;
    const part = this.partOf(tag);
    part.body = body;
    return new Placements(this, part, body);
  }

  partOf(tag: StartTag): ElementPart {
    return this.#parts.get(tag) as ElementPart;
  }

  /** Notes the selections that pick an element, and those whose tests it passes. */
  select(tag: StartTag, picks: readonly ElementParticle[], passes: readonly ElementParticle[]): void {
    if (!this.#reader.isRereading)
      Object.assign(this.partOf(tag), picks[0] && { particle: picks[0] }, { picks, passes });
  }

  /** Ties an object to the element that it was read from. */
  attach(object: unknown, { tag, particle, typeName }: ElementStart, type: ComplexType): void {
    if (this.#reader.isRereading) return;
    const part = this.partOf(tag);
    part.body = type.body;
    const outside = this.#reader.tags.length === 1 ? this.#reader.outside : undefined;
    if (!type.plan.unwrap) this.tie(object, part, { particle, type, typeName, outside });
  }

  tie(object: unknown, part: Container, element?: KeptObject['element']): void {
    if (typeof object !== 'object' || object === null) return;
    if (part.kind === 'element') part.object = object;
    attachKept(object, new KeptObject(object, part, this.faults, element));
  }

  /** Whether an element may be read by its declared type although `xsi:type` names a subtype with no class. */
  keepsSubtype(tag: StartTag, declared: ElementType, name: QName): boolean {
    if (declared.kind !== 'complex' || declared.plan.abstract) return false;
    const { plan, names } = this.#reader.model;
    const listed = Object.entries(plan.keptSubtypes ?? {}).find(([base]) => base === declared.plan.name)?.[1];
    const isKept = plan.implied || listed?.some((one) => sameName(names.resolve(one), name));
    if (isKept) this.#extended.add(tag);
    return isKept === true;
  }

  /**
   * Whether an issue needs no report, because the content is kept. Any other is noted, so that writing lets it pass.
   */
  excuses(issue: BindingIssue): boolean {
    const { model, tags } = this.#reader;
    if (issue.code === 'dropped-content' || issue.code === 'order-lost' || isNoFault(model, issue)) return true;
    const owner = tags.at(issue.code === 'unknown-element' ? -2 : -1);
    const isAdded = ADDED.has(issue.code) && owner !== undefined && this.#extended.has(owner);
    this.faults.set(faultKey(issue), isAdded ? 'silent' : 'warned');
    return isAdded;
  }

  #add(tag: StartTag, outer: NamespaceScope): ElementPart {
    const part: ElementPart = { kind: 'element', tag, outer, margin: '', parts: [] };
    this.#parts.set(tag, part);
    return part;
  }
}

const ADDED: ReadonlySet<string> = new Set(['unknown-type', 'forbidden-type', 'unknown-element', 'unknown-attribute']);

function lastText({ parts }: ElementPart): TextPart {
  const last = parts.at(-1);
  if (last?.kind === 'text') return last;
  const text: TextPart = { kind: 'text', pieces: [] };
  parts.push(text);
  return text;
}

/** Notes which particle took each child of one element, and in the end nests the children in their groups. */
export class Placements {
  readonly #recorder: KeptXmlRecorder;
  readonly #parent: ElementPart;
  readonly #body: Body;
  /** An ambiguous content model settles the places only after later children have come. */
  readonly #waiting: ElementPart[] = [];
  readonly #settled: [Leaf, GroupOccurrence][] = [];
  #paired = 0;
  readonly #groups = new WeakMap<GroupOccurrence, GroupPart>();
  readonly #selections = new WeakMap<GroupOccurrence, GroupPart>();
  /** The groups around each child, outermost first. */
  readonly #around = new WeakMap<Part, GroupPart[]>();
  readonly #streamed = new Set<Leaf>();
  #last: ElementPart | undefined;

  constructor(recorder: KeptXmlRecorder, parent: ElementPart, body: Body) {
    this.#recorder = recorder;
    this.#parent = parent;
    this.#body = body;
  }

  /** Notes a child that the content model has taken. */
  child(tag: StartTag): void {
    const part = this.#recorder.partOf(tag);
    this.#last = part;
    this.#waiting.push(part);
    this.#pair();
  }

  /**
   * Forgets the last child, which a stream takes. Only a mark for the items' place stays, or they would fill the
   * memory.
   */
  divert(leaf: Leaf): void {
    const part = this.#last as ElementPart;
    const { parts } = this.#parent;
    parts.pop();
    if (!this.#streamed.has(leaf)) {
      const mark: ElementPart = { ...part, parts: [], particle: leaf, lost: 'streamed' };
      this.#around.set(mark, this.#around.get(part) ?? []);
      parts.push(mark);
    } else if (parts.at(-1)?.kind === 'text' && !this.#body.mixed) parts.pop();
    this.#streamed.add(leaf);
  }

  place(leaf: Leaf, occurrence: GroupOccurrence): void {
    this.#settled.push([leaf, occurrence]);
    this.#pair();
  }

  refuse(): void {
    if (this.#last) this.#last.lost = 'refused';
  }

  /** Ties the object of a group to its occurrence. */
  group(object: unknown, occurrence: GroupOccurrence): void {
    if (!occurrence.group.shape?.unwrap) this.#recorder.tie(object, this.#groupOf(occurrence));
  }

  /** Ties an object of mixed content to the last child. */
  item(object: unknown): void {
    const item: GroupPart = { kind: 'group', particle: undefined, parts: [] };
    if (this.#last) this.#around.set(this.#last, [item]);
    this.#recorder.tie(object, item);
  }

  finish(): void {
    const parent = this.#parent;
    const children = this.#body.text || this.#body.mixed ? parent.parts : withMargins(parent.parts);
    parent.parts = [];
    let open: GroupPart[] = [];
    let loose: Part[] = [];
    for (const child of children) {
      const around = this.#around.get(child) ?? (child.particle ? [] : undefined);
      if (!around) {
        loose.push(child);
        continue;
      }
      // Texts and unknown elements go in the innermost group that has both of their neighbours.
      let depth = 0;
      while (depth < around.length && around[depth] === open[depth]) depth++;
      for (const part of loose) (around[depth - 1] ?? parent).parts.push(part);
      for (const [index, part] of [...around, child].entries())
        if (index >= depth) (around[index - 1] ?? parent).parts.push(part);
      [open, loose] = [around, []];
    }
    for (const part of loose) parent.parts.push(part);
  }

  #pair(): void {
    for (; this.#paired < Math.min(this.#waiting.length, this.#settled.length); this.#paired++) {
      const part = this.#waiting[this.#paired] as ElementPart;
      const [leaf, innermost] = this.#settled[this.#paired] as [Leaf, GroupOccurrence];
      part.particle ??= leaf;
      if (this.#body.items) continue;
      const around: GroupPart[] = [];
      for (let occurrence = innermost; occurrence.parent; occurrence = occurrence.parent)
        around.unshift(this.#groupOf(occurrence));
      if (leaf.kind === 'element' && leaf.selections) around.push(this.#selection(leaf, innermost));
      this.#around.set(part, around);
    }
    if (this.#waiting.length !== this.#settled.length) return;
    this.#paired = this.#waiting.length = this.#settled.length = 0;
  }

  #selection(element: ElementParticle, occurrence: GroupOccurrence): GroupPart {
    const known = this.#selections.get(occurrence);
    const part: GroupPart =
      known?.selected === element
        ? known
        : { kind: 'group', particle: element.selections, selected: element, parts: [] };
    this.#selections.set(occurrence, part);
    return part;
  }

  #groupOf(occurrence: GroupOccurrence): GroupPart {
    const part = this.#groups.get(occurrence) ?? { kind: 'group', particle: occurrence.group, parts: [] };
    this.#groups.set(occurrence, part);
    return part;
  }
}

/** Gives each element the white space before it, so that the two are removed together. */
function withMargins(parts: readonly Part[]): Part[] {
  return parts.filter((part, index) => {
    const next = parts[index + 1];
    if (part.kind !== 'text' || next?.kind !== 'element') return true;
    const last = part.pieces.at(-1);
    if (typeof last === 'string' && isBlank(last)) next.margin = part.pieces.pop() as string;
    return part.pieces.length > 0;
  });
}
