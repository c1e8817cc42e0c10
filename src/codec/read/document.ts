import { clark, sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { listOf } from '../errors.js';
import type { Model } from '../model/model.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle } from '../model/particles.js';
import { openElement, type Sink } from './element.js';
import { type Frame, SKIP } from './frame.js';
import type { ReadOptions, XmlInput } from './options.js';
import { Reader } from './reader.js';
import { READ_AS_MEANT, REFUSED } from './tolerance.js';

export interface ReadDocument {
  readonly particle: ElementParticle;
  readonly tag: StartTag;
  readonly value: unknown;
  readonly origin: Origin | undefined;
  /** The comments and the processing instructions before the root. */
  readonly prolog: readonly string[];
  /** The whole document, unless it came as a tree or in pieces. */
  readonly text?: string | undefined;
}

/** Says which element a document's root is, or throws. */
export type RootFinder = (tag: StartTag, reader: Reader) => ElementParticle;

/** Stands around a document's root, and gets its value. */
export class DocumentFrame implements Frame {
  /** Set once the root has ended. */
  result!: ReadDocument;
  readonly #reader: Reader;
  readonly #find: RootFinder;

  constructor(reader: Reader, find: RootFinder) {
    this.#reader = reader;
    this.#find = find;
  }

  open(tag: StartTag): Frame {
    const reader = this.#reader;
    const particle = this.#find(tag, reader);
    const accept: Sink['accept'] = (_leaf, value, origin) => {
      if (value === REFUSED) throw reader.error('unreadable-root', 'the root element could not be read');
      this.result = { particle, tag, value, origin, prolog: reader.outside[0], text: reader.source };
    };
    return openElement(reader, particle, tag, { accept });
  }

  text(): void {}

  close(): void {}
}

export function readDocument(model: Model, find: RootFinder, xml: XmlInput, options: ReadOptions): ReadDocument {
  const reader = new Reader(model, options);
  const document = new DocumentFrame(reader, find);
  reader.read(xml, document);
  return document.result;
}

/** Holds a document to the contract, and builds nothing. */
export function validatingFrame(reader: Reader, particle: ElementParticle): Frame {
  return { ...SKIP, open: (tag) => openElement(reader, expectRoot([particle], tag, reader), tag, undefined) };
}

/** Picks the element that `tag` is. One from another namespace must be tolerated. */
export function expectRoot(candidates: readonly ElementParticle[], tag: StartTag, reader: Reader): ElementParticle {
  const exact = candidates.find((particle) => sameName(particle.name, tag));
  if (exact) return exact;
  const namesake = candidates.find((particle) => particle.name.localName === tag.localName);
  if (namesake) {
    const alternative = namesake.name.namespace ? undefined : 'bind it with that namespace';
    reader.reject('wrong-namespace', `the root element is ${clark(tag)}, and should be ${clark(namesake.name)}`, {
      alternative,
      outcome: READ_AS_MEANT,
    });
    return namesake;
  }
  const expected = listOf(
    candidates.map((particle) => particle.label),
    'or',
  );
  throw reader.error(
    'unknown-root',
    `the root element is <${tag.localName}>${expected ? `; expected ${expected}` : ', which is not bound'}`,
  );
}
