import type { QName } from '../../xml/names.js';
import type { XmlNodeAttribute } from '../../xml/parser.js';
import type { FeatureSource } from '../features.js';

/** What the XML said about a value that its field has no room for. */
export interface Origin {
  readonly value: unknown;
  /** The value came from the schema's default, not from the document. */
  readonly defaulted?: boolean;
  /** The element was absent, and the value is the binding's. */
  readonly omitted?: boolean;
  /** The element that it came in, where its field holds several. */
  readonly element?: QName;
  /** The position and the tests that picked that element. */
  readonly selector?: string;
  /** Its `xsi:type`. */
  readonly type?: QName | undefined;
  /** The attributes of a nil element, or of a simple one whose `xsi:type` adds some. */
  readonly attributes?: readonly XmlNodeAttribute[];
}

/**
 * Remembers the origins of one field's values, so that an object which is read and written again says the same.
 * An origin counts only while the field still has the value that was read.
 */
export class Origins {
  #byOwner: WeakMap<object, Map<number, Origin>> | undefined;
  /** An object keeps its element, its type or its absence when it moves in its list, or its owner is copied. */
  #byValue: WeakMap<object, Origin> | undefined;

  remember(owner: unknown, index: number, origin: Origin): void {
    const { value } = origin;
    // The writer looks at the length of an array that stands for an absent wrapper.
    const standsForNone = origin.omitted && Array.isArray(value) && value.length === 0;
    const state = (origin.defaulted || origin.omitted) && !standsForNone ? stateOf(value) : undefined;
    if (state !== undefined) states.set(origin, state);
    if ((origin.element || origin.type || standsForNone) && typeof value === 'object' && value !== null) {
      this.#byValue ??= new WeakMap();
      this.#byValue.set(value, origin);
    }
    if (typeof owner !== 'object' || owner === null) return;
    this.#byOwner ??= new WeakMap();
    this.#byOwner.set(owner, (this.#byOwner.get(owner) ?? new Map<number, Origin>()).set(index, origin));
  }

  recall(owner: unknown, index: number, value: unknown): Origin | undefined {
    const placed = this.#byOwner?.get(owner as object)?.get(index);
    const origin = placed && Object.is(placed.value, value) ? placed : this.#byValue?.get(value as object);
    if (!origin || !states.has(origin) || states.get(origin) === stateOf(value)) return origin;
    return { ...origin, defaulted: false, omitted: false };
  }
}

/**
 * A client that never sends what it has read stores no origins. If it sends such a field after all, `recall` throws.
 */
export function createOrigins(features: FeatureSource): Pick<Origins, 'remember' | 'recall'> {
  const Kept = features.optionalFeature('Origins');
  return Kept ? new Kept() : { remember() {}, recall: () => void features.feature('Origins') };
}

/** What a default was when it was read. A list or a Date that is changed in place is no longer the default. */
const states = new WeakMap<Origin, string>();

function stateOf(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  try {
    return `${value} ${JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part))}`;
  } catch {
    return undefined;
  }
}
