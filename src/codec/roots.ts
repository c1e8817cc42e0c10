import type { Class, ElementPlan } from '../plan/plan.js';
import { clark, isNCName, parseClark, type QName, sameName, XSI } from '../xml/names.js';
import type { StartTag, XmlNodeAttribute } from '../xml/parser.js';
import { RootElement } from './any-values.js';
import { isStylesheet } from './document/prolog.js';
import { hasSignature } from './document/signed.js';
import { BindingError, createIssue, listOf, usageError } from './errors.js';
import { keptOf } from './model/kept-link.js';
import { planName, typesOfInstance, undeclaredElement } from './model/look-ups.js';
import type { Model } from './model/model.js';
import type { Origin } from './model/origins.js';
import type { ElementParticle } from './model/particles.js';
import { instanceAttribute } from './read/attributes.js';
import { expectRoot, type ReadDocument, type RootFinder } from './read/document.js';
import { describeValue } from './values/describe.js';
import { describeCandidates, preferred, Rank, rank } from './write/ranking.js';

export interface Root {
  readonly particle: ElementParticle;
  readonly value: unknown;
  readonly origin?: Origin | undefined;
  readonly hints?: readonly XmlNodeAttribute[] | undefined;
  /** The `xml-stylesheet` instructions that it was read with. */
  readonly stylesheets?: readonly string[] | undefined;
  /** The document that it was read from, if that has a signature. */
  readonly signedText?: string | undefined;
  readonly tie?: string | undefined;
}

/** A root that was read, from XML or from JSON. */
export type ReadRoot = Omit<ReadDocument, 'tag'> & { readonly tag: Omit<StartTag, 'prefix' | 'scope'> };

/** Pairs objects with the root elements of their documents. */
export class Roots {
  readonly #model: Model;
  /** An object that was read goes back under the element that it came in. */
  readonly #read = new WeakMap<object, Root>();
  readonly #byPrototype = new Map<unknown, readonly ElementParticle[]>();

  constructor(model: Model) {
    this.#model = model;
  }

  forWriting(given: unknown, element: QName | string | undefined): Root {
    if (typeof given !== 'object' || given === null) {
      throw usageError(`expected an object to write, and got ${describeValue(given)}`);
    }
    const read = element === undefined ? this.#read.get(given) : undefined;
    const value = given instanceof RootElement ? given.value : given;
    if (given instanceof RootElement && !(read && sameName(read.particle.name, given.name))) {
      return { particle: this.#named(element ?? given.name, value), value };
    }
    if (read)
      return { ...read, value, origin: value === given || Object.is(read.value, value) ? read.origin : undefined };
    return element === undefined ? this.#implied(given) : { particle: this.#named(element, given), value };
  }

  wasRead(value: object): boolean {
    return this.#read.has(value);
  }

  finder(type: Class | undefined): RootFinder {
    const model = this.#model;
    return (tag, reader) => {
      const global = model.globalElement(tag);
      if (!type) {
        if (global) return global;
        if (instanceAttribute(tag, 'type') !== undefined) return undeclaredElement(model, tag);
        return expectRoot(this.#all(), tag, reader);
      }
      const own = this.elementsOf(type.prototype);
      if (own.some((particle) => sameName(particle.name, tag))) return expectRoot(own, tag, reader);
      if (global && this.#mayYield(global, type)) return global;
      const [bound] = model.typesOf(type);
      if (own.length === 0 && bound) return undeclaredElement(model, tag, bound.ref);
      if (own.length === 0) throw usageError('this class is not bound', { className: type.name });
      return expectRoot(own, tag, reader);
    };
  }

  result({ particle, tag, value, origin, prolog, text }: ReadRoot, type: Class | undefined): unknown {
    const isObject = typeof value === 'object' && value !== null;
    if (type && !(isObject && Object.prototype.isPrototypeOf.call(type.prototype, value))) {
      const reason = `the document holds ${describeValue(value)}`;
      throw new BindingError(
        createIssue('wrong-type', reason, { className: type.name }, { ...tag, path: `/${tag.localName}` }),
      );
    }
    const declared = particle.type;
    const standsAlone =
      isObject && (type || particle.plan.marshaller || (declared.kind === 'complex' && !declared.plan.unwrap));
    const result = standsAlone ? value : new RootElement({ namespace: tag.namespace, localName: tag.localName }, value);
    const hints = tag.attributes.filter(
      ({ namespace, localName }) => namespace === XSI && /chemaLocation$/.test(localName),
    );
    const signedText = text !== undefined && hasSignature(text) ? text : undefined;
    const stylesheets = prolog.filter(isStylesheet);
    // An entry that held its own key would keep the whole tree alive until a full collection.
    this.#read.set(result, {
      particle,
      value: standsAlone ? undefined : value,
      origin,
      hints,
      stylesheets,
      signedText,
    });
    return result;
  }

  #all(): ElementParticle[] {
    return this.#model.plan.elements.map((plan: ElementPlan) => this.#model.root(plan));
  }

  #mayYield(particle: ElementParticle, type: Class): boolean {
    const declared = particle.type;
    if (declared.kind !== 'complex' || particle.plan.marshaller) return declared.kind !== 'simple';
    return [declared, ...particle.subtypes].some(
      (one) =>
        one.class && (one.class === type || Object.prototype.isPrototypeOf.call(type.prototype, one.class.prototype)),
    );
  }

  /** The global elements whose type is bound to exactly this class. */
  elementsOf(prototype: unknown): readonly ElementParticle[] {
    let found = this.#byPrototype.get(prototype);
    if (!found) {
      const types = this.#model.typesOf({ name: '', prototype: prototype as object });
      found = this.#model.plan.elements
        .filter(
          ({ type }) =>
            types.some(({ ref }) => ref === type) ||
            (typeof type === 'object' && 'class' in type && type.class?.().prototype === prototype),
        )
        .map((plan) => this.#model.root(plan));
      this.#byPrototype.set(prototype, found);
    }
    return found;
  }

  #implied(value: object): Root {
    const className = value.constructor === Object ? undefined : value.constructor?.name;
    const only = (found: readonly ElementParticle[]): ElementParticle | undefined => {
      if (found.length < 2) return found[0];
      const names = listOf(
        found.map((particle) => particle.label),
        'or',
      );
      throw usageError(
        `the object could be written as ${names}: say which with the option \`element\``,
        { className },
        'ambiguous-type',
      );
    };
    for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
      const found = only(this.elementsOf(prototype));
      if (found) return { particle: found, value };
    }
    const kept = keptOf(value)?.element;
    const original = kept && this.#model.globalElement(kept.particle.name);
    if (original?.type.kind === 'complex' && kept?.type.class && this.#mayYield(original, kept.type.class))
      return { particle: original, value };
    const complex = this.#all().filter(({ type, plan }) => type.kind === 'complex' && !plan.marshaller);
    const ranking = rank(complex, value, undefined);
    const best = preferred(ranking).filter((one) => one.rank >= Rank.allKeys);
    const particle = only([...new Set(best.map(({ leaf }) => leaf as ElementParticle))]);
    if (particle) {
      const isTied = ranking.tied.some(({ leaf }) => leaf !== particle);
      const tie = `${describeCandidates(ranking.tied)}, and is written as ${particle.label}; say which with the option \`element\``;
      return { particle, value, tie: isTied ? tie : undefined };
    }
    throw usageError(
      'no root element is bound to this object: name one with the option `element`',
      { className },
      'unknown-root',
    );
  }

  #named(element: QName | string, value: unknown): ElementParticle {
    const name = typeof element === 'string' ? parseClark(element) : element;
    const exact = this.#model.globalElement(name);
    if (exact) return exact;
    const namesakes =
      name.namespace === '' ? this.#all().filter((particle) => particle.name.localName === name.localName) : [];
    if (namesakes.length > 1) {
      throw usageError(
        `the element could be ${listOf(
          namesakes.map((particle) => clark(particle.name)),
          'or',
        )}`,
        undefined,
        'ambiguous-type',
      );
    }
    const [type] = typeof value === 'object' && value !== null ? typesOfInstance(this.#model, value) : [];
    const found =
      namesakes[0] ?? (type && planName(this.#model, name) && undeclaredElement(this.#model, name, type.ref));
    if (!found || !isNCName(name.localName))
      throw usageError(`there is no global element ${clark(name)}`, undefined, 'unknown-root');
    return found;
  }
}

const byModel = new WeakMap<Model, Roots>();

export function rootsOf(model: Model): Roots {
  const roots = byModel.get(model) ?? new Roots(model);
  byModel.set(model, roots);
  return roots;
}
