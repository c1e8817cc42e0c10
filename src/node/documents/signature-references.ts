import { childrenNamed } from '../../soap/envelope/tree.js';
import { DSIG } from '../../xml/names.js';
import type { SourceDocument, SourceElement } from './source.js';

export function partsNamed(parent: SourceElement | undefined, localName: string): SourceElement[] {
  return childrenNamed(parent, DSIG, localName) as SourceElement[];
}

export function referencesOf(signature: SourceElement): SourceElement[] {
  return partsNamed(signature, 'SignedInfo').flatMap((info) => partsNamed(info, 'Reference'));
}

/** The elements that a reference may mean, which in a sound document is one. Nothing outside it is ever fetched. */
export function targetsOf(reference: SourceElement, source: SourceDocument): readonly SourceElement[] {
  const uri = reference.attribute('URI');
  if (uri === '') return [source.root];
  return uri?.startsWith('#') ? source.withId(uri.slice(1)) : [];
}

/** The elements that a signature claims to cover, besides its own parts. */
export function claimedBy(signature: SourceElement, source: SourceDocument): SourceElement[] {
  const targets = referencesOf(signature).flatMap((reference) => targetsOf(reference, source).slice(0, 1));
  return targets.filter((target) => !signature.contains(target));
}
