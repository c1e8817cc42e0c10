import { modelOf, type XmlBinding } from '../../codec/binding.js';
import { usageError } from '../../codec/errors.js';
import type { Model } from '../../codec/model/model.js';
import type { ElementParticle, Leaf } from '../../codec/model/particles.js';
import { describeValue } from '../../codec/values/describe.js';
import { SIGNATURE, sameName, XSI } from '../../xml/names.js';
import { descendants } from '../../xml/node.js';
import type { SignaturePlace, SignDocumentOptions } from './options.js';
import type { SourceElement } from './source.js';
import type { InsertionPoint } from './splice.js';
import { standardOf } from './standards.js';

/** Where the signature of an element goes: as the options say, or else as its standard or its schema does. */
export function insertionPointFor(signed: SourceElement, { place, binding }: SignDocumentOptions): InsertionPoint {
  if (place !== undefined) return statedPoint(signed, place);
  const standard = standardOf(signed);
  if (standard?.follows) return { parent: signed, after: standard.follows(signed) };
  if (standard) return lastIn(signed.parent ?? signed);
  return binding ? schemaPoint(signed, modelOf(binding)) : lastIn(signed);
}

export function requiresSignature(element: SourceElement, binding: XmlBinding): boolean {
  return leavesIn(element, modelOf(binding)).some((leaf) => leaf.starts(SIGNATURE, false) && leaf.needed > 0);
}

function lastIn(parent: SourceElement): InsertionPoint {
  return { parent, after: parent.elements.at(-1) };
}

function statedPoint(signed: SourceElement, place: SignaturePlace): InsertionPoint {
  const named = (name: string, among: readonly SourceElement[]): SourceElement => {
    const found = among.findLast(({ localName }) => localName === name);
    if (found) return found;
    throw usageError(`<${signed.localName}> has no element ${describeValue(name)} to place the signature by`);
  };
  if (place === 'first') return { parent: signed, after: undefined };
  if (place === 'last') return lastIn(signed);
  if (place === 'sibling') {
    if (signed.parent) return { parent: signed.parent, after: signed };
    throw usageError('a signature cannot be a sibling of the root element; give the id of an element inside it');
  }
  if (place && typeof place === 'object') {
    if ('after' in place) return { parent: signed, after: named(place.after, signed.elements) };
    if ('inside' in place) return lastIn(named(place.inside, descendants(signed) as SourceElement[]));
  }
  throw usageError(`place must be 'first', 'last', 'sibling', { after } or { inside }, not ${describeValue(place)}`);
}

/** A declared Signature comes before a wildcard that admits one, and the element itself before its parent. */
function schemaPoint(signed: SourceElement, model: Model): InsertionPoint {
  const parents = signed.parent ? [signed, signed.parent] : [signed];
  for (const wildcards of [false, true]) {
    for (const parent of parents) {
      const leaves = leavesIn(parent, model);
      const index = leaves.findIndex((leaf) => leaf.starts(SIGNATURE, wildcards));
      if (index >= 0) return { parent, after: lastUpTo(parent, leaves, index) };
    }
  }
  throw usageError(
    `the schema has no place for a signature in <${signed.localName}> or beside it; state one with place`,
  );
}

/** The last child that belongs before the leaf at `index`, or to it. A name may have a place on both sides. */
function lastUpTo(parent: SourceElement, leaves: readonly Leaf[], index: number): SourceElement | undefined {
  let last: SourceElement | undefined;
  let from = 0;
  for (const child of parent.elements) {
    const find = (wildcards: boolean) => leaves.findIndex((leaf, at) => at >= from && leaf.starts(child, wildcards));
    const found = [false, true].map(find).find((at) => at >= 0) ?? from;
    if (found > index) break;
    const leaf = leaves[found] as Leaf;
    if (!leaf.repeatable) from = found + 1;
    last = child;
  }
  return last;
}

function leavesIn(element: SourceElement, model: Model): readonly Leaf[] {
  const local = element.parent && leavesIn(element.parent, model).find((leaf) => leaf.starts(element, false));
  const particle = (local as ElementParticle | undefined) ?? model.globalElement(element);
  const stated = element.scope.resolve(element.attribute({ namespace: XSI, localName: 'type' })?.trim() ?? '');
  const type = (stated && particle?.subtypes.find(({ name }) => name && sameName(name, stated))) ?? particle?.type;
  return type?.kind === 'complex' ? type.body.content.leaves : [];
}
