import type { Origin } from '../../codec/model/origins.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import { openElement, type Sink } from '../../codec/read/element.js';
import { type Frame, SKIP } from '../../codec/read/frame.js';
import { capture } from '../../codec/read/nodes.js';
import type { Reader } from '../../codec/read/reader.js';
import { REFUSED } from '../../codec/read/tolerance.js';
import type { OperationPlan } from '../../plan/service.js';
import { sameName } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { WSU_ID } from '../security/namespaces.js';
import { versionOf } from '../versions.js';

export type Accept = (value: unknown, origin?: Origin) => void;

/** SOAP 1.2 lets a reply say which of its parts is the result, which the contract has said already. */
const RPC_RESULT = { namespace: 'http://www.w3.org/2003/05/soap-rpc', localName: 'result' };

/** Reads a literal element of a body, a header or a detail. */
export function openPart(
  reader: Reader,
  { raw, rpc }: OperationPlan,
  particle: ElementParticle,
  written: StartTag,
  accept: Accept,
): Frame {
  const tag = withoutEnvelopeAttributes(written, particle);
  if (raw) return capture(tag, openElement(reader, particle, tag, undefined), (node) => accept(node.toString()));
  const sink: Sink = { accept: (_, value, origin) => accept(value === REFUSED ? undefined : value, origin) };
  const frame = openElement(reader, particle, tag, sink);
  if (!rpc) return frame;
  return {
    open: (child) => (sameName(child, RPC_RESULT) ? SKIP : frame.open(child)),
    text: (text) => frame.text(text),
    close: () => frame.close(),
  };
}

/**
 * Attributes such as `mustUnderstand` and a signature's `wsu:Id` are the envelope's, unless the schema declares them.
 */
function withoutEnvelopeAttributes(tag: StartTag, { type }: ElementParticle): StartTag {
  if (tag.attributes.length === 0) return tag;
  const declared = type.kind === 'complex' ? type.body.attributes : [];
  const attributes = tag.attributes.filter(
    (attribute) =>
      !(versionOf(attribute.namespace) || sameName(attribute, WSU_ID)) ||
      declared.some(({ name }) => sameName(name, attribute)),
  );
  return { ...tag, attributes };
}
