import { isBlank } from '../../xml/escape.js';
import type { Markup, StartTag } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { Body } from '../model/complex-type.js';
import type { ElementParticle, Group, Leaf, Particle } from '../model/particles.js';
import { instanceAttribute } from '../read/attributes.js';

/**
 * A piece of the XML that was read, with its place in the content model. Writing never changes one. The parts are no
 * `XmlNode`s because their tree follows the schema: each occurrence of a group is a node, and texts keep their
 * comments.
 */
export type Part = ElementPart | GroupPart | TextPart;

export type Container = ElementPart | GroupPart;

export interface ElementPart {
  readonly kind: 'element';
  readonly tag: StartTag;
  /** The prefixes that were in force around it. */
  readonly outer: NamespaceScope;
  /** The white space before it, where that is only layout. */
  margin: string;
  parts: Part[];
  /** Unset for an unknown element, and inside one that no field holds. */
  particle?: Leaf;
  /**
   * Where paths pick among the elements of its name: the selections that picked it, and those whose tests it passed.
   */
  picks?: readonly ElementParticle[];
  passes?: readonly ElementParticle[];
  /** Set where it was read by a complex type. */
  body?: Body;
  /** The object that was read from it. */
  object?: object;
  /** Its field did not get its value: lenient reading refused that, or a stream took it. */
  lost?: 'refused' | 'streamed';
}

/** One occurrence of a group, or one object of mixed content. */
export interface GroupPart {
  readonly kind: 'group';
  /** An object of mixed content has none. */
  readonly particle: Group | undefined;
  /** Set where the parts are the occurrences of this one element, among which paths pick. */
  readonly selected?: ElementParticle;
  readonly parts: Part[];
}

/** All that stands between two tags. */
export interface TextPart {
  readonly kind: 'text';
  readonly particle?: undefined;
  /** Texts, with the comments and processing instructions among them. */
  readonly pieces: (string | Markup)[];
}

/** The particle of the container around it that a part stands for. */
export function placeOf(part: Part): Particle | undefined {
  return (part.kind === 'group' && part.selected) || part.particle;
}

export function textIn(part: Part): string {
  if (part.kind === 'text') return part.pieces.filter((piece) => typeof piece === 'string').join('');
  return part.parts.map((inner) => (inner.kind === 'text' ? textIn(inner) : '')).join('');
}

export function isNil({ tag }: ElementPart): boolean {
  const nil = instanceAttribute(tag, 'nil');
  return nil === 'true' || nil === '1';
}

export function isLayout(part: Part): boolean {
  return part.kind === 'text' && isBlank(textIn(part));
}

/** The elements of a container, with those of the groups inside it. */
export function elementsIn({ parts }: Container): ElementPart[] {
  return parts.flatMap((part) => {
    if (part.kind === 'group') return elementsIn(part);
    return part.kind === 'element' ? [part] : [];
  });
}

export function marginOf(part: Part): string {
  if (part.kind === 'text') return '';
  return part.kind === 'element' ? part.margin : (elementsIn(part)[0]?.margin ?? '');
}
