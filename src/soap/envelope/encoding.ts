import type { Model } from '../../codec/model/model.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import type { Frame } from '../../codec/read/frame.js';
import type { Reader } from '../../codec/read/reader.js';
import type { StartTag } from '../../xml/parser.js';
import type { BufferBudget } from './buffering.js';
import type { DeclaredFault } from './declared-faults.js';
import type { EnvelopeWriter } from './write.js';

/** Translates between encoded parts and the literal XML that the codec reads and writes. */
export interface Encoding {
  encode(model: Model, particle: ElementParticle, literal: string, envelope: EnvelopeWriter): string;
  decoder(reader: Reader, envelope: string, budget: BufferBudget): PartDecoder;
}

/** Decodes the parts of one envelope. */
export interface PartDecoder {
  /**
   * @param isReply The part is the wrapper of an rpc reply.
   * @param literal Gives the frame for the part as it would be without the encoding.
   */
  open(particle: ElementParticle, tag: StartTag, isReply: boolean, literal: (tag: StartTag) => Frame): Frame;
  /** Whether an element of the body is only there to be referred to. */
  isIndependent(tag: StartTag, afterRoot: boolean): boolean;
  /**
   * The encoded fault that an entry of a detail is. Its type counts for more than its name.
   * @param named The fault of any kind that has the entry's name.
   */
  chooseFault(
    faults: readonly DeclaredFault[],
    entry: StartTag,
    named: DeclaredFault | undefined,
  ): DeclaredFault | undefined;
}
