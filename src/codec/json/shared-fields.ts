import { parseClark } from '../../xml/names.js';
import { parseNode, XmlNode } from '../../xml/node.js';
import { listOf } from '../errors.js';
import { groupBy } from '../group-by.js';
import { memoize } from '../memoize.js';
import type { Model } from '../model/model.js';
import { admits, type ElementParticle, type Leaf } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { isHeld } from '../read/bound-wildcard.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { entryOf, isObject, isWrapped } from './format.js';
import { JsonReader } from './json-reader.js';
import { elementLabel, fits } from './labels.js';

const leavesByLabel = /* @__PURE__ */ memoize((leaves: readonly Leaf[]) =>
  groupBy<Leaf, unknown>(leaves, (leaf) => (leaf.kind === 'element' ? elementLabel(leaf, leaves) : undefined)),
);

/** Which of the elements that share a field a JSON value is for: the one that it names, or one that it fits. */
export function leafOfJson(model: Model, field: Field, json: unknown): Leaf {
  const { leaves } = field;
  const labels = (among: readonly Leaf[]): string =>
    listOf([...new Set(among.flatMap((leaf) => (leaf.kind === 'element' ? elementLabel(leaf, leaves) : [])))], 'or');
  const stated = entryOf(json, '$element');
  if (stated !== undefined) {
    const named = leavesByLabel(leaves).get(stated)?.[0];
    const found = named ?? leaves.find((leaf) => admittedElement(leaf, json));
    if (found) return found;
    throw new ValueError(
      'unknown-element',
      `the $element cannot be ${describeValue(stated)}; expected ${labels(leaves)}`,
    );
  }
  const kinds = leaves.map((leaf) => kindIn(model, leaf, json));
  const fitting = leaves.filter((_, index) => kinds[index] !== undefined);
  const wildcard = fitting.find(({ kind }) => kind === 'any');
  // Where they all give the same kind of value, the writer chooses the element.
  const [first] = fitting;
  if (first && (wildcard || new Set(kinds.filter(Boolean)).size === 1)) return wildcard ?? first;
  if (first) throw new ValueError('ambiguous-type', `the value could be ${labels(fitting)}; say which with $element`);
  throw new ValueError('wrong-type', `${describeValue(json)} fits none of ${labels(leaves)}; name one with $element`);
}

/** The global element that `$element` names, if the leaf is a wildcard that takes it as an object. */
export function admittedElement(leaf: Leaf | undefined, json: unknown): ElementParticle | undefined {
  const stated = entryOf(json, '$element');
  if (leaf?.kind !== 'any' || !leaf.plan.objects || typeof stated !== 'string') return undefined;
  const element = leaf.model.globalElement(parseClark(stated));
  const fits = element && admits(leaf.plan, element.name.namespace) && (isHeld(leaf, element) || isWrapped(json));
  return fits ? element : undefined;
}

/** What a leaf would make of the JSON, as a class or the name of a kind. Objects are judged by their keys alone. */
function kindIn(model: Model, leaf: Leaf, json: unknown): unknown {
  const xml = entryOf(json, '$xml');
  if (leaf.kind === 'any') return typeof xml === 'string' && admitsRoot(leaf, xml) ? XmlNode : undefined;
  const { type } = leaf;
  if (json === null) return leaf.nullable ? 'null' : undefined;
  if (leaf.plan.marshaller) return xml === undefined ? undefined : leaf.plan.marshaller();
  if (type.kind === 'anyType') return typeof json === 'string' ? String : XmlNode;
  if (type.kind === 'complex') {
    if (type.plan.unwrap) return Array.isArray(json) ? Array : undefined;
    const found = isObject(json) ? [type, ...leaf.subtypes].find((one) => fits(one, json)) : undefined;
    return found && (found.class ?? Object);
  }
  try {
    const trial = new JsonReader(model, { mode: 'strict', onWarning: () => {} });
    return Object(trial.simple(type, json, undefined, leaf.constraint)).constructor;
  } catch {
    return undefined;
  }
}

function admitsRoot(leaf: Leaf & { readonly kind: 'any' }, xml: string): boolean {
  try {
    return admits(leaf.plan, parseNode(xml).namespace);
  } catch {
    // Reading it says what is wrong, with the place.
    return true;
  }
}
