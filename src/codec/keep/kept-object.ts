import { ANY_SHAPE } from '../../xml/limits.js';
import { type QName, sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import type { ComplexType } from '../model/complex-type.js';
import { keptOf } from '../model/kept-link.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle, Group } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { instanceAttribute } from '../read/attributes.js';
import { ComplexFrame } from '../read/complex-frame.js';
import type { Sink } from '../read/element.js';
import { type Frame, SKIP } from '../read/frame.js';
import { openNil } from '../read/nil.js';
import { Reader } from '../read/reader.js';
import { PendingValues } from '../write/pending-values.js';
import type { Writer } from '../write/writer.js';
import type { Faults } from './faults.js';
import { type Container, type ElementPart, isNil } from './parts.js';
import { Rewriter } from './rewriter.js';
import { hasUnbound } from './slots.js';
import { asRead, declarationsOf, TagWriter, XSI_TYPE } from './tag-writer.js';
import { KeptWriteState } from './write-state.js';

interface ReadAs {
  readonly particle: ElementParticle;
  readonly type: ComplexType;
  /** What `xsi:type` named. */
  readonly typeName: QName | undefined;
  /** Set for the root of a document. */
  readonly outside: Reader['outside'] | undefined;
}

/** The XML that one object was read from. It brings the code that writes it, so no other bundle needs that. */
export class KeptObject {
  /** The object that was read, by which the origins of a copy's values are found. */
  readonly object: object;
  readonly part: Container;
  readonly element: ReadAs | undefined;
  readonly #faults: Faults;

  constructor(object: object, part: Container, faults: Faults, element: ReadAs | undefined) {
    this.object = object;
    this.part = part;
    this.#faults = faults;
    this.element = element;
  }

  /** Tells the element and the subtype of a copy, which has no class. */
  originOf(value: unknown): Origin | undefined {
    return (
      this.element && {
        value,
        element: this.element.particle.name,
        selector: this.element.particle.selector,
        type: this.element.typeName,
      }
    );
  }

  /** Gives undefined if the object had no element of its own. */
  writeElement(
    writer: Writer,
    particle: ElementParticle,
    type: ComplexType,
    value: unknown,
    typeName: QName | undefined,
    parent: PendingValues | undefined,
  ): string | undefined {
    if (!this.element) return this.#misplaced(writer, particle.field);
    const keeping = this.begin(writer);
    const source = this.element.type === type ? this : this.#readAs(writer, particle, type);
    const part = source.part as ElementPart;
    const tag = new TagWriter(part, keeping.claim(value, !parent), particle.name);
    const written = instanceAttribute(part.tag, 'type');
    const named = written === undefined ? undefined : part.tag.scope.resolve(written);
    // A subtype that no class is bound to is still the object's own, as long as it is written by the same type.
    const isSame = typeName ? named && sameName(named, typeName) : this.#isUnboundSubtype(type);
    if (!isSame) tag.set(XSI_TYPE, typeName && tag.qualify(typeName));
    const pending = new PendingValues(writer, type.body.shape, value, parent);
    pending.source = source.object;
    const xml = new Rewriter(writer, keeping, pending, part, source !== this).element(particle, tag);
    pending.finish(writer);
    return xml;
  }

  /** Gives undefined if the object did not come from this group, or with none from mixed content. */
  writeOccurrence(
    writer: Writer,
    group: Group | undefined,
    pending: PendingValues,
    value: unknown,
  ): string | undefined {
    const { part } = this;
    const field = part.parts[0]?.particle?.field;
    if (
      part.kind === 'group' &&
      part.particle === group &&
      (group || (field && pending.shape.fields.includes(field) && pending.has(field)))
    ) {
      const keeping = this.begin(writer);
      pending.source = this.object;
      return new Rewriter(writer, keeping, pending, part).occurrence(keeping.claim(value, false));
    }
    return this.#misplaced(writer, group?.field);
  }

  #misplaced(writer: Writer, field: Field | undefined): undefined {
    if (hasUnbound(this.part))
      writer.warn(
        'dropped-content',
        'the object was read from another place in the XML, so its kept XML is dropped',
        field,
      );
    return undefined;
  }

  #isUnboundSubtype(type: ComplexType): boolean {
    const { element } = this;
    return element?.typeName === undefined && element?.type.name?.localName === type.name?.localName;
  }

  begin(writer: Writer): KeptWriteState {
    writer.needsAudit = true;
    writer.keeping ??= new KeptWriteState(writer);
    writer.keeping.tolerate(this.#faults);
    return writer.keeping;
  }

  /**
   * One class may serve several types or bindings. Reading the XML again finds the places that its fields have in this
   * one.
   */
  #readAs({ model }: Writer, particle: ElementParticle, type: ComplexType): KeptObject {
    const reader = new Reader(model, { ...ANY_SHAPE, maxDigits: Infinity, mode: 'lenient', onWarning: () => {} });
    let object: unknown;
    const sink: Sink = {
      accept: (_leaf, value) => {
        object = value;
      },
    };
    const part = this.part as ElementPart;
    const open = (tag: StartTag): Frame => {
      const opening = { reader, particle, tag, sink, typeName: undefined };
      return new (model.feature('KeptXmlRecorder'))(reader).record(tag, () =>
        isNil(part) ? openNil(opening, type) : new ComplexFrame(opening, type),
      );
    };
    const xml = `<outer${declarationsOf(part.outer.declarations())}>${asRead(part, part.outer)}</outer>`;
    reader.read(xml, { ...SKIP, open: () => ({ ...SKIP, open }) });
    return keptOf(object) ?? this;
  }
}
