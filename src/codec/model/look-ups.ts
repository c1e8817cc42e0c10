import type { TypeRef } from '../../plan/plan.js';
import type { PlanName } from '../../plan/simple.js';
import { clark, type QName } from '../../xml/names.js';
import { type Attribute, attributeOf, type ComplexType } from './complex-type.js';
import type { Model } from './model.js';
import type { ElementParticle } from './particles.js';
import type { Shape } from './shape.js';

// The look-ups that only documents, wildcards and references need. They are not methods of the model, because a
// bundler cannot drop a method.

const attributeIndexes = new WeakMap<Model, Map<string, Attribute>>();

/** Stands in for the declaration that an element lacks. */
export function undeclaredElement(model: Model, name: QName, type: TypeRef = 'xs:anyType'): ElementParticle {
  const element = planName(model, name) ?? name.localName;
  return model.standalone({ element, type, nillable: true });
}

export function globalAttribute(model: Model, name: QName): Attribute | undefined {
  let index = attributeIndexes.get(model);
  if (!index) {
    const attributes = (model.plan.attributes ?? []).map((plan) => attributeOf(plan, model));
    index = new Map(attributes.map((attribute) => [clark(attribute.name), attribute]));
    attributeIndexes.set(model, index);
  }
  return index.get(clark(name));
}

/** The types that are bound to an object's class, or else to the nearest of its bases that has any. */
export function typesOfInstance(model: Model, value: object): readonly ComplexType[] {
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    const types = model.typesOf({ name: '', prototype });
    if (types.length > 0) return types;
  }
  return [];
}

/** Whether an object is of a type. One that has no class is known by the shape that it was read with. */
export function isOfType(type: ComplexType, object: unknown, shape?: Shape): boolean {
  if (!type.class) return type.body.shape === shape;
  return Object.prototype.isPrototypeOf.call(type.class.prototype, object as object);
}

/** A name as the plan spells it. Undefined for a namespace that the plan lacks. */
export function planName({ names }: Model, { namespace, localName }: QName): PlanName | undefined {
  const prefix = names.prefixes.get(namespace);
  return namespace === '' ? localName : prefix && `${prefix}:${localName}`;
}
