import type { ElementParticle } from '../../codec/model/particles.js';
import type { StartTag } from '../../xml/parser.js';
import type { PartDecoder } from './encoding.js';
import type { Operation } from './operation.js';

export interface DeclaredFault {
  readonly operation: Operation;
  readonly name: string;
  readonly particle: ElementParticle;
}

/** The fault that an entry of a detail is. An encoded entry may have any name, and is known by its type. */
export function findDeclaredFault(
  operations: readonly Operation[],
  entry: StartTag,
  decoder: PartDecoder | undefined,
): DeclaredFault | undefined {
  const faults = operations.flatMap((operation) =>
    Array.from(operation.faults, ([name, particle]) => ({ operation, name, particle })),
  );
  const named = faults.find(({ particle }) => particle.starts(entry));
  const encoded = faults.filter(({ operation }) => operation.encoding);
  return decoder && encoded.length > 0 ? decoder.chooseFault(encoded, entry, named) : named;
}
