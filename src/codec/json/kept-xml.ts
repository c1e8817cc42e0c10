/*
 * Kept XML in JSON. The outermost object has it as text in `$origin.xml`. Each object inside has only a label for its
 * element or group in `$origin.part`, so objects may be moved or removed in the JSON. Reading the text again gives the
 * same labels.
 */
import { sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { KeptObject } from '../keep/kept-object.js';
import type { Container } from '../keep/parts.js';
import { asRead } from '../keep/tag-writer.js';
import type { ComplexType } from '../model/complex-type.js';
import { keptOf } from '../model/kept-link.js';
import { undeclaredElement } from '../model/look-ups.js';
import type { ElementParticle } from '../model/particles.js';
import { openElement } from '../read/element.js';
import { type Frame, SKIP } from '../read/frame.js';
import type { Reader } from '../read/reader.js';

export function keptXml(kept: KeptObject): string {
  const [before, after] = kept.element?.outside ?? [[], []];
  return [...before, asRead(kept.part, NamespaceScope.root), ...after].join('\n');
}

/** Labels each part with its number and a hash of the text, so that none passes for a part of another document. */
export function labelledParts(top: Container, xml: string): Map<Container, string> {
  let hash = 0x811c9dc5;
  for (let index = 0; index < xml.length; index++) hash = Math.imul(hash ^ xml.charCodeAt(index), 0x01000193);
  const labels = new Map<Container, string>();
  const visit = (container: Container): void => {
    labels.set(container, `${(hash >>> 0).toString(36)}-${labels.size}`);
    for (const part of container.parts) if (part.kind !== 'text') visit(part);
  };
  visit(top);
  return labels;
}

/** What was kept for each object, by the label of its part. The outermost is first. */
export type KeptObjects = ReadonlyMap<unknown, KeptObject | undefined>;

/**
 * Reads kept XML again.
 * @param place The element that the outermost object now stands in, if it has one.
 */
export function restoreKept(
  reader: Reader,
  xml: string,
  type: ComplexType,
  place: ElementParticle | undefined,
): KeptObjects {
  const { model } = reader;
  const found = new Map<Container, KeptObject | undefined>();
  let top: Container | undefined;
  class Restorer extends model.feature('KeptXmlRecorder') {
    override tie(object: unknown, part: Container, element?: KeptObject['element']): void {
      super.tie(object, part, element);
      found.set(part, keptOf(object));
    }
  }
  const serves = (particle: ElementParticle | undefined, tag: StartTag): boolean =>
    particle !== undefined && sameName(particle.name, tag) && [particle.type, ...particle.subtypes].includes(type);
  const open = (tag: StartTag): Frame => {
    const declared = [place, model.globalElement(tag)].find((particle) => serves(particle, tag));
    const particle = declared ?? undeclaredElement(model, tag, type.ref);
    const restorer = new Restorer(reader);
    const frame = restorer.record(tag, () => openElement(reader, particle, tag, { accept: () => {} }));
    top = restorer.partOf(tag);
    return frame;
  };
  reader.read(xml, { ...SKIP, open }, { refuseDoctype: true });
  return new Map([...labelledParts(top as Container, xml)].map(([part, label]) => [label, found.get(part)]));
}
