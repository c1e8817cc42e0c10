// Finds the features that a plan needs from its model, as the reader and the writer see it. The compiler finds them
// from the plan's data, so each is a check on the other.

import type { Features } from '../../src/codec/features.js';
import type { Body, ComplexType } from '../../src/codec/model/complex-type.js';
import { type ElementType, Model } from '../../src/codec/model/model.js';
import { type ElementParticle, Group, type Particle } from '../../src/codec/model/particles.js';
import type { Shape } from '../../src/codec/model/shape.js';
import type { SimpleContent } from '../../src/codec/model/simple-content.js';
import { featureOfBuiltIn } from '../../src/codec/values/built-ins.js';
import type { Datatype } from '../../src/codec/values/datatype.js';
import type { Plan } from '../../src/plan/plan.js';

const LACK = /^the plan's features lack (\w+)/;

/** The features that a client of this plan would miss. A client has only those that are listed. */
export function missingFeatures(plan: Plan): string[] {
  const audit = new Audit(new Model(plan));
  for (const element of plan.elements) audit.attempt(() => audit.particle(audit.model.root(element)));
  for (const id of Object.keys(plan.types)) audit.attempt(() => audit.type(audit.model.elementType(id, {}), false));
  return [...audit.missing].sort();
}

class Audit {
  readonly missing = new Set<string>();
  readonly #seen = new Set<object>();
  /** Types wait here, since a large contract nests them deeper than the call stack goes. */
  readonly #waiting: ComplexType[] = [];

  constructor(readonly model: Model) {}

  /** Much is asked for as the model is built, which then throws. */
  attempt(start: () => void): void {
    this.#catch(start);
    for (const type of this.#waiting) this.#catch(() => this.#complexType(type));
    this.#waiting.length = 0;
  }

  #catch(step: () => void): void {
    try {
      step();
    } catch (error) {
      const name = LACK.exec((error as Error).message)?.[1];
      if (!name) throw error;
      this.missing.add(name);
    }
  }

  #need(when: unknown, ...names: (keyof Features)[]): void {
    if (when) for (const name of names) if (!this.model.hasFeature(name)) this.missing.add(name);
  }

  #isNew(part: object): boolean {
    return !this.#seen.has(part) && Boolean(this.#seen.add(part));
  }

  type(type: ElementType, isHeld: boolean): void {
    if (type.kind === 'simple') this.#content(type, isHeld);
    else if (type.kind === 'anyType') this.#open();
    else if (this.#isNew(type)) this.#waiting.push(type);
  }

  #open(): void {
    this.#need(true, 'openUntyped', 'writeUntyped', 'openAdmitted', 'writeAdmitted', 'writeNil', 'auditDocument');
    this.#anyBuiltIn();
  }

  #anyBuiltIn(): void {
    this.#need(true, 'calendarPrimitive', 'binaryPrimitive', 'floatingPrimitive', 'namePrimitive', 'defineList');
  }

  #content(content: SimpleContent, isHeld: boolean): void {
    this.#datatype(content.datatype);
    this.#need(content.identity || content.datatype.primitive === 'QName', 'auditDocument');
    if (isHeld) void content.codec;
  }

  #datatype(type: Datatype): void {
    if (!this.#isNew(type)) return;
    // Built-in types are shared, so another plan may have made this one.
    const feature = featureOfBuiltIn(type.builtIn);
    if (feature) this.#need(true, feature);
    if (type.variety === 'atomic' && type.builtIn === 'anySimpleType') this.#anyBuiltIn();
    this.#need(type.patterns.length > 0 || type.members, 'numberSpellings');
    for (const inner of type.item ? [type.item] : (type.members ?? [])) this.#datatype(inner);
  }

  #complexType({ plan, subtypes, body }: ComplexType): void {
    this.#need(plan.abstract || subtypes.length > 0, 'chooseSubtype', 'refuseAbstract', 'auditDocument');
    this.#need(plan.keep, 'KeptXmlRecorder', 'checkKept', 'auditDocument');
    this.#body(body);
  }

  #body({ shape, attributes, anyAttribute, text, mixed, items, isAmbiguous, content }: Body): void {
    this.#need(attributes.length > 0 || anyAttribute, 'readDeclaredAttributes', 'writeAttributes');
    this.#need(anyAttribute || attributes.some(({ required }) => required), 'auditDocument');
    this.#need(text, 'readText', 'writeText');
    this.#need(text?.fixed !== undefined || attributes.some(({ constraint }) => constraint?.fixed), 'fixedText');
    this.#need(mixed, 'checkMixedText', 'writeMixed');
    this.#need(isAmbiguous, 'AmbiguousMatcher');
    for (const part of text ? [...attributes, text] : attributes) this.#content(part.content, part.field !== undefined);
    for (const child of content.children) this.particle(child, true);
    this.#shape(shape);
    if (items) this.#shape(items.shape);
  }

  #shape({ plan, fields, hasQueues, hasSetters }: Shape): void {
    this.#need(plan.factory || hasSetters, 'ChangeWatch', 'inArrivalOrder');
    this.#need(plan.beforeRead ?? plan.afterRead ?? plan.beforeWrite, 'runHook', 'runBeforeWrite');
    this.#need(hasQueues, 'writeQueued', 'reportLeftovers');
    for (const { plan: own, isShared, embedded } of fields) {
      this.#need(isShared, 'leafOfClass', 'sharedMatch', 'takesNext');
      this.#need(own.computed, 'checkGetter');
      this.#need(own.holds === 'last', 'sameValue');
      this.#need(own.copy, 'checkCopy');
      this.#need(own.collection, 'toCollection', 'fromCollection');
      this.#need(own.id || own.refers, 'References', 'WrittenReferences');
      if (embedded) this.#shape(embedded);
    }
  }

  particle(particle: Particle, isChild = false): void {
    this.#need(isChild && !particle.field, 'writeFieldless', 'auditDocument');
    if (particle instanceof Group) {
      this.#need(particle.kind === 'choice', 'chooseBranch');
      this.#need(particle.field || particle.splits, 'writeGroupItem', 'writeSplit');
      for (const child of particle.children) this.particle(child, true);
      if (particle.shape) this.#shape(particle.shape);
    } else if (particle.kind === 'any') {
      this.#open();
      this.#need(particle.plan.objects, 'openBound', 'writeBound');
    } else this.#element(particle, isChild);
  }

  #element(element: ElementParticle, isChild: boolean): void {
    const { plan, constraint, inline, selections } = element;
    this.#need(element.nillable, 'writeNil');
    this.#need(constraint?.fixed, 'fixedText');
    this.#need(constraint?.fixed && isChild, 'writeUnbound');
    this.#need(plan.pruned, 'openPruned');
    this.#need(plan.marshaller, 'openCustom', 'writeCustom', 'auditDocument');
    this.#need(plan.constraints, 'IdentityConstraints', 'WrittenKeys', 'auditDocument');
    this.#need(element.subtypes.length > 0, 'chooseSubtype');
    this.#need(inline, 'InlineElement', 'keepEmpty', 'writeInline');
    this.#need(selections, 'openSelected', 'writeSelected');
    if (selections) this.particle(selections);
    if (!plan.pruned) this.type(element.type, !plan.marshaller && (!isChild || element.field !== undefined));
  }
}
