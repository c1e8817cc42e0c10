import type { Class } from '../../plan/plan.js';
import { isSimpleTypePlan } from '../../plan/plan.js';
import { clark, parseClark, type QName, sameName, XS } from '../../xml/names.js';
import { listOf } from '../errors.js';
import { groupBy } from '../group-by.js';
import { memoize } from '../memoize.js';
import type { ComplexType } from '../model/complex-type.js';
import type { Model } from '../model/model.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { dataKeys, entryOf, type JsonProperties } from './format.js';
import { isKnownKey } from './layout.js';

const sharedNames = new WeakMap<Model, ReadonlySet<string>>();
const families = new WeakMap<Model, WeakMap<Class, readonly ComplexType[]>>();

/** A name that needs no context. `TypedValue` reads it. */
export function fullName(name: QName): string {
  return name.namespace === XS ? `xs:${name.localName}` : clark(name);
}

/** The local name, unless another namespace has it too. Schema names outlast the renaming and minifying of classes. */
export function typeLabel(model: Model, { name, ref, className }: ComplexType): string {
  if (!name) return typeof ref === 'string' ? ref : (className ?? '');
  if (!sharedNames.has(model)) {
    const names = new Set(Object.values(model.plan.types).flatMap((type) => type.name ?? []));
    const locals = [...names].map((one) => one.slice(one.indexOf(':') + 1)).sort();
    sharedNames.set(model, new Set(locals.filter((local, index) => local === locals[index + 1])));
  }
  return sharedNames.get(model)?.has(name.localName) ? `{${name.namespace}}${name.localName}` : name.localName;
}

const leavesByName = /* @__PURE__ */ memoize((leaves: readonly Leaf[]) =>
  groupBy(
    leaves.filter((leaf) => leaf.kind === 'element'),
    ({ name }) => name.localName,
  ),
);

const typesByName = /* @__PURE__ */ memoize((types: readonly ComplexType[]) =>
  groupBy(types, ({ name, ref, className }) => name?.localName ?? (typeof ref === 'string' ? ref : className)),
);

const concreteOf = /* @__PURE__ */ memoize((types: readonly ComplexType[]) =>
  types.filter(({ plan }) => !plan.abstract),
);

export function elementLabel({ name, selector }: ElementParticle, among: readonly Leaf[]): string {
  const isShared = leavesByName(among)
    .get(name.localName)
    ?.some((other) => !sameName(other.name, name));
  return (isShared ? `{${name.namespace}}` : '') + name.localName + selector;
}

/** A local name will do where only one global element has it. */
export function globalNamed(model: Model, name: QName): ElementParticle | undefined {
  const exact = model.globalElement(name);
  if (exact || name.namespace !== '') return exact;
  const [only, other] = model.plan.elements.filter(({ element }) => element.endsWith(`:${name.localName}`));
  return only && !other ? model.root(only) : undefined;
}

/** The types of a class and of its subclasses. */
export function familyOf(model: Model, owner: Class): readonly ComplexType[] {
  const known = families.get(model) ?? new WeakMap<Class, readonly ComplexType[]>();
  families.set(model, known);
  let family = known.get(owner);
  if (!family) {
    const refs = [
      ...Object.entries(model.plan.types)
        .filter(([, plan]) => !isSimpleTypePlan(plan))
        .map(([id]) => id),
      ...model.plan.elements.map(({ type }) => type).filter((type) => typeof type === 'object' && 'class' in type),
    ];
    family = refs.map((ref) => model.complexType(ref)).filter((type) => isKindOf(type.class, owner));
    known.set(owner, family);
  }
  return family;
}

function isKindOf(own: Class | undefined, base: Class): boolean {
  return own === base || (own !== undefined && Object.prototype.isPrototypeOf.call(base.prototype, own.prototype));
}

/**
 * The type of a JSON object: the one that `$type` names, or else a usual one, or else the only one that has all of
 * its keys. Throws a ValueError.
 * @param isUsual Tells the types that need no `$type`.
 */
export function typeOfJson(
  model: Model,
  json: JsonProperties,
  types: readonly ComplexType[],
  isUsual: (type: ComplexType) => boolean,
): ComplexType {
  const [only] = types;
  const stated = entryOf(json, '$type');
  if (only && types.length === 1 && stated === undefined && !only.plan.abstract) return only;
  const concrete = concreteOf(types);
  const labels = (among: readonly ComplexType[]): string =>
    listOf([...new Set(among.map((type) => typeLabel(model, type)))], 'or') || 'a subtype that is bound';
  const namesakes = typeof stated === 'string' ? typesByName(types).get(stated.replace(/^\{.*\}/s, '')) : undefined;
  const named =
    stated === undefined
      ? concrete
      : (namesakes ?? types).filter((type) => !type.plan.abstract && isNamed(type, stated));
  if (stated !== undefined && named.length === 0) {
    const code = types.some((type) => isNamed(type, stated)) ? 'abstract-type' : 'unknown-type';
    throw new ValueError(code, `the $type cannot be ${describeValue(stated)} here; expected ${labels(concrete)}`);
  }
  const usual = named.filter((type) => isUsual(type) && fits(type, json));
  const best = usual.length > 0 ? usual : named.filter((type) => fits(type, json));
  if (best.every((type) => type.class && type.class === best[0]?.class) && best[0]) return best[0];
  if (best.length > 1)
    throw new ValueError('ambiguous-type', `the object could be ${labels(best)}; say which with $type`);
  // The keys that do not fit are reported one by one.
  const found = best[0] ?? (stated === undefined ? named.find(isUsual) : named[0]);
  if (!found) throw new ValueError('abstract-type', `the object needs a $type of ${labels(concrete)}`);
  return found;
}

function isNamed({ name, ref, className }: ComplexType, label: unknown): boolean {
  if (typeof label !== 'string') return false;
  if (!name) return label === (typeof ref === 'string' ? ref : className);
  return label.startsWith('{') ? sameName(name, parseClark(label)) : label === name.localName;
}

export function fits({ body: { shape } }: ComplexType, json: JsonProperties): boolean {
  const constants = Object.entries({ ...shape.plan.literals, ...shape.plan.discriminants });
  return (
    dataKeys(json).every((key) => isKnownKey(shape, key)) &&
    constants.every(([key, value]) => (entryOf(json, key) ?? value) === value)
  );
}
