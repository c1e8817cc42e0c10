import type { QName } from '../../../xml/names.js';
import type { Body, ComplexType } from '../../model/complex-type.js';
import type { ElementParticle } from '../../model/particles.js';
import type { Field } from '../../model/shape.js';
import { ContentMatcher, type ContentPosition } from '../matcher.js';
import type { Reader } from '../reader.js';
import { type FastValue, fastValueOf } from './values.js';

/*
 * A content model as a finite automaton, built as documents need it. A state is a place that the matcher can be in, and
 * a transition remembers where the matcher took a name from there. So the automaton has no rules of its own. Where it
 * has no transition, a matcher goes on from its state and reports what is wrong.
 */

/** The most that one content model remembers. A sender chooses the paths, so they must be bounded. */
const MOST_TRANSITIONS = 4096;

/** One child element, and all that is known in advance about reading it. */
export interface Transition extends QName {
  readonly particle: ElementParticle;
  readonly target: ContentState;
  /** It is the last element once more. Those are counted outside the automaton, which would need a state for each. */
  readonly isRepeat: boolean;
  /** Set where the element's text goes to its field, with no user code between. */
  readonly simple: { readonly field: Field; readonly read: FastValue } | undefined;
  /** Set where nothing but an attribute with a namespace can keep the element from being read as this type. */
  readonly complex: ComplexType | undefined;
  /** That for the same local name in another namespace. */
  readonly namesake: Transition | undefined;
}

interface Automaton {
  readonly body: Body;
  readonly states: Map<string, ContentState>;
  transitions: number;
}

export class ContentState {
  readonly progress: ContentPosition;
  /** The element may end here. */
  readonly isFinal: boolean;
  readonly #automaton: Automaton;
  readonly #transitions = new Map<string, Transition>();
  #recent: Transition | undefined;

  private constructor(automaton: Automaton, progress: ContentPosition, matcher: ContentMatcher) {
    this.#automaton = automaton;
    this.progress = progress;
    this.isFinal = matcher.finish() === undefined;
  }

  /** Undefined where an element's name may not decide its place. */
  static start(body: Body, reader: Reader): ContentState | undefined {
    if (body.isAmbiguous) return undefined;
    body.start ??= new ContentState(
      { body, states: new Map(), transitions: 0 },
      [],
      new ContentMatcher(body, undefined, reader),
    );
    return body.start;
  }

  next(namespace: string, localName: string, reader: Reader): Transition | undefined {
    const recent = this.#recent;
    if (recent !== undefined && recent.localName === localName && recent.namespace === namespace) return recent;
    return this.#lookUp({ namespace, localName }, reader);
  }

  #lookUp(name: QName, reader: Reader): Transition | undefined {
    let found = this.#transitions.get(name.localName);
    while (found && found.namespace !== name.namespace) found = found.namesake;
    this.#recent = found ?? this.#learn(name, reader);
    return this.#recent;
  }

  #learn(name: QName, reader: Reader): Transition | undefined {
    const automaton = this.#automaton;
    if (automaton.transitions === MOST_TRANSITIONS) return undefined;
    const matcher = new ContentMatcher(automaton.body, undefined, reader).resume(this.progress);
    const particle = matcher.next(name, false, false);
    if (particle?.kind !== 'element') return undefined;
    const { progress, isRepeat } = matcher;
    if (!progress) return undefined;
    const key = JSON.stringify(progress);
    const target = automaton.states.get(key) ?? new ContentState(automaton, progress, matcher);
    automaton.states.set(key, target);
    automaton.transitions++;
    const transition = {
      namespace: particle.name.namespace,
      localName: particle.name.localName,
      particle,
      target,
      isRepeat,
      simple: simpleOf(particle),
      complex: complexOf(particle),
      namesake: this.#transitions.get(name.localName),
    };
    this.#transitions.set(particle.name.localName, transition);
    return transition;
  }
}

function simpleOf({ plain, field, selections }: ElementParticle): Transition['simple'] {
  const read = plain && fastValueOf(plain);
  return read && field && !field.isShared && !selections ? { field, read } : undefined;
}

function complexOf({ plan, type }: ElementParticle): ComplexType | undefined {
  if (plan.pruned || plan.marshaller || plan.constraints || plan.asNode || type.kind !== 'complex') return undefined;
  return type.plan.keep || type.plan.abstract ? undefined : type;
}
