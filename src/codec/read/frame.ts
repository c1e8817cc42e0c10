import type { StartTag } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { Particle } from '../model/particles.js';
import type { Binary } from '../xop.js';
import type { ObjectBuilder } from './builder.js';
import type { Sink } from './element.js';

/** Handles the inside of one element. */
export interface Frame {
  /** Gives the frame for a child. */
  open(tag: StartTag): Frame;
  text(text: string): void;
  close(): void;
  /** Takes a comment or a processing instruction. */
  markup?(xml: string): void;
  /** Takes a child that has only text, in one step. False where that child must go through `open`. */
  leaf?(namespace: string, localName: string, text: string, scope: NamespaceScope): boolean;
  /** A text that is only white space would change nothing. */
  readonly ignoresSpace?: boolean;
  /** Takes the content that an `xop:Include` stands for. False where that is a child like another. */
  include?(load: () => Binary): boolean;
}

/** Diverts the values of some elements or groups from their fields, as streaming does with its items. */
export interface Diversion {
  takes(particle: Particle): boolean;
  /** Whether taking it leaves nothing of the occurrence of the group around it. */
  empties(particle: Particle): boolean;
  /** Gives the sink for a particle that it takes. `builder` builds the object around that. */
  sink(builder: ObjectBuilder | undefined): ItemSink;
}

export interface ItemSink extends Sink {
  accept(particle: Particle, value: unknown): void;
}

export const SKIP: Frame = { open: () => SKIP, text: () => {}, close: () => {} };
