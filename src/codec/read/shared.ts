// WCF writes an object once, with a `z:Id`, and names it by `z:Ref` wherever else it stands.

import { SERIALIZATION, sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import type { ElementType } from '../model/model.js';
import { describeValue } from '../values/describe.js';
import type { ObjectBuilder } from './builder.js';
import type { ElementStart, Sink } from './element.js';
import { type Frame, SKIP } from './frame.js';
import { LEFT_UNDEFINED, REFUSED } from './tolerance.js';

/** An element that has an id. */
export interface SharedElement {
  readonly type: ElementType;
  text: string;
  value?: unknown;
  /** Gives the object before its element has ended, for a reference from inside it. */
  builder?: ObjectBuilder | undefined;
}

type Open = (opening: ElementStart) => Frame & { readonly builder?: ObjectBuilder | undefined };

export function isShared({ attributes }: StartTag): boolean {
  return attributes.some(({ namespace }) => namespace === SERIALIZATION);
}

export function openShared(given: ElementStart, type: ElementType, open: Open): Frame {
  const { reader, tag, sink } = given;
  const [id, ref] = ['Id', 'Ref'].map(
    (localName) => tag.attributes.find((one) => sameName(one, { namespace: SERIALIZATION, localName }))?.value,
  );
  const declared = type.kind === 'complex' ? type.body.attributes : [];
  const attributes = tag.attributes.filter(
    (one) => one.namespace !== SERIALIZATION || declared.some(({ name }) => sameName(name, one)),
  );
  const opening = { ...given, tag: { ...tag, attributes } };
  if (ref !== undefined) return openReference(opening, ref, open);
  if (id === undefined) return open(opening);

  const shared: SharedElement = { type, text: '' };
  reader.shared = (reader.shared ?? new Map()).set(id, shared);
  const accept: Sink['accept'] = (leaf, value, origin) => {
    shared.value = value;
    sink?.accept(leaf, value, origin);
  };
  const frame = open(
    sink && !given.particle.inline ? { ...opening, sink: { builder: sink.builder, accept } } : opening,
  );
  if (!given.particle.inline) shared.builder = frame.builder;
  if (type.kind !== 'simple') return frame;
  const text = (found: string): void => {
    shared.text += found;
    frame.text(found);
  };
  return { open: (child) => frame.open(child), text, close: () => frame.close() };
}

function openReference(opening: ElementStart, id: string, open: Open): Frame {
  const { reader, particle, tag, sink } = opening;
  const shared = reader.shared?.get(id);
  // A text is read again, since its two fields may hold it in different ways.
  if (shared?.type.kind === 'simple' && particle.type.kind === 'simple') {
    const frame = open({ ...opening, tag: { ...tag, attributes: [] } });
    frame.text(shared.text);
    return frame;
  }
  if (!sink && (shared || reader.hasSkipped)) return SKIP;
  const fits =
    shared &&
    (particle.type.kind === 'anyType' || [particle.type, ...particle.subtypes].some((one) => one === shared.type));
  const value = fits && !particle.inline ? (shared.value ?? shared.builder?.unfinished()) : undefined;
  if (value === undefined) {
    const problem = shared ? 'an element whose value this field cannot share' : 'no element before it';
    const way = { outcome: LEFT_UNDEFINED, drops: true };
    reader.reject('dangling-reference', `the reference ${describeValue(id)} is to ${problem}`, way);
  }
  sink?.accept(particle, value ?? REFUSED);
  return SKIP;
}
