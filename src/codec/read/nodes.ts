import type { WildcardPlan } from '../../plan/plan.js';
import { clark } from '../../xml/names.js';
import { NodeBuilder, type XmlNode } from '../../xml/node.js';
import type { StartTag } from '../../xml/parser.js';
import { undeclaredElement } from '../model/look-ups.js';
import type { AnyParticle } from '../model/particles.js';
import { describeValue } from '../values/describe.js';
import { dataAttributes, instanceAttribute, validateAdmitted } from './attributes.js';
import { type ElementStart, openElement, type Sink } from './element.js';
import { type Frame, SKIP } from './frame.js';
import type { Reader } from './reader.js';

/** Keeps the current element as a tree while `inner` handles it too. */
export function capture(tag: StartTag, inner: Frame, done: (node: XmlNode) => void): Frame {
  const tree = new NodeBuilder();
  const tee = (current: StartTag, frame: Frame): Frame => {
    tree.open(current);
    return {
      open: (child) => tee(child, frame.open(child)),
      text: (text) => {
        tree.text(text);
        frame.text(text);
      },
      close: () => {
        tree.close();
        frame.close();
        if (current === tag) done(tree.root);
      },
    };
  };
  return tee(tag, inner);
}

/** Reads an element that a wildcard admitted. */
export function openAdmitted(reader: Reader, wildcard: AnyParticle, tag: StartTag, sink: Sink | undefined): Frame {
  const bound = sink && wildcard.plan.objects && reader.model.feature('openBound')(reader, wildcard, tag, sink);
  if (bound) return bound;
  const validation = validateAdmittedElement(reader, tag, wildcard.plan.any);
  return sink ? capture(tag, validation, (node) => sink.accept(wildcard, node)) : validation;
}

/** Reads an `xs:anyType` element that no `xsi:type` gives a known type. */
export function openUntyped({ reader, particle, tag, sink }: ElementStart): Frame {
  const validation = validateLaxly(reader, tag);
  const fixed = particle.constraint?.fixed ? particle.constraint.text : undefined;
  if (!sink && fixed === undefined) return validation;
  return capture(tag, validation, (node) => {
    if (fixed !== undefined && (node.elements.length > 0 || (node.text !== '' && node.text !== fixed))) {
      reader.reportInvalid('fixed-value', `${particle.label} must hold just the fixed text ${describeValue(fixed)}`);
    }
    sink?.accept(particle, node);
  });
}

function validateAdmittedElement(reader: Reader, tag: StartTag, process: WildcardPlan['any']): Frame {
  if (process === 'skip') return SKIP;
  const declared = reader.model.globalElement(tag);
  if (declared) return openElement(reader, declared, tag, undefined);
  if (instanceAttribute(tag, 'type') !== undefined) {
    return openElement(reader, undeclaredElement(reader.model, tag), tag, undefined);
  }
  if (process === 'strict') reader.reportUndeclared(`the element ${clark(tag)}`);
  return validateLaxly(reader, tag);
}

function validateLaxly(reader: Reader, tag: StartTag): Frame {
  for (const attribute of dataAttributes(tag)) validateAdmitted(reader, tag, attribute, 'lax');
  reader.identity?.see('complex');
  return { ...SKIP, open: (child) => validateAdmittedElement(reader, child, 'lax') };
}
