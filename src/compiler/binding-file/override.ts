import type { ClassInfo } from '../classes/model.js';
import type { Mapping, Member } from '../mappings/model.js';
import type { MappingDraft } from './definitions.js';

/** Points the decorators' mappings at a binding file's, for every class that the file maps. */
export class Overrides {
  readonly #byClass = new Map<ClassInfo, Mapping[]>();
  readonly #mappings = new Map<Mapping, Mapping>();
  /** A subclass shares its base's members, and must go on doing so. */
  readonly #members = new Map<Member, Member>();

  constructor(fromFiles: readonly Mapping[]) {
    for (const mapping of fromFiles)
      this.#byClass.set(mapping.owner, [...(this.#byClass.get(mapping.owner) ?? []), mapping]);
  }

  replaces({ owner }: Mapping): boolean {
    return this.#byClass.has(owner);
  }

  mapping(original: Mapping, needsElement = false): Mapping {
    if (original.origin === 'binding-file') return original;
    const replacements = this.#byClass.get(original.owner) ?? [];
    const fitting = replacements.find(({ element }) => (element !== undefined) === needsElement);
    const known = fitting ?? replacements[0] ?? this.#mappings.get(original);
    if (known) return known;
    const copy: MappingDraft = { ...original };
    this.#mappings.set(original, copy);
    copy.members = this.members(original.members);
    copy.base = original.base && !this.replaces(original.base) ? this.mapping(original.base) : undefined;
    copy.sameAs = original.sameAs && this.mapping(original.sameAs);
    return copy;
  }

  members(originals: readonly Member[]): Member[] {
    return originals.map((original) => {
      const known = this.#members.get(original);
      if (known) return known;
      const copy = { ...original };
      this.#members.set(original, copy);
      return Object.assign(copy, this.#changes(original));
    });
  }

  #changes(member: Member): Partial<Member> {
    if ('members' in member) return { members: this.members(member.members) };
    if ('mapping' in member) return member.mapping ? { mapping: this.mapping(member.mapping) } : {};
    if (member.kind === 'attribute' || member.kind === 'text') {
      return { mappings: member.mappings?.map((mapping) => this.mapping(mapping)) };
    }
    if (member.kind !== 'element') return {};
    const mappings = member.mappings.map((mapping) => this.mapping(mapping, member.reference));
    const element = member.reference ? mappings[0]?.element : undefined;
    return {
      mappings,
      children: member.children && this.members(member.children),
      name: element ? { ...element, place: member.name.place } : member.name,
      reference: element !== undefined,
    };
  }
}
