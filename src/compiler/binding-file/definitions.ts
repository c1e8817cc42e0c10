import { badPrefix } from '../../codec/write/prefix-options.js';
import type { PrefixOptions } from '../../plan/prefixes.js';
import { versionOf } from '../../soap/versions.js';
import type { ClassInfo } from '../classes/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { BoundName, Mapping } from '../mappings/model.js';
import type { ClassResolver } from './class-resolver.js';
import { passedTo } from './extensions.js';
import { PROPERTY_ATTRIBUTES } from './fields.js';
import { javaCollection } from './java-types.js';
import type { BindingDocument } from './load.js';
import { marshalledName, NAMING_HELP } from './marshalled-names.js';
import { type BindingScope, type Defined, enter, keyOf, qualifiedNameOf } from './scope.js';
import { Tag } from './tag.js';
import { COMPONENTS, checkVocabulary } from './vocabulary.js';

/** Mappings refer to each other in cycles, so each exists before it is filled. */
export type MappingDraft = { -readonly [K in keyof Mapping]: Mapping[K] };

/** A `<mapping>`. */
export interface MappingDefinition extends Defined {
  readonly tag: Tag;
  readonly scope: BindingScope;
  readonly abstract: boolean;
  readonly element: BoundName | undefined;
  readonly label: BoundName | undefined;
  /** Undefined where the class is one of Java's collections, or was not found. */
  readonly mapping: MappingDraft | undefined;
  readonly collection: 'array' | 'Set' | 'Map' | undefined;
  readonly extends: ClassInfo | undefined;
}

/** A `<format>`. */
export interface FormatDefinition extends Defined {
  readonly tag: Tag;
  readonly label: BoundName | undefined;
}

export function draftOf(owner: ClassInfo, tag: Tag, scope: BindingScope): MappingDraft {
  // What a <mapping> states holds for the objects of the structures inside it too.
  const options = passedTo('mapping', [tag, scope.mapping ?? tag]);
  return {
    ...options,
    origin: 'binding-file',
    owner,
    place: tag.place(),
    site: (tag.kind === 'mapping' ? tag : scope.mapping)?.site,
    members: [],
    creation: {},
    hooks: {},
    fileDirection: scope.direction,
  };
}

/** The `<collection>` that is all of an element's content and names no field, so that it is about the object itself. */
export function ownItemsOf(tag: Tag): Tag | undefined {
  const [only, other] = tag.childrenOf(...COMPONENTS);
  return only?.kind === 'collection' && !other && !only.firstOf(...PROPERTY_ATTRIBUTES) ? only : undefined;
}

/** All that the files define. They are gathered first, because a definition may be used before it is made. */
export class Definitions {
  readonly mappings: MappingDefinition[] = [];
  readonly formats: FormatDefinition[] = [];
  /** The elements that have a `label`, for `using`. */
  readonly labels = new Map<string, { readonly tag: Tag; readonly scope: BindingScope }>();
  readonly prefixes = new Map<string, string>();
  requestedPrefixes: PrefixOptions = {};
  readonly #names: ClassResolver;
  readonly #diagnostics: Diagnostic[];
  readonly #taken = new Map<Tag | undefined, Map<string, Tag>>();

  constructor(documents: readonly BindingDocument[], names: ClassResolver, diagnostics: Diagnostic[]) {
    this.#names = names;
    this.#diagnostics = diagnostics;
    for (const document of documents) this.#addDocument(document, undefined);
  }

  #addDocument({ root, includes }: BindingDocument, outer: BindingScope | undefined): void {
    const tag = new Tag(root, this.#diagnostics);
    checkVocabulary(tag);
    const scope = enter(outer, tag);
    for (const included of includes) this.#addDocument(included, scope);
    this.#addChildren(tag, scope);
  }

  #addChildren(parent: Tag, scope: BindingScope): void {
    const label = parent.get('label');
    if (label !== undefined && this.#claim(parent, undefined, 'label', `the label ${label}`)) {
      this.labels.set(label, { tag: parent, scope });
    }
    for (const tag of parent.children) {
      if (tag.kind === 'namespace') this.#addNamespace(tag);
      else if (tag.kind === 'format') this.#addFormat(tag, scope);
      else if (tag.kind === 'mapping') this.#addMapping(tag, scope);
      else this.#addChildren(tag, enter(scope, tag));
    }
  }

  #addNamespace(tag: Tag): void {
    const uri = tag.get('uri');
    const prefix = tag.get('prefix') ?? '';
    if (!uri) return;
    if (!this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    const earlier = Object.hasOwn(this.requestedPrefixes, prefix) ? (this.requestedPrefixes[prefix] ?? []) : [];
    const requested = { ...this.requestedPrefixes, [prefix]: [...new Set([earlier, uri].flat())] };
    const mistake = prefix === '' && versionOf(uri) ? 'a SOAP envelope needs a prefix' : badPrefix(requested);
    if (mistake) {
      const help = 'give each namespace one prefix of its own, in all of the binding';
      tag.warning('prefix-not-used', `this prefix is not used, since ${mistake}`, { help });
    } else this.requestedPrefixes = requested;
  }

  #addFormat(tag: Tag, outer: BindingScope): void {
    const label = qualifiedNameOf(tag, 'label', outer);
    const what = label ? `the format ${keyOf(label)}` : `a format for ${tag.get('type')}`;
    if (this.#claim(tag, outer.mapping, label ? 'label' : 'type', what)) this.formats.push({ tag, outer, label });
  }

  #addMapping(tag: Tag, outer: BindingScope): void {
    const scope = enter(outer, tag);
    const className = tag.get('class') ?? '';
    const own = this.#names.candidates(tag, className).length > 0 && !className.startsWith('java.');
    const collection = own ? undefined : javaCollection(className);
    const owner = collection ? undefined : this.#names.class(tag, 'class');
    const abstract = tag.flag('abstract') === true;
    const element = abstract ? undefined : marshalledName(tag, scope, this.#names);
    const label = qualifiedNameOf(tag, 'type-name', scope);
    const isMarshalled = tag.firstOf('marshaller', 'unmarshaller') !== undefined;
    if (!abstract && !element) {
      const help = isMarshalled
        ? NAMING_HELP
        : 'add name="…" for its element, or abstract="true" to name the element where it is used';
      tag.error('missing-binding-attribute', '<mapping> has no name', { help });
    }
    if (collection && !isMarshalled && !ownItemsOf(tag)) {
      const help = 'put just one <collection>, with no field, inside this mapping, or give it a marshaller';
      tag.error('unsupported-binding', `${className} has no fields to map`, { at: 'class', help });
    }
    const claim = (at: string, what: string): boolean => this.#claim(tag, outer.mapping, at, what);
    if (element && !claim('name', `a mapping for <${keyOf(element)}>`)) return;
    if (label && !claim('type-name', `the type name ${keyOf(label)}`)) return;
    if (!label && abstract && !claim('class', `an abstract mapping for ${className}`)) return;
    const mapping = owner && { ...draftOf(owner, tag, scope), element, typeName: label, typeNameIsLabel: true };
    const extended = this.#names.class(tag, 'extends');
    this.mappings.push({ tag, outer, scope, abstract, element, label, mapping, collection, extends: extended });
    this.#addChildren(tag, scope);
  }

  #claim(tag: Tag, within: Tag | undefined, at: string, what: string): boolean {
    const taken = this.#taken.get(within) ?? new Map<string, Tag>();
    this.#taken.set(within, taken);
    const first = taken.get(what);
    if (!first) taken.set(what, tag);
    else {
      const related = [{ place: first.place(at), label: 'first defined here' }];
      const help = 'remove one, or generate a module from each binding file';
      tag.error('duplicate-mapping', `${what} is defined twice`, { at, related, help });
    }
    return !first;
  }
}
