// What only documents and wildcards ask of a model. These are not methods, as a bundler cannot drop one.

import type { TypeRef } from '../../plan/plan.js';
import { clark, type QName } from '../../xml/names.js';
import { type Attribute, attributeOf, type ComplexType } from './complex-type.js';
import type { Model } from './model.js';
import type { ElementParticle } from './particles.js';

const attributeIndexes = new WeakMap<Model, Map<string, Attribute>>();

/** Stands in for the declaration that an element lacks. */
export function undeclaredElement(model: Model, name: QName, type: TypeRef = 'xs:anyType'): ElementParticle {
  const element = model.names.planName(name) ?? name.localName;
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
