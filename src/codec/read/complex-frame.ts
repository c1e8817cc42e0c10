import { isBlank } from '../../xml/escape.js';
import type { StartTag } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { Placements } from '../keep/recorder.js';
import type { Body, ComplexType } from '../model/complex-type.js';
import type { Origin } from '../model/origins.js';
import { type ElementParticle, firstLabels, Group, type Leaf, type Particle } from '../model/particles.js';
import type { TextReading } from '../placed-texts.js';
import { describeValue } from '../values/describe.js';
import type { Binary } from '../xop.js';
import { readAttributes } from './attributes.js';
import { ObjectBuilder } from './builder.js';
import { type ElementStart, openElement, type Sink } from './element.js';
import { ContentState, type Transition } from './fast/content.js';
import { type Frame, SKIP } from './frame.js';
import type { InlineElement } from './inline.js';
import { ContentMatcher } from './matcher.js';
import type { Reader } from './reader.js';
import { recover } from './recover.js';
import type { CollectedText } from './text-content.js';
import { REFUSED } from './tolerance.js';

/** Reads an element of a complex type into its object. */
export class ComplexFrame implements Frame, Sink {
  readonly #opening: ElementStart;
  readonly #reader: Reader;
  readonly #body: Body;
  readonly #builder: ObjectBuilder | undefined;
  /** The place in the content model, for as long as the fast path knows it. After that there is a matcher. */
  #state: ContentState | undefined;
  /** How often the last child has come in a row. */
  #run = 0;
  #matcher: ContentMatcher | undefined;
  readonly #type: ComplexType;
  readonly #placements: Placements | undefined;
  readonly #placed: TextReading | undefined;
  readonly #inline: InlineElement | undefined;
  #text = '';
  #included: Binary[] | undefined;
  #hasStrayText = false;
  #children = 0;
  #emptyChildren = 0;
  #textBeforeChildren = 0;
  /** The repeatable child that came last and its number, and those of the others. */
  #counted = '';
  #ordinal = 0;
  #ordinals: Map<string, number> | undefined;

  constructor(opening: ElementStart, type: ComplexType) {
    const { reader, tag, sink } = opening;
    const { body } = type;
    this.#opening = opening;
    this.#reader = reader;
    this.#body = body;
    this.#builder = opening.particle.inline
      ? sink?.builder
      : sink && new ObjectBuilder(body.shape, reader, sink.builder);
    this.#inline =
      opening.particle.inline &&
      this.#builder &&
      new (reader.model.feature('InlineElement'))(opening, body, this.#builder);
    this.#type = type;
    this.#placements = this.#builder && reader.recorder?.enter(tag, body);
    if (reader.isFast && !reader.recorder) this.#state = body.start ?? ContentState.start(body, reader);
    this.#placed = body.texts?.reading(reader, this.#builder, tag.scope);
    if (tag.attributes.length > 0 || body.attributes.length > 0) readAttributes(reader, tag, body, this.#builder);
  }

  get builder(): ObjectBuilder | undefined {
    return this.#matcher?.builder ?? this.#builder;
  }

  open(tag: StartTag): Frame {
    const body = this.#body;
    if (this.#children++ === 0) this.#textBeforeChildren = this.#text.length;
    if (body.items) this.#endRun();
    const transition = this.#transition(tag.namespace, tag.localName);
    const leaf = transition ? this.#follow(transition) : this.#match(tag);
    if (!leaf) return SKIP;
    if (this.#inline?.ignores(leaf)) this.#emptyChildren++;
    if (this.#placed) this.#placeRun(leaf);
    this.#placements?.child(tag);
    const ordinal = leaf.repeatable ? this.#count(tag.localName) : 0;
    if (leaf.kind === 'element' && leaf.selections) return this.#select(leaf, tag, ordinal);
    return this.#enter(leaf, tag, ordinal, transition?.complex);
  }

  #transition(namespace: string, localName: string): Transition | undefined {
    const transition = this.#state?.next(namespace, localName, this.#reader);
    return transition?.isRepeat && this.#run >= transition.particle.max ? undefined : transition;
  }

  #follow({ particle, target, isRepeat }: Transition): ElementParticle {
    this.#state = target;
    this.#run = isRepeat ? this.#run + 1 : 1;
    return particle;
  }

  #match(tag: StartTag): Leaf | undefined {
    const body = this.#body;
    const matcher = this.#leaveFastPath();
    return (
      matcher.next(tag, false, false) ??
      (body.hasWildcards ? matcher.next(tag, true, false) : undefined) ??
      recover(this.#reader, body, matcher, tag)
    );
  }

  #leaveFastPath(): ContentMatcher {
    const body = this.#body;
    this.#matcher ??= new ContentMatcher(body, body.items ? undefined : this.#builder, this.#reader, this.#placements);
    if (this.#state) this.#matcher.resume(this.#state.progress, this.#run);
    this.#state = undefined;
    return this.#matcher;
  }

  #select(leaf: ElementParticle, tag: StartTag, ordinal: number): Frame {
    const reader = this.#reader;
    reader.locate(undefined, ordinal);
    return reader.model.feature('openSelected')(reader, leaf, tag, this, (one) => this.#enter(one, tag, ordinal));
  }

  /** @param type What the element is read as, unless an attribute says otherwise. */
  #enter(leaf: Leaf, tag: StartTag, ordinal: number, type?: ComplexType): Frame {
    const reader = this.#reader;
    reader.locate(leaf.field, ordinal);
    const own = this.#builder && (leaf.field || (leaf.kind === 'element' && leaf.inline)) ? this : undefined;
    const sink = own && reader.diversion?.takes(leaf) ? reader.diversion.sink(this.builder) : own;
    if (sink !== own) this.#placements?.divert(leaf);
    if (leaf.kind !== 'element') return reader.model.feature('openAdmitted')(reader, leaf, tag, sink);
    return type ? openExpected(reader, leaf, tag, sink, type) : openElement(reader, leaf, tag, sink);
  }

  leaf(namespace: string, localName: string, text: string, scope: NamespaceScope): boolean {
    const transition = this.#transition(namespace, localName);
    const builder = this.#builder;
    const reader = this.#reader;
    if (!transition?.simple || !builder || this.#body.mixed || this.#placed || text.length > reader.maxDigits)
      return false;
    const { field, read } = transition.simple;
    if (field.repeats ? reader.diversion?.takes(transition.particle) : builder.has(field)) return false;
    const value = read(text, scope);
    if (value === undefined) return false;
    const particle = this.#follow(transition);
    builder.add(field, value);
    if (this.#children++ === 0) this.#textBeforeChildren = this.#text.length;
    if (particle.repeatable) this.#count(localName);
    return true;
  }

  accept(leaf: Leaf, value: unknown, given?: Origin): void {
    const { items } = this.#body;
    if (!leaf.field) return;
    if (value === REFUSED) this.#placements?.refuse();
    const needsName =
      leaf.field.isShared &&
      leaf.kind === 'element' &&
      this.#reader.model.feature('leafOfClass')(leaf.field, value) !== leaf;
    const origin = needsName ? { ...given, value, element: leaf.name, selector: leaf.selector } : given;
    if (!items && this.#matcher) this.#matcher.add(leaf, value, origin);
    else if (!items) this.#builder?.add(leaf.field, value, origin);
    else if (value !== REFUSED) {
      const item = new ObjectBuilder(items.shape, this.#reader, this.#builder);
      item.add(leaf.field, value, origin);
      const built = item.build();
      this.#placements?.item(built);
      this.#builder?.add(items.field, built);
    }
  }

  acceptEmpty(element: ElementParticle, kind: 'empty' | 'nil'): void {
    if (this.#reader.model.feature('keepEmpty')(this.#reader, this.builder, element, kind)) this.#emptyChildren++;
  }

  include(load: () => Binary): boolean {
    if (!this.#body.text) return false;
    this.#included ??= [];
    this.#included.push(load());
    return true;
  }

  get ignoresSpace(): boolean {
    return !this.#body.text && !this.#body.mixed && !this.#hasStrayText;
  }

  text(text: string): void {
    const body = this.#body;
    if (body.text || body.mixed) this.#text += text;
    else if (this.#hasStrayText) this.#builder?.addStrayText(text);
    else if (!isBlank(text)) {
      const reason = `unexpected text ${describeValue(text.trim())}`;
      this.#hasStrayText = this.#reader.recovers('unexpected-text', reason, 'strayText(object) gives it', body.shape);
      if (this.#hasStrayText) this.#builder?.addStrayText(text);
    }
  }

  close(): void {
    const { particle, sink, typeName } = this.#opening;
    const body = this.#body;
    const missing = this.#state?.isFinal ? undefined : this.#leaveFastPath().finish();
    if (missing) for (const required of missing) this.#reportMissing(required);
    if (this.#placed) this.#placeRun();
    if (body.text) this.#reader.model.feature('readText')(this.#opening, body, this.#builder, this.#collected());
    else {
      this.#reader.identity?.see('complex');
      if (body.mixed)
        this.#reader.model.feature('checkMixedText')(this.#opening, body, this.#builder, this.#collected());
      if (body.items) this.#endRun();
    }
    if (!sink || !this.#builder) return;
    this.#placements?.finish();
    if (body.assumed.length > 0) this.#builder.assume(body.assumed);
    if (this.#inline) {
      this.#inline.close(!missing?.length && this.#children === this.#emptyChildren && isBlank(this.#text));
      return;
    }
    const value = this.#builder.build();
    this.#reader.recorder?.attach(value, this.#opening, this.#type);
    // An xsi:type that only repeats the declared type says nothing, but some receivers want it back.
    sink.accept(particle, value, typeName && { value, type: typeName });
  }

  #count(localName: string): number {
    if (localName !== this.#counted) {
      if (this.#ordinal > 0) this.#ordinals = (this.#ordinals ?? new Map()).set(this.#counted, this.#ordinal);
      this.#counted = localName;
      this.#ordinal = this.#ordinals?.get(localName) ?? 0;
    }
    return ++this.#ordinal;
  }

  #collected(): CollectedText {
    return {
      text: this.#text,
      included: this.#included,
      hasChildren: this.#children > 0,
      beforeChildren: this.#children > 0 ? this.#textBeforeChildren : this.#text.length,
    };
  }

  #placeRun(next?: Leaf): void {
    this.#placed?.(this.#text, next);
    this.#text = '';
  }

  #endRun(): void {
    if (this.#text !== '' && this.#body.items) this.#builder?.add(this.#body.items.field, this.#text);
    this.#text = '';
  }

  #reportMissing(particle: Particle): void {
    if (this.#builder?.missesAny(particle) || this.#reader.omits?.(particle, 0)) return;
    const names = firstLabels(particle);
    const problem = particle.min > 1 ? `must occur at least ${particle.min} times` : 'is missing';
    this.#reader.reportInvalid(
      'missing-content',
      `${names || 'required content'} ${problem}`,
      particle instanceof Group ? this.#body.shape : particle.field,
    );
  }
}

/** Only an attribute with a namespace, such as `xsi:type`, can make the element anything but its declared type. */
function openExpected(
  reader: Reader,
  particle: ElementParticle,
  tag: StartTag,
  sink: Sink | undefined,
  type: ComplexType,
): Frame {
  const { attributes } = tag;
  for (let index = 0; index < attributes.length; index++)
    if (attributes[index]?.namespace !== '') return openElement(reader, particle, tag, sink);
  return new ComplexFrame({ reader, particle, tag, sink, typeName: undefined }, type);
}
