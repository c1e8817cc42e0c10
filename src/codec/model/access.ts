import type { Accessor, CollectionPlan, FieldPlan, MethodsPlan } from '../../plan/plan.js';
import type { Properties } from '../properties.js';
import { ValueError } from '../values/value-codec.js';
import { ENTRY_KEY } from './kept-link.js';

/** The entries that each Map or Record was read from. What reading noted of an element is tied to its entry. */
const readEntries = new WeakMap<object, Map<unknown, object>>();

function call(object: object, method: string, ...values: unknown[]): unknown {
  const found = (object as Properties)[method];
  if (typeof found !== 'function') throw new TypeError(`the object has no method ${method}`);
  return found.apply(object, values);
}

/** How a field is reached, where that is not simply by its name. */
export function accessorOf(plan: FieldPlan): Accessor | undefined {
  const accessor = propertyAccessor(plan);
  return plan.collection?.inPlace ? filling(plan.collection, plan.field ?? '', accessor) : accessor;
}

/** An ORM's collection is tied to its entity, so it gets the items and is never replaced. */
function filling({ factory, methods = {} }: CollectionPlan, field: string, accessor: Accessor | undefined): Accessor {
  const get = (object: object): unknown => (accessor ? accessor.get(object) : (object as Properties)[field]);
  const put = (object: object, value: unknown): unknown =>
    accessor ? accessor.set?.(object, value) : Object.assign(object, { [field]: value });
  return {
    get,
    set(object, items) {
      if (!Array.isArray(items)) return void put(object, items);
      const own = get(object);
      const held = (own ?? factory?.()) as Iterable<unknown> | undefined;
      if (!held) throw new Error('a new object has no collection there; give the field an initial value');
      fillThrough(methods, held, items);
      const count = (methods.iterate || methods.load ? itemsThrough(methods, held) : [...held]).length;
      const given = items.filter((item) => item !== undefined).length;
      if (count !== given) throw new ValueError('wrong-count', `the collection got ${given} items, and has ${count}`);
      if (!own) put(object, held);
    },
  };
}

function propertyAccessor(plan: FieldPlan): Accessor | undefined {
  const { methods, field = '' } = plan;
  const hidden = plan.access?.();
  if (!methods) return hidden;
  return {
    get(object) {
      if (methods.test && !call(object, methods.test)) return undefined;
      if (methods.iterate || methods.load) return itemsThrough(methods, object);
      if (methods.get) return call(object, methods.get);
      return hidden ? hidden.get(object) : (object as Properties)[field];
    },
    set(object, value) {
      if (methods.flag) call(object, methods.flag, !isAbsence(value, plan));
      if (methods.add || methods.store) fillThrough(methods, object, [...((value ?? []) as Iterable<unknown>)]);
      else if (methods.set) {
        if (value !== undefined) call(object, methods.set, value);
      } else if (hidden) hidden.set?.(object, value);
      // A test method stands in for undefined, which the property's type may rule out.
      else if (value !== undefined || !methods.test) (object as Properties)[field] = value;
    },
  };
}

function isAbsence(value: unknown, { absent }: FieldPlan): boolean {
  return value === undefined || (value === null && absent === 'null') || (Array.isArray(value) && value.length === 0);
}

function itemsThrough(methods: MethodsPlan, object: object): unknown[] {
  const { iterate, size = '', load = '' } = methods;
  if (!iterate) return Array.from({ length: Number(call(object, size)) }, (_, index) => call(object, load, index));
  const items = call(object, iterate) as Iterable<unknown> | Iterator<unknown>;
  return [...(Symbol.iterator in items ? items : { [Symbol.iterator]: () => items })];
}

function fillThrough({ add, store = '' }: MethodsPlan, object: object, items: readonly unknown[]): void {
  items.forEach((item, index) => {
    // Lenient reading leaves a gap for an item that it refused.
    if (item === undefined) return;
    if (add) call(object, add, item);
    else call(object, store, index, item);
  });
}

/** Throws where the collection would swallow an item. */
export function toCollection(
  plan: CollectionPlan,
  given: readonly unknown[],
  onReorder?: (reason: string) => void,
): object {
  const { key = '', value } = plan;
  const made = collect(plan, given, onReorder);
  if (value !== undefined)
    readEntries.set(made, new Map((given as Properties[]).map((entry) => [entry?.[key], entry])));
  return made;
}

function collect(plan: CollectionPlan, given: readonly unknown[], onReorder?: (reason: string) => void): object {
  const { kind, key = '', value, methods } = plan;
  if (plan.inPlace) return given;
  if (kind === 'Record') {
    const map = collect({ ...plan, kind: 'Map' }, given) as Map<string, unknown>;
    const record = Object.fromEntries(map);
    if (Object.keys(record).join() !== [...map.keys()].join())
      onReorder?.('an object sorts the keys that are whole numbers; use a Map, or accept order-lost');
    return record;
  }
  checkLength(plan, given);
  const items = kind === 'Set' || kind === 'Map' ? given.filter((item) => item !== undefined) : given;
  const made = plan.factory?.() ?? emptyCollection(kind);
  if (methods?.add || methods?.store) fillThrough(methods, made, items);
  else if (made instanceof Map) {
    for (const item of items as Properties[]) {
      if (made.has(item[key]))
        throw new ValueError('duplicate-item', `the key ${String(item[key])} comes twice, and a Map holds it once`);
      made.set(item[key], value === undefined ? item : item[value]);
    }
  } else if (made instanceof Set) {
    for (const item of items) {
      if (made.has(item))
        throw new ValueError('duplicate-item', `the value ${String(item)} comes twice, and a Set holds it once`);
      made.add(item);
    }
  } else if (Array.isArray(made)) for (const item of items) made.push(item);
  else fillThrough({ add: 'add' }, made, items);
  return made;
}

function emptyCollection(kind: CollectionPlan['kind']): object {
  if (kind === 'Set') return new Set();
  return kind === 'Map' ? new Map() : [];
}

function checkLength({ length }: CollectionPlan, items: unknown): void {
  if (!length || !Array.isArray(items) || (items.length >= length[0] && items.length <= length[1])) return;
  const bound = items.length < length[0] ? `at least ${length[0]}` : `at most ${length[1]}`;
  throw new ValueError('wrong-count', `the tuple has ${bound} items, and there are ${items.length}`);
}

export function fromCollection(plan: CollectionPlan, held: unknown): unknown {
  const { key = '', value, methods } = plan;
  if (typeof held !== 'object' || held === null) return held;
  if (methods?.iterate || methods?.load) return itemsThrough(methods, held);
  checkLength(plan, held);
  const isRecord = plan.kind === 'Record' && !(Symbol.iterator in held);
  if (!isRecord && !(held instanceof Map)) return Symbol.iterator in held ? [...(held as Iterable<unknown>)] : held;
  return (held instanceof Map ? [...held] : Object.entries(held)).map(([name, item]) => {
    if (value !== undefined)
      return Object.assign(readEntries.get(held)?.get(name) ?? { [ENTRY_KEY]: key }, { [key]: name, [value]: item });
    if ((isRecord ? String(item?.[key]) : item?.[key]) !== name)
      throw new Error(`the ${plan.kind}'s key ${String(name)} is not the ${key} of its item`);
    return item;
  });
}
