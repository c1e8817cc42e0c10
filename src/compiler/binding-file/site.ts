import type { ClassInfo, TsType } from '../classes/model.js';
import type { BoundField, Mapping, Member, RegisteredConverter } from '../mappings/model.js';
import type { ClassResolver } from './class-resolver.js';
import type { Definitions, MappingDefinition, MappingDraft } from './definitions.js';
import type { BindingScope } from './scope.js';
import type { Tag } from './tag.js';

/** What all parts of the front end share. */
export interface BindingFileContext {
  readonly names: ClassResolver;
  readonly definitions: Definitions;
  readonly converters: readonly RegisteredConverter[];
  /** What the class's decorators say, if it has any. */
  decoratedMapping(info: ClassInfo): Mapping | undefined;
  /** Gives a definition its members now, for a mapping that takes them over. False where that is circular. */
  complete(definition: MappingDefinition): boolean;
  /** The mapping that an element's children define for an object in place. */
  nested(tag: Tag, scope: BindingScope, owner: ClassInfo): Mapping;
  /** The mappings that a reference to this type can point to. The list is filled once all are known. */
  referents(type: TsType): readonly Mapping[];
  /** What an element's children bind. */
  members(tag: Tag, site: TagSite): Member[];
}

/** Where a value, a structure or a collection stands. */
export interface TagSite {
  readonly reading: BindingFileContext;
  readonly scope: BindingScope;
  /** The mapping of the object whose fields are bound here. */
  readonly object: MappingDraft;
  /** That object's fields so far. */
  readonly fields: Map<string, BoundField>;
  /** The enclosing structures with no object of their own, innermost first. */
  readonly wrappers: readonly Tag[];
  /** Set directly inside a collection, where the item takes the place of a field. */
  readonly item?: FieldSlot | undefined;
}

/** A field or a collection's item, and the part of its type that is being bound. */
export interface FieldSlot {
  readonly field: BoundField;
  readonly type: TsType;
  /** The same as `type`, where that is less than the whole. */
  readonly holds: TsType | undefined;
  /** The `item-type` of the collection around it. */
  readonly javaName?: string | undefined;
  /** It is the simple value that a `<structure>` stands for, which may be an attribute or the text there. */
  readonly isWrapped?: boolean | undefined;
}
