import { admits } from '../../../codec/model/particles.js';
import type { AnyPlan, WildcardPlan } from '../../../plan/plan.js';
import type { TsType } from '../../classes/model.js';
import { inherits } from '../../classes/model.js';
import type { MixedMember, WildcardMember } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Direction } from '../findings.js';
import type { MemberEntry, MemberScope } from './member-scope.js';
import { has } from './ts-types.js';

/** Finds the global elements of the classes that the field of an `xs:any` holds. */
export function linkWildcardClasses(
  held: TsType,
  plan: Draft<AnyPlan>,
  entry: MemberEntry<WildcardMember>,
  scope: MemberScope,
  repeats: boolean,
): void {
  const { object } = scope;
  const { field } = entry.member;
  const label = object.labelOf(field, entry.embed);
  const holdsNodes = has(held, 'XmlNode') || has(held, 'unknown');
  const admitted = [...object.types.named.byElement].filter(
    ([{ name, abstract }]) => !abstract && admits(plan as WildcardPlan, name.namespace),
  );
  const classes = held.alternatives.flatMap((one) => (one.kind === 'object' ? [one.info] : []));
  const isOther = ({ kind }: TsType['alternatives'][number]): boolean =>
    !['XmlNode', 'unknown', 'object'].includes(kind);
  if (held.alternatives.some(isOther) || held.alternatives.length === 0)
    reportWrongFieldType(entry, scope, repeats ? 'XmlNode[]' : 'XmlNode', holdsNodes ? 'sent' : undefined);

  for (const info of classes.filter((one) => !admitted.some(([, { owner }]) => inherits(owner, one)))) {
    object.report({
      code: 'type-mismatch',
      when: holdsNodes ? 'sent' : undefined,
      message: `${label} may hold ${info.name}, which is bound to no global element that the wildcard admits`,
      place: field.place,
      help: `bind ${info.name} to such an element and add its schema with --schema, or hold an XmlNode in its place`,
    });
  }
  const bound = admitted.filter(([, { owner }]) => has(held, 'unknown') || classes.some((one) => inherits(owner, one)));
  for (const [declaration, mapping] of bound) object.types.holdAdmitted(declaration, mapping);
  if (has(held, 'unknown')) plan.objects = true;
  else if (bound.length > 0) plan.objects = bound.map(([{ name }]) => object.builder.name(name));
  if (holdsNodes || bound.length === 0) return;

  plan.objectsOnly = true;
  object.report({
    code: 'unbound-branch',
    when: 'received',
    message: `${label} is ${field.type.text}, and the wildcard admits other elements too`,
    place: field.place,
    assumption: object.assumption(`only the elements of its classes come in ${label}`, field),
    help: 'add XmlNode to its type',
  });
}

export function reportWrongFieldType(
  { member, embed }: MemberEntry<WildcardMember | MixedMember>,
  { object }: MemberScope,
  wanted: string,
  when?: Direction,
): void {
  const message = `${object.labelOf(member.field, embed)} is ${member.field.type.text}, and must be ${wanted}`;
  object.report({ code: 'type-mismatch', when, message, place: member.field.place, help: `make its type ${wanted}` });
}
