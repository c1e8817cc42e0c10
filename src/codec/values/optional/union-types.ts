import { ANY_SIMPLE_TYPE } from '../built-ins.js';
import { type Datatype, type DatatypeDefinition, type NameResolver, violation } from '../datatype.js';
import { describeValue } from '../describe.js';
import { collapse } from '../lexical/whitespace.js';
import { OPEN_SCOPE } from '../scopes.js';

export function defineUnion(members: readonly Datatype[], label: string): DatatypeDefinition {
  return {
    ...ANY_SIMPLE_TYPE,
    label,
    base: ANY_SIMPLE_TYPE,
    variety: 'union',
    primitive: undefined,
    texts: undefined,
    members,
    create: unionType,
  };
}

function unionType(definition: DatatypeDefinition): Datatype {
  const { members = [] } = definition;
  const memberFor = (text: string, scope: NameResolver): Datatype | undefined =>
    members.find((member) => member.validate(text, scope) === undefined);
  const type: Datatype = {
    ...definition,
    normalize: (text) => memberFor(text, OPEN_SCOPE)?.normalize(text) ?? collapse(text),
    malformed: (text, scope) =>
      members.some((member) => member.malformed(member.normalize(text), scope) === undefined)
        ? undefined
        : fitsNoMember(type, text, scope),
    validate(text, scope) {
      const member = memberFor(text, scope);
      return member ? violation(type, member.normalize(text), scope) : fitsNoMember(type, text, scope);
    },
    key: (text, scope) => memberFor(text, scope)?.key(text, scope) ?? `union?${collapse(text)}`,
  };
  return type;
}

/** Gives each member's reason, without repeating the text that they all start with. */
export function fitsNoMember(union: Datatype, text: string, scope: NameResolver): string {
  const quoted = describeValue(collapse(text));
  const reasons = (union.members ?? []).map((member) => member.validate(text, scope)?.replace(`${quoted} `, 'it '));
  return `${quoted} fits no member of ${union.label} (${[...new Set(reasons)].slice(0, 4).join('; ')})`;
}
