/*
 * Kept XML in JSON. The outermost object has it as text in `$origin.xml`. Each object inside has only the number of its
 * element or group in `$origin.part`, so objects may be moved or removed in the JSON. Reading the text again gives the
 * same numbers.
 */
import { sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { KeptObject } from '../keep/kept-object.js';
import type { Container } from '../keep/parts.js';
import { asRead } from '../keep/tag-writer.js';
import type { ComplexType } from '../model/complex-type.js';
import { keptOf } from '../model/kept.js';
import type { ElementParticle } from '../model/particles.js';
import { openElement } from '../read/element.js';
import { type Frame, type Reader, SKIP } from '../read/reader.js';

export function keptXml(kept: KeptObject): string {
  return kept.document(asRead(kept.part, NamespaceScope.root));
}

export function numberedParts(top: Container, numbers = new Map<Container, number>()): Map<Container, number> {
  numbers.set(top, numbers.size);
  for (const part of top.parts) if (part.kind !== 'text') numberedParts(part, numbers);
  return numbers;
}

/**
 * Reads kept XML again, and gives what was kept for each of its objects, by number.
 * @param place The element that the outermost object now stands in, if it has one.
 */
export function restoreKept(
  reader: Reader,
  xml: string,
  type: ComplexType,
  place: ElementParticle | undefined,
): (KeptObject | undefined)[] {
  const { model } = reader;
  const found = new Map<Container, KeptObject | undefined>();
  let top: Container | undefined;
  class Restorer extends model.feature('Recorder') {
    override tie(object: unknown, part: Container, element?: KeptObject['element']): void {
      super.tie(object, part, element);
      found.set(part, keptOf(object));
    }
  }
  const serves = (particle: ElementParticle | undefined, tag: StartTag): boolean =>
    particle !== undefined && sameName(particle.name, tag) && [particle.type, ...particle.subtypes].includes(type);
  const open = (tag: StartTag): Frame => {
    const declared = [place, model.globalElement(tag)].find((particle) => serves(particle, tag));
    const particle = declared ?? model.undeclaredElement(tag, type.ref);
    const restorer = new Restorer(reader);
    const frame = restorer.record(tag, () => openElement(reader, particle, tag, { accept: () => {} }));
    top = restorer.partOf(tag);
    return frame;
  };
  reader.read(xml, { ...SKIP, open }, { refuseDoctype: true });
  return [...numberedParts(top as Container).keys()].map((part) => found.get(part));
}
