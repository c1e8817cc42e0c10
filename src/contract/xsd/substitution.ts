import type { SourceNode } from '../documents/tree.js';
import type { Problems } from '../problems.js';
import { ANY_TYPE } from './built-in-types.js';
import type { Unfinished } from './context.js';
import type { Derivation, ElementDeclaration, SchemaType } from './model.js';

interface Membership {
  readonly head: ElementDeclaration;
  readonly node: SourceNode;
  /** The member states no type. */
  readonly takesHeadType: boolean;
}

/** Works out which elements may stand for which, once all have their types. */
export class SubstitutionGroups {
  readonly #memberships = new Map<ElementDeclaration, Membership>();

  add(member: ElementDeclaration, membership: Membership): void {
    this.#memberships.set(member, membership);
  }

  link(globals: Iterable<ElementDeclaration>, problems: Problems): void {
    const members = [...globals].filter((element) => this.#memberships.has(element));
    for (const member of members) this.#breakCircle(member, problems);
    for (const member of members) {
      const typed = [member, ...this.#headsOf(member)].find((it) => !this.#memberships.get(it)?.takesHeadType);
      (member as Unfinished<ElementDeclaration>).type = typed?.type ?? ANY_TYPE;
    }
    for (const member of members.filter((element) => !element.abstract)) {
      for (const head of this.#headsOf(member)) {
        if (maySubstitute(member, head)) (head.substitutes as ElementDeclaration[]).push(member);
      }
    }
  }

  /** Its head, that one's head, and so on. */
  #headsOf(member: ElementDeclaration): Set<ElementDeclaration> {
    const heads = new Set<ElementDeclaration>();
    let head = this.#memberships.get(member)?.head;
    for (; head && !heads.has(head); head = this.#memberships.get(head)?.head) heads.add(head);
    return heads;
  }

  #breakCircle(member: ElementDeclaration, problems: Problems): void {
    const membership = this.#memberships.get(member);
    if (!membership || !this.#headsOf(member).has(member)) return;
    const message = `the element ${member.name.localName} is in its own substitution group`;
    problems.error('invalid-contract', membership.node, message);
    this.#memberships.delete(member);
  }
}

/** Follows "Substitution Group OK (Transitive)" in section 3.3.6 of XML Schema Part 1. */
function maySubstitute(member: ElementDeclaration, head: ElementDeclaration): boolean {
  if (head.block.includes('substitution')) return false;
  const blocked = new Set<string>(head.block);
  const used = new Set<Derivation>();
  let type: SchemaType | undefined = member.type;
  while (type && type !== head.type) {
    used.add(type.kind === 'complex' ? type.derivation : 'restriction');
    type = type.kind === 'complex' || type.kind === 'restriction' ? type.base : undefined;
    if (type?.kind === 'complex') for (const derivation of type.block) blocked.add(derivation);
  }
  return ![...used].some((derivation) => blocked.has(derivation));
}
