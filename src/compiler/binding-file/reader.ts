import type { DecoratorReading } from '../classes/decorators.js';
import type { ClassInfo, TsType } from '../classes/model.js';
import { fieldsOf, type Mapping, type Member, type RegisteredConverter } from '../mappings/model.js';
import { unite } from '../mappings/options.js';
import { idMemberOf } from '../schema/ids.js';
import type { ClassResolver } from './class-resolver.js';
import { readCollection } from './collections.js';
import { type Definitions, draftOf, type MappingDefinition, type MappingDraft } from './definitions.js';
import { passedTo } from './extensions.js';
import { hasMarshaller, LIFE_CYCLE_ATTRIBUTES, marshallerOf, readLifeCycle } from './objects.js';
import { type BindingScope, enter } from './scope.js';
import type { BindingFileContext, TagSite } from './site.js';
import { hasContent, readFlag, readStructure } from './structures.js';
import { suggest, type Tag } from './tag.js';
import { admitsClass, classesIn, collectionIn } from './types.js';
import { readValue } from './values.js';
import { COMPONENTS } from './vocabulary.js';

/** Fills the mappings that the files define. */
export class BindingFileReader implements BindingFileContext {
  readonly names: ClassResolver;
  readonly definitions: Definitions;
  readonly decoratedMapping: (info: ClassInfo) => Mapping | undefined;
  readonly converters: readonly RegisteredConverter[];
  /** Every mapping that has been made, the nested ones too. */
  readonly drafts: MappingDraft[] = [];
  readonly #impliedMembers: DecoratorReading['impliedMembers'];
  readonly #states = new Map<MappingDefinition, 'open' | 'done'>();
  readonly #nested = new Map<Tag, Mapping>();
  readonly #open = new Set<Tag>();
  readonly #references: { readonly type: TsType; readonly found: Mapping[] }[] = [];

  constructor(
    names: ClassResolver,
    definitions: Definitions,
    decoratedMapping: (info: ClassInfo) => Mapping | undefined,
    impliedMembers: DecoratorReading['impliedMembers'],
    converters: readonly RegisteredConverter[],
  ) {
    this.converters = converters;
    this.#impliedMembers = impliedMembers;
    this.names = names;
    this.definitions = definitions;
    this.decoratedMapping = decoratedMapping;
  }

  complete(definition: MappingDefinition): boolean {
    const { tag, scope, mapping } = definition;
    if (this.#states.has(definition)) return this.#states.get(definition) === 'done';
    this.#states.set(definition, 'open');
    const marshaller = marshallerOf(tag, scope, this);
    if (mapping) {
      mapping.marshaller = marshaller;
      const decorated = hasContent(tag) || hasMarshaller(tag) ? undefined : this.decoratedMapping(mapping.owner);
      this.#fill(mapping, tag, scope);
      // An empty mapping only renames what the decorators bind.
      if (decorated) {
        Object.assign(mapping, unite('mapping', [mapping, decorated]));
        mapping.members = decorated.members;
        this.#addImplied(mapping, tag, scope);
        mapping.hooks = { ...decorated.hooks, ...mapping.hooks };
        if (Object.keys(mapping.creation).length === 0) mapping.creation = decorated.creation;
      }
      mapping.base = this.#baseOf(mapping);
      mapping.sameAs = this.#originalOf(definition, mapping);
    }
    this.#states.set(definition, 'done');
    return true;
  }

  nested(tag: Tag, scope: BindingScope, owner: ClassInfo): Mapping {
    // With `using`, a structure can contain itself.
    const known = this.#nested.get(tag);
    if (known?.owner === owner) return known;
    const mapping = draftOf(owner, tag, scope);
    this.#nested.set(tag, mapping);
    this.#fill(mapping, tag, enter(scope, tag));
    return mapping;
  }

  referents(type: TsType): readonly Mapping[] {
    const found: Mapping[] = [];
    this.#references.push({ type: collectionIn(type)?.item ?? type, found });
    return found;
  }

  /** Fills every definition, and then finds what the references refer to. */
  readAll(): void {
    for (const definition of this.definitions.mappings) this.complete(definition);
    for (const { type, found } of this.#references) {
      const own = this.drafts.filter(({ owner }) => admitsClass(type, owner));
      const candidates = own.length > 0 ? own : classesIn(type).flatMap((info) => this.decoratedMapping(info) ?? []);
      found.push(...candidates.filter((mapping) => idMemberOf(mapping)));
    }
  }

  members(tag: Tag, site: TagSite): Member[] {
    const label = tag.get('using');
    if (label === undefined) return this.#children(tag, site);
    const { labels } = this.definitions;
    const used = labels.get(label);
    if (!used) {
      const help = suggest(label, labels.keys(), `add label="${label}" to the element whose children it shares`);
      tag.error('unknown-mapping', `nothing has the label ${label}`, { at: 'using', help });
    } else if (this.#open.has(tag) || tag.children.length > 0) {
      const help = 'leave it empty, and give it a field if it stands inside the element that it uses';
      tag.error('conflicting-binding', `this <${tag.kind}> cannot use ${label}`, { at: 'using', help });
    } else {
      this.#open.add(tag);
      const members = this.members(used.tag, { ...site, scope: used.scope });
      this.#open.delete(tag);
      return members;
    }
    return [];
  }

  #fill(object: MappingDraft, tag: Tag, scope: BindingScope): void {
    this.drafts.push(object);
    readLifeCycle(tag, object, this);
    if (!hasMarshaller(tag))
      object.members = this.members(tag, { reading: this, scope, object, fields: new Map(), wrappers: [] });
    this.#addImplied(object, tag, scope);
  }

  /** Applies `xb:fields` and `xb:transient`. The implied members follow those that the file lists. */
  #addImplied(object: MappingDraft, tag: Tag, scope: BindingScope): void {
    const { owner } = object;
    const { transient } = passedTo('mapping', [tag]);
    for (const name of transient.filter((one) => !owner.properties.has(one))) {
      const help = suggest(name, owner.properties.keys(), 'remove it from xb:transient');
      tag.error('unknown-field', `${owner.name} has no field ${name}`, { help });
    }
    if (transient.length > 0) {
      object.members = object.members.filter(
        (member) => !fieldsOf(member).some(({ name }) => transient.includes(name)),
      );
    }
    if (object.fields !== 'all' || hasMarshaller(tag)) return;
    const taken = new Set([...object.transient, ...object.members.flatMap(fieldsOf).map(({ name }) => name)]);
    const implied = this.#impliedMembers(owner, (name) => taken.has(name), scope.elementNamespace ?? '');
    object.members = [...object.members, ...implied];
  }

  #children(tag: Tag, site: TagSite): Member[] {
    const children = tag.childrenOf(...COMPONENTS);
    const groups = children.map((child) => withOptions(child, readComponent(child, site)));
    if (site.item && !site.item.isWrapped) return groups.flat();
    return arrange(tag, placeTexts(tag, children, groups));
  }

  /** An element whose whole content is an abstract mapping of its own class has that mapping's type. */
  #originalOf({ tag, abstract, label }: MappingDefinition, { owner, members }: Mapping): Mapping | undefined {
    if (abstract || label || [tag, ...tag.children].some((each) => each.firstOf(...LIFE_CYCLE_ATTRIBUTES)))
      return undefined;
    return this.definitions.mappings.find(
      ({ mapping, abstract }) =>
        abstract &&
        mapping?.owner === owner &&
        mapping.members.length === members.length &&
        startsWith(members, mapping.members),
    )?.mapping;
  }

  /** A type that starts with all of an ancestor's type extends it, so `xsi:type` can put it in the other's place. */
  #baseOf({ owner, members, typeName }: Mapping): Mapping | undefined {
    const candidates = this.definitions.mappings.flatMap(({ mapping, abstract }) =>
      abstract && mapping && mapping.owner !== owner && startsWith(members, mapping.members) ? [mapping] : [],
    );
    return typeName && candidates.sort((a, b) => b.members.length - a.members.length)[0];
  }
}

function readComponent(tag: Tag, site: TagSite): Member[] {
  if (tag.kind === 'structure') return readStructure(tag, site);
  if (tag.kind === 'collection') return readCollection(tag, site);
  const value = readFlag(tag, site) ?? readValue(tag, site);
  return value ? [value] : [];
}

/** Members that get no option stay the same objects, by which a base's members are recognised. */
function withOptions(tag: Tag, members: Member[]): Member[] {
  const options = passedTo('member', [tag]);
  return Object.keys(options).length === 0 ? members : members.map((member) => ({ ...member, ...options }));
}

function startsWith(members: readonly Member[], start: readonly Member[]): boolean {
  return start.length > 0 && start.every((member, index) => members[index] === member);
}

/** Marks the texts that follow an element. One text before all elements takes whatever text there is. */
function placeTexts(tag: Tag, children: readonly Tag[], groups: readonly Member[][]): Member[][] {
  const isOrdered = tag.flag('ordered') !== false && !tag.flag('choice');
  let last: Member['kind'] | undefined;
  return groups.map((group, index) =>
    group.flatMap((member) => {
      const before = last;
      // An embedded object may have only attributes, so it is no reason for a text to have a place.
      if (member.kind === 'group' && before === undefined) return member;
      if (!['attribute', 'any-attribute'].includes(member.kind)) last = member.kind;
      if (member.kind !== 'text' || before === undefined || member.placed) return member;
      if (before === 'text' || !isOrdered) {
        const fault = isOrdered ? 'directly follow another text' : 'follow an element where there is no order';
        const help = 'put an element between two texts, in an ordered structure, or name a marshaller';
        children[index]?.error('unsupported-binding', `a text cannot ${fault}`, { at: 'style', help });
        return [];
      }
      return { ...member, placed: true };
    }),
  );
}

/** Applies `ordered`, `choice`, `flexible` and `allow-repeats` to what each child gave. */
function arrange(tag: Tag, groups: readonly Member[][]): Member[] {
  const place = tag.place();
  const loose = ['flexible', 'allow-repeats'].find((name) => tag.flag(name));
  const ordered = tag.flag('ordered') ?? !tag.flag('choice');
  if (loose && (ordered || tag.flag('choice'))) {
    const help = tag.flag('choice') ? 'remove one of the two' : 'add ordered="false"';
    tag.error('conflicting-binding', `${loose} applies only to unordered children, and not to a choice`, {
      at: loose,
      help,
    });
  }
  if (ordered && !tag.flag('choice')) return groups.flat();
  const isContent = ({ kind }: Member): boolean => !['attribute', 'any-attribute', 'text'].includes(kind);
  const others = groups.flat().filter((member) => !isContent(member));
  const contents = groups.map((group) => group.filter(isContent));
  if (!tag.flag('choice')) {
    const lastCounts = tag.flag('allow-repeats');
    const members = contents
      .flat()
      .map((member) => (lastCounts && member.kind === 'element' ? { ...member, lastCounts } : member));
    return [...others, { kind: 'all', place, members, flexible: tag.flag('flexible') }];
  }
  // JiBX wants each branch marked optional, which only means that another may be taken.
  const members = contents.flatMap((group): Member[] =>
    group.length > 1
      ? [{ kind: 'sequence', place, members: group }]
      : group.map((member) => ({ ...member, required: undefined })),
  );
  return [...others, { kind: 'choice', place, members }];
}
