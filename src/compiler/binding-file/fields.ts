import type { MethodsPlan } from '../../plan/plan.js';
import { isWhollyAssignable } from '../classes/assignable.js';
import type { ClassInfo, Property, Signature, TsType } from '../classes/model.js';
import type { BoundField } from '../mappings/model.js';
import { type Passed, unite } from '../mappings/options.js';
import { passedTo } from './extensions.js';
import type { FieldSlot, TagSite } from './site.js';
import { suggest, type Tag } from './tag.js';
import { asStated, has } from './types.js';

/** The attributes that make an element stand for a property of the object. */
export const PROPERTY_ATTRIBUTES: readonly string[] = ['field', 'get-method', 'set-method'];

/** Finds the method that an attribute names, and checks that it can be called with so many arguments. */
export function methodOf(
  tag: Tag,
  at: string,
  owner: ClassInfo,
  takes: readonly [least: number, most: number],
): Signature | undefined {
  const name = tag.get(at);
  if (name === undefined) return undefined;
  const method = owner.methods.get(name);
  if (!method || name.startsWith('#')) {
    const advice = owner.properties.has(name) ? `${name} is a property: use field="${name}"` : `add ${name}() to it`;
    const help = suggest(name, owner.methods.keys(), advice);
    return tag.error('unknown-method', `${owner.name} has no method ${name}`, { at, help });
  }
  const [least, most] = takes;
  const needed = method.parameters.filter((parameter) => !parameter.optional).length;
  if (needed <= most && method.parameters.length >= least) return method;
  const count = ['no arguments', 'one argument', 'two arguments'][most];
  return tag.error('method-signature', `${owner.name}.${name}() cannot be the ${at}, which is called with ${count}`, {
    at,
    help: 'change its parameters, or name another method',
    related: [{ place: method.place, label: 'declared here' }],
  });
}

/** The field or the item that an element binds, narrowed by its `type`. Undefined after an error. */
export function slotOf(tag: Tag, site: TagSite, extra: Partial<BoundField> = {}): FieldSlot | undefined {
  const { item } = site;
  const stray = item && tag.firstOf(...PROPERTY_ATTRIBUTES, 'test-method', 'flag-method');
  if (stray) {
    const help = `remove ${stray}, or put this inside a <structure> for the item`;
    return tag.error('conflicting-binding', 'a direct child of <collection> binds the item itself', {
      at: stray,
      help,
    });
  }
  const field = item?.field ?? fieldOf(tag, site, extra);
  if (!field) return undefined;
  const whole = item?.type ?? field.type;
  const type = site.reading.names.narrow(tag, 'type', whole);
  return type && { field, type, holds: type === whole ? item?.holds : type };
}

/** Reads `field` and the methods that go with it. */
export function fieldOf(tag: Tag, site: TagSite, extra: Partial<BoundField> = {}): BoundField | undefined {
  const { owner } = site.object;
  const property = propertyOf(tag, owner);
  const get = methodOf(tag, 'get-method', owner, [0, 0]);
  const set = methodOf(tag, 'set-method', owner, [1, 1]);
  const declared = property ?? get ?? set;
  if (!declared) {
    const help = 'add field="…", or get-method="…" and set-method="…"';
    return tag.error('missing-binding-attribute', `<${tag.kind}> names no field`, { help });
  }
  const methods = definedOf({ get: get?.name, set: set?.name, ...presenceMethods(tag, site) });
  const written = set?.parameters[0]?.type ?? property?.type ?? get?.returns;
  const type = written && asStated(written, tag.required === false, tag.flag('nillable') === true);
  const given = get?.returns ?? (property?.gettable ? property.type : undefined);
  if (given && written && !tag.failed) {
    const source = get ? `${get.name}() returns` : `${declared.name} is`;
    checkGiven(tag, source, given, set ? `${set.name}() takes` : `${declared.name} is`, written, site);
  }
  if (tag.failed || !type) return undefined;
  const field: BoundField = {
    name: property?.name ?? nameFromMethod(declared.name),
    place: tag.place(tag.firstOf(...PROPERTY_ATTRIBUTES)),
    documentation: declared.documentation,
    type: methodsType(type, given, !property && set !== undefined, tag, methods),
    settable: set !== undefined || property?.settable === true,
    gettable: get !== undefined || property?.gettable === true,
    hasInitializer: property?.hasInitializer ?? false,
    methods,
    ...fieldOptionsAt(tag, site),
    ...extra,
  };
  if (field.again) return copyOf(field, site);
  const key = JSON.stringify([field.name, methods, field.identity]);
  const known = extra.collection ? undefined : site.fields.get(key);
  if (known) Object.assign(known, unite('field', [known, field]));
  else site.fields.set(key, field);
  return known ?? field;
}

function copyOf(field: BoundField, { fields }: TagSite): BoundField {
  const copy = { ...field, copy: [...fields.values()].filter((one) => one.name === field.name && one.copy).length + 1 };
  fields.set(`${copy.name} ${copy.copy}`, copy);
  return copy;
}

/** The linker knows a field by the one type that reading gives it, so what is written must be of that type too. */
export function checkGiven(
  tag: Tag,
  source: string,
  given: TsType,
  target: string,
  taken: TsType,
  { scope }: TagSite,
): void {
  if (scope.direction === 'received' || isWhollyAssignable({ ...given, optional: false }, taken)) return;
  tag.error('binding-type-mismatch', `${source} ${given.text}, but ${target} ${taken.text}`, {
    help: 'make the two types agree',
  });
}

/** A field has the options of its element, of its collection's items, and of the objectless structures around it. */
export function fieldOptionsAt(tag: Tag, { wrappers }: TagSite): Passed<'field'> & Pick<BoundField, 'site'> {
  const items = tag.kind === 'collection' ? tag.children : [];
  return { ...passedTo('field', [tag, ...items, ...wrappers]), site: tag.site };
}

/** A setter need not take undefined for an optional value, because it is not called when there is none. */
function methodsType(
  type: TsType,
  given: TsType | undefined,
  onlySetter: boolean,
  tag: Tag,
  methods: MethodsPlan | undefined,
): TsType {
  const optional =
    type.optional ||
    (given?.optional === true && !has(given, 'unknown')) ||
    methods?.test !== undefined ||
    (onlySetter && tag.required === false);
  return { ...type, optional };
}

function propertyOf(tag: Tag, owner: ClassInfo): Property | undefined {
  const at = 'field';
  const name = tag.get(at);
  if (name === undefined) return undefined;
  const property = owner.properties.get(name);
  if (property && !name.startsWith('#')) return property;
  if (property || owner.properties.has(`#${name}`)) {
    const help = 'give the class a getter and a setter for it, or use get-method and set-method';
    return tag.error('unknown-field', `only ${owner.name} itself can reach #${name.replace('#', '')}`, { at, help });
  }
  const reachable = [...owner.properties.keys()].filter((known) => !known.startsWith('#'));
  const advice = owner.methods.has(name)
    ? `${name} is a method: use get-method="${name}"`
    : `its fields are ${reachable.join(', ') || 'none'}`;
  const related = [{ place: owner.place, label: 'declared here' }];
  return tag.error('unknown-field', `${owner.name} has no field ${name}`, {
    at,
    related,
    help: suggest(name, reachable, advice),
  });
}

/** A structure with no object is there if its fields are, so its test and flag methods pass to them. */
export function presenceMethods(
  tag: Tag,
  { wrappers, object }: TagSite,
): { test: string | undefined; flag: string | undefined } {
  const nearest = (at: string, takes: number, candidates: readonly Tag[]): string | undefined => {
    const stating = candidates.find((candidate) => candidate.get(at) !== undefined);
    return stating && methodOf(stating, at, object.owner, [takes, takes])?.name;
  };
  return {
    test: nearest('test-method', 0, [tag, ...wrappers]),
    flag: nearest('flag-method', 1, tag.required === false ? [tag] : [tag, ...wrappers]),
  };
}

/** `getFirstName` gives `firstName`, which is also what a constructor's parameter would be called. */
export function nameFromMethod(method: string): string {
  const name = method.replace(/^(get|set|is|has|if|add)(?=[A-Z])/, '');
  return /^[A-Z]{2}/.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

/** Undefined where no method is named. */
export function definedOf(
  methods: { readonly [K in keyof MethodsPlan]?: string | undefined },
): MethodsPlan | undefined {
  const entries = Object.entries(methods).filter(([, name]) => name !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
