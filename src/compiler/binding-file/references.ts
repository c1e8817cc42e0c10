import { isAssignable } from '../classes/assignable.js';
import { type ClassInfo, inherits, type TsType } from '../classes/model.js';
import type { BoundName, ElementMember, Mapping, Member } from '../mappings/model.js';
import { simpleName } from './class-resolver.js';
import { readList } from './collections.js';
import type { MappingDefinition } from './definitions.js';
import { javaCollection } from './java-types.js';
import { hasMarshaller, marshallerOf } from './objects.js';
import { innermost, labelled, nameOf, qualifiedNameOf } from './scope.js';
import type { FieldSlot, TagSite } from './site.js';
import { suggest, type Tag } from './tag.js';
import { admitsClass, bareText, classesIn, classType, collectionIn, has } from './types.js';

/** A mapping of a binding file or of decorators, as far as a reference to it cares. */
type ReferenceTarget = Pick<MappingDefinition, 'element'> & {
  readonly mapping: Mapping | undefined;
  readonly definition?: MappingDefinition;
};

/** The definition that `map-as` names, by its type name or its class. */
export function mappedAs(tag: Tag, { reading, scope }: TagSite): MappingDefinition | undefined {
  const at = 'map-as';
  const text = tag.get(at) ?? '';
  const { mappings } = reading.definitions;
  const wanted = text.includes('#') ? undefined : qualifiedNameOf(tag, at, scope);
  const classes = reading.names.candidates(tag, text);
  const ofClass = (definition: MappingDefinition): boolean =>
    definition.tag.get('class') === text ||
    (definition.mapping !== undefined && classes.includes(definition.mapping.owner));
  const [found] = [
    ...(wanted ? labelled(mappings, scope, wanted) : []),
    ...innermost(mappings, scope, (definition) => ofClass(definition) && definition.abstract && !definition.label),
    ...innermost(mappings, scope, (definition) => ofClass(definition) && !definition.abstract),
    ...innermost(mappings, scope, ofClass),
  ];
  if (found) return found;
  const known = mappings.flatMap((definition) => definition.tag.get('type-name') ?? definition.tag.get('class') ?? []);
  const help = suggest(text, known, 'give the type-name or the class of a <mapping>');
  return tag.error('unknown-mapping', `there is no mapping ${text}`, { at, help });
}

/** What an element with no children binds, by the mapping for its field's or item's type. */
export function readReference(
  tag: Tag,
  slot: FieldSlot,
  site: TagSite,
  name: BoundName | undefined,
): Member | undefined {
  const { field } = slot;
  const stated = { place: tag.place(), required: site.item ? undefined : tag.required };
  const element = {
    ...stated,
    kind: 'element',
    field,
    holds: slot.holds,
    nillable: tag.flag('nillable'),
    mappings: [],
  } as const;
  if (has(slot.type, 'XmlNodeAttribute')) return { ...stated, kind: 'any-attribute', field };
  if (has(slot.type, 'XmlNode')) return name ? { ...element, name } : { ...stated, kind: 'any-element', field };

  const targets = targetsOf(tag, slot.type, site, name !== undefined);
  const [first] = targets;
  // A definition with neither is one whose class was not found, which has been reported.
  if (!first || targets.some(({ mapping, definition }) => !mapping && !definition?.collection)) return undefined;
  const list = first.definition;
  if (list?.collection && !hasMarshaller(list.tag)) {
    return readList(tag, slot, { ...list, name: name ?? nameOf(list.tag, list.scope) }, site);
  }
  for (const { mapping } of targets) if (mapping && !mapping.marshaller) checkHeld(tag, slot, mapping.owner);
  const marshallerFor = ({ definition }: ReferenceTarget) =>
    definition && marshallerOf(definition.tag, definition.scope, site.reading);
  const holdsFor = ({ mapping }: ReferenceTarget, alone: boolean): TsType | undefined => {
    if (!mapping || (alone && classesIn(slot.type).includes(mapping.owner))) return slot.holds;
    return { ...classType(mapping.owner), nullable: slot.type.nullable };
  };

  if (name) {
    const holds = targets.length === 1 ? holdsFor(first, true) : slot.holds;
    if (first.definition && hasMarshaller(first.definition.tag)) {
      return { ...element, name, holds: holds ?? slot.type, marshaller: marshallerFor(first) };
    }
    return { ...element, name, holds, mappings: targets.flatMap(({ mapping }) => mapping ?? []) };
  }
  const substitutes = withExtensions(targets, site).filter((target) => target.element);
  if (substitutes.length === 0) {
    if (first.mapping && targets.length === 1 && !first.mapping.marshaller) {
      const own = first.definition && nameOf(first.definition.tag, first.definition.scope);
      if (own) return { ...element, name: own, holds: holdsFor(first, true), mappings: [first.mapping] };
      return { ...stated, kind: 'group', field, mapping: first.mapping };
    }
    const help = 'add name="…" here, or give each mapping a name in place of abstract="true"';
    return tag.error('missing-binding-attribute', `no element is named for ${bareText(slot.type)}`, { help });
  }
  const implementers = implementersOf(tag, slot.type, substitutes, site);
  const alone = substitutes.length + implementers.length === 1;
  const members = [...substitutes, ...implementers].flatMap((target): ElementMember[] => {
    if (!target.element) return [];
    const common = {
      ...element,
      name: { ...target.element, place: stated.place },
      required: alone ? stated.required : undefined,
      nillable: element.nillable ?? target.definition?.tag.flag('nillable'),
      holds: holdsFor(target, alone),
      ifDeclared: implementers.includes(target) || undefined,
    };
    if (target.mapping) return [{ ...common, mappings: [target.mapping], reference: true }];
    return [{ ...common, holds: slot.type, marshaller: marshallerFor(target) }];
  });
  return alone ? members[0] : { ...stated, kind: 'choice', members };
}

/** A class is admitted by its members' names, and the type may want more of them, as `Required<Address>` does. */
function checkHeld(tag: Tag, { field, type }: FieldSlot, made: ClassInfo): void {
  if (classesIn(type).length === 0 || isAssignable(classType(made), type) || field.accept.includes('unchecked-type'))
    return;
  tag.warning('unchecked-type', `${field.name} holds ${bareText(type)}, and is read as any ${made.name}`, {
    at: 'map-as',
    help: 'put its values inside this element, or accept this with xb:accept="unchecked-type"',
  });
}

function targetOf(definition: MappingDefinition): ReferenceTarget {
  return { definition, element: definition.element, mapping: definition.mapping };
}

function targetsOf(tag: Tag, type: TsType, site: TagSite, named: boolean): ReferenceTarget[] {
  const { mappings } = site.reading.definitions;
  if (tag.get('map-as') !== undefined) {
    const definition = mappedAs(tag, site);
    const owner = definition?.mapping?.owner;
    if (owner && !admitsClass(type, owner) && !has(type, 'unresolved')) {
      const help = "change the field's type, or name another mapping";
      tag.error('binding-type-mismatch', `a field of type ${type.text} cannot hold ${owner.name}`, {
        at: 'map-as',
        help,
      });
    }
    return definition && !tag.failed ? [targetOf(definition)] : [];
  }
  const isRecord = /^(Record<|\{ \[)/.test(type.text);
  const kind = collectionIn(type)?.kind ?? (isRecord ? 'Map' : javaCollection(tag.get('type') ?? ''));
  const found = [
    ...classesIn(type).flatMap((info) => targetsForClass(tag, info, site, named)),
    ...(kind ? collectionTargets(tag, kind, site) : []),
    ...(has(type, 'unknown') && !kind && !named ? concreteTargets(type, site) : []),
  ];
  if (found.length === 0 && mappings.every(({ mapping, collection }) => mapping || collection)) {
    const help = kind
      ? `${isRecord ? '' : 'bind it with <collection>, or '}name a marshaller`
      : adviceForUnmapped(tag, type);
    tag.error('unknown-mapping', `there is no mapping for ${bareText(type)}`, { help });
  }
  return found;
}

/** Java's lists are all arrays here, so `type` tells their mappings apart, and a labelled one comes last. */
function collectionTargets(
  tag: Tag,
  kind: MappingDefinition['collection'],
  { reading, scope }: TagSite,
): ReferenceTarget[] {
  const all = innermost(reading.definitions.mappings, scope, ({ collection }) => collection === kind);
  if (all.every((definition) => hasMarshaller(definition.tag))) return all.map(targetOf);
  const narrowed = (from: MappingDefinition[], matches: (one: MappingDefinition) => boolean): MappingDefinition[] =>
    from.some(matches) ? from.filter(matches) : from;
  const stated = simpleName(tag.get('type') ?? '');
  const ofType = narrowed(all, (one) => simpleName(one.tag.get('class') ?? '') === stated);
  const found = narrowed(ofType, ({ label }) => !label);
  if (found.length === 1) return found.map(targetOf);
  const classes = found.map((one) => one.tag.get('type-name') ?? one.tag.get('class'));
  const help = `pick one, as in map-as="${classes[0]}"`;
  tag.error('unknown-mapping', `the collection has several mappings: ${classes.join(', ')}`, { help });
  return [];
}

/** With a name, the content of any mapping serves. Without, one that has an element comes before one that is labelled. */
function targetsForClass(tag: Tag, info: ClassInfo, site: TagSite, named: boolean): ReferenceTarget[] {
  const own = (matches: (definition: MappingDefinition) => boolean): ReferenceTarget[] =>
    innermost(
      site.reading.definitions.mappings,
      site.scope,
      (each) => each.mapping?.owner === info && matches(each),
    ).map(targetOf);
  const plain = own(({ abstract, label }) => abstract && !label);
  const concrete = own(({ abstract }) => !abstract);
  const typed = own(({ abstract, label }) => abstract && label !== undefined);
  const preferences = named
    ? [plain, typed, concrete]
    : [concrete, plain, concreteTargets(classType(info), site), typed];
  const found = preferences.find((targets) => targets.length > 0);
  if (found && found.length > 1 && (found === typed || named)) {
    const labels = found.map(({ definition }) => definition?.tag.get('type-name') ?? definition?.tag.get('name'));
    const help = `pick one by its type-name, as in map-as="${labels[0]}"`;
    tag.error('unknown-mapping', `${info.name} has several mappings: ${labels.join(', ')}`, { help });
    return [];
  }
  if (found) return found;
  const mapping = site.reading.decoratedMapping(info);
  return mapping ? [{ mapping, element: mapping.element }] : [];
}

/** Every mapping with an element whose class the type admits. */
function concreteTargets(type: TsType, { reading, scope }: TagSite): ReferenceTarget[] {
  return reading.definitions.mappings
    .filter((definition) => definition.element && definition.mapping && admitsClass(type, definition.mapping.owner))
    .filter((definition) => innermost([definition], scope, () => true).length > 0)
    .map(targetOf);
}

/** A `<collection>` that says nothing of its items takes every class that implements their interface, as in JiBX. */
function implementersOf(tag: Tag, type: TsType, known: readonly ReferenceTarget[], site: TagSite): ReferenceTarget[] {
  if (tag.kind !== 'collection' || tag.get('item-type') !== undefined) return [];
  const interfaces = classesIn(type).filter(({ kind }) => kind === 'interface');
  return concreteTargets(type, site).filter(
    ({ mapping }) =>
      mapping &&
      interfaces.some((info) => inherits(mapping.owner, info)) &&
      !known.some((target) => target.mapping?.owner === mapping.owner),
  );
}

/** Adds the mappings that `extends` lets stand in, at any depth. */
function withExtensions(targets: readonly ReferenceTarget[], { reading }: TagSite): ReferenceTarget[] {
  const all = [...new Map(targets.map((target) => [target.definition ?? target.mapping, target])).values()];
  for (const { mapping } of all) {
    for (const definition of reading.definitions.mappings) {
      const isExtension = mapping !== undefined && definition.mapping && definition.extends === mapping.owner;
      if (isExtension && !all.some((target) => target.definition === definition)) all.push(targetOf(definition));
    }
  }
  return all;
}

function adviceForUnmapped(tag: Tag, type: TsType): string {
  if (has(type, 'primitive')) return 'bind a simple value with <value>';
  if (has(type, 'unknown'))
    return `name the class that it holds with type="…", and put its values inside this <${tag.kind}>`;
  return `put its values inside this <${tag.kind}>, or add a <mapping> for it`;
}
