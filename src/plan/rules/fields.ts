// What `fields: 'all'` binds. The run time learns the facts from a new instance, and the compiler from the source.

export interface ClassFacts {
  /** The option `fields` of the class, or else of the nearest base that states it. */
  readonly stated: 'all' | 'decorated' | undefined;
  /** The class that holds it binds all its fields. */
  readonly isInside: boolean;
  /** It or a base has `@XmlElement`, or `@XmlType` with a name other than `''`. */
  readonly hasClassDecorator: boolean;
  /** It has no decorators and a `toString` of its own, as a decimal or a URL does. */
  isValue(): boolean;
}

/** A class with no class decorator has no place to say so, and follows the class that holds it. */
export function bindsAllFields(facts: ClassFacts): boolean {
  if (facts.hasClassDecorator || facts.stated) return facts.stated === 'all';
  return facts.isInside && !facts.isValue();
}

/** The public members of a class that hold data, each kind in source order. */
export interface PublicMembers {
  readonly fields: readonly string[];
  /** Those with a getter and a setter. A lone getter only computes. */
  readonly accessors: readonly string[];
}

/** The members that need no decorator. The field `_x` behind an accessor `x` is the same value, and is left out. */
export function impliedNames({ fields, accessors }: PublicMembers, isTaken: (name: string) => boolean): string[] {
  const isBacking = (name: string): boolean => name.startsWith('_') && accessors.includes(name.slice(1));
  return [...new Set([...fields, ...accessors])].filter((name) => !isBacking(name) && !isTaken(name));
}

/** Puts each implied field after the field that precedes it in the source, and implied accessors last. */
export function inSourceOrder<Member>(
  decorated: readonly Member[],
  implied: readonly Member[],
  { fields }: PublicMembers,
  nameOf: (member: Member) => string,
): Member[] {
  const members = [...decorated];
  for (const member of implied) {
    const position = fields.indexOf(nameOf(member));
    const earlier = fields.slice(0, position);
    const after = position < 0 ? members.length - 1 : members.findLastIndex((one) => earlier.includes(nameOf(one)));
    members.splice(after + 1, 0, member);
  }
  return members;
}
