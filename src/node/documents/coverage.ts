import { listOf } from '../../codec/errors.js';
import { describeValue } from '../../codec/values/describe.js';
import { SecurityError } from '../../soap/security/error.js';
import { isSignature, sameName } from '../../xml/names.js';
import type { VerifyDocumentOptions } from './options.js';
import { claimedBy, referencesOf, targetsOf } from './signature-references.js';
import type { SourceDocument, SourceElement } from './source.js';
import { standardOf } from './standards.js';

/** An element, and the signatures that claim to cover it. Nothing has been verified yet. */
export interface Claim {
  readonly element: SourceElement;
  readonly signatures: readonly SourceElement[];
}

/**
 * Finds the signed element that the options mean. A good signature only proves that the element is somewhere in the
 * document, so it must also stand where it takes effect, with no unsigned double.
 */
export function findClaim(source: SourceDocument, options: VerifyDocumentOptions): Claim {
  const claims = new Map<SourceElement, Set<SourceElement>>();
  for (const signature of source.signatures) {
    for (const element of claimedBy(signature, source))
      claims.set(element, (claims.get(element) ?? new Set()).add(signature));
  }
  if (claims.size === 0) throw withoutClaim(source);
  const element = choose([...claims.keys()], source, options);
  const signatures = [...(claims.get(element) ?? [])].filter(
    (one) => element.contains(one) || one.parent === element.parent,
  );
  const moved = (reason: string) => new SecurityError('FailedCheck', `the signed element ${element.path} ${reason}`);

  if (signatures.length === 0 || ancestorsOf(element).some(isSignature))
    throw moved('has been moved away from its signature');
  const isNearRoot = !element.parent?.parent || standardOf(element)?.isInPlace?.(element);
  if (options.path === undefined && !isNearRoot)
    throw moved(
      'may have been moved, as it is neither the root nor a child of it; if it belongs there, state its path',
    );
  const isCovered = (one: SourceElement) => [one, ...ancestorsOf(one)].some((outer) => claims.has(outer));
  const double = options.id === undefined && source.all.find((one) => sameName(one, element) && !isCovered(one));
  if (double)
    throw moved(`may have been moved, as ${double.path} is not signed; to take only the signed one, state its id`);
  return { element, signatures };
}

/** Of the signed elements that fit the options, the one that holds the others. */
function choose(
  signed: readonly SourceElement[],
  source: SourceDocument,
  { id, path }: VerifyDocumentOptions,
): SourceElement {
  const steps = path?.replace(/^\//, '');
  const named = id === undefined ? undefined : new Set(source.withId(id));
  const fitting = signed.filter((one) => (!named || named.has(one)) && (steps === undefined || one.path === steps));
  const [first] = fitting.sort((a, b) => a.startTag - b.startTag);
  if (first && fitting.every((one) => first.contains(one))) return first;
  const shown = (elements: readonly SourceElement[]) =>
    listOf(
      elements.slice(0, 100).map((one) => one.path),
      'and',
    );
  if (first)
    throw new SecurityError('InvalidSecurity', `${shown(fitting)} are signed separately; choose one with id or path`);
  const wanted = [id !== undefined && `with the id ${describeValue(id)}`, steps !== undefined && `at ${steps}`];
  throw new SecurityError(
    'FailedCheck',
    `no element ${wanted.filter(Boolean).join(' ')} has a signature; only ${shown(signed)} has one`,
  );
}

function withoutClaim(source: SourceDocument): SecurityError {
  if (source.signatures.length === 0) return new SecurityError('InvalidSecurity', 'the document is not signed');
  const lost = source.signatures.flatMap(referencesOf).find((reference) => targetsOf(reference, source).length === 0);
  return lost ? unresolved(lost, 0) : new SecurityError('FailedCheck', 'the signature covers nothing outside itself');
}

/** For a reference that does not mean exactly one element. */
export function unresolved(reference: SourceElement, count: number): SecurityError {
  const uri = reference.attribute('URI') ?? '';
  if (!/^#(?!xpointer\()/.test(uri))
    return new SecurityError(
      'InvalidSecurity',
      `the reference ${describeValue(uri)} names neither the document nor an id in it`,
    );
  const id = describeValue(uri.slice(1));
  const reason =
    count > 0
      ? `${count} elements have the signed id ${id}`
      : `the signed element ${id} has been removed, or its id is in an attribute that idAttribute must name`;
  return new SecurityError('FailedCheck', reason);
}

function ancestorsOf(element: SourceElement): SourceElement[] {
  const found: SourceElement[] = [];
  for (let outer = element.parent; outer; outer = outer.parent) found.push(outer);
  return found;
}
