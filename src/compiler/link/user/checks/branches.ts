import { listOf } from '../../../../codec/errors.js';
import type { ComplexTypePlan } from '../../../../plan/plan.js';
import { isAssignable } from '../../../classes/assignable.js';
import { type Alternative, collectionOf, type TsType } from '../../../classes/model.js';
import type { Draft } from '../../draft.js';
import { areExclusive } from '../../layout.js';
import type { CheckContext } from '../context.js';
import { alwaysWritten, conditionOf, isAlwaysSet, isWithin, plansOf } from '../field-requirements.js';
import type { FieldUse, LinkedField } from '../object.js';
import { isAlwaysPresent } from '../presence.js';
import { fieldLabel } from '../wording.js';
import type { LinkedObject } from './index.js';

export function checkSharedFields({ fields }: LinkedObject, context: CheckContext): void {
  for (const linked of fields) checkSharing(context, linked);
}

/** An embedded object may be absent only if all that it holds may be. */
export function checkOptionalEmbeds({ fields, embeds, body }: LinkedObject, context: CheckContext): void {
  const { mapping, report } = context;
  for (const embed of embeds) {
    const wanted = plansOf(fields.filter((linked) => isWithin(linked.embed, embed)));
    const given = alwaysWritten(fields, conditionOf(embed.outer));
    if (conditionOf(embed) !== embed || !isAlwaysPresent(body, { wanted, given, direction: 'sent' })) continue;
    const { field } = embed.group;
    const label = fieldLabel(mapping, field, embed.outer);
    const message = `${label} may be absent, and the contract requires some of what it holds`;
    report({
      code: 'optional-field',
      when: 'sent',
      message,
      place: field.place,
      assumption: context.assumption(`${label} is always set when it is sent`, field),
      help: 'take undefined and null out of its type',
    });
  }
}

/** Holds the fields of one object to the choices and the optional groups that tie them together. */
export function checkChoices({ fields, body }: LinkedObject, context: CheckContext): void {
  const { mapping, report, inferred } = context;
  const chosen = fields.filter(({ uses }) => uses.every(({ branches }) => branches?.size));
  const rivalOf = (linked: LinkedField): LinkedField | undefined => chosen.find((other) => excludes(linked, other));
  // A field that is set whenever the other's object is there leaves that other no value that could be written.
  const victimOf = (linked: LinkedField): LinkedField | undefined =>
    chosen.find((other) => isWithin(other.embed, conditionOf(linked.embed)) && excludes(linked, other));
  const fixed = chosen.find((linked) => isAlwaysSet(linked) && victimOf(linked));
  const rival = fixed && victimOf(fixed);
  if (fixed && rival) {
    // Where two branches always have a value, no object could be written.
    const isHopeless = chosen.some((other) => isAlwaysSet(other) && excludes(fixed, other));
    const claim = `${labelOf(fixed)} is the only branch that is sent`;
    report({
      code: 'choice-conflict',
      when: 'sent',
      message: `${fixed.label} always has a value, and the contract allows only one of ${labelOf(fixed)} and ${labelOf(rival)}`,
      place: fixed.field.place,
      declared: fixed.uses[0]?.declared,
      other: { place: rival.field.place, label: 'the other branch is bound here' },
      assumption: isHopeless ? undefined : context.assumption(claim, fixed.field),
      help: 'make both fields optional, or bind one field of a union type to both elements',
    });
    return;
  }
  const tied = fields.filter(
    (linked) => (chosen.includes(linked) && rivalOf(linked)) || dependsOnOthers(linked, fields, body),
  );
  const [first] = tied;
  if (!first || inferred || tied.some(({ field }) => field.accept.includes('open-choice'))) return;
  report({
    severity: 'note',
    code: 'open-choice',
    when: 'sent',
    message: `the contract allows only some combinations of ${listOf(
      tied.map(({ field }) => field.name),
      'and',
    )}, and the type of ${mapping.owner.name} allows all`,
    place: first.field.place,
    declared: first.uses[0]?.declared,
    assumption: {
      ...context.assumption('it is enough that invalid combinations are rejected at run time', first.field),
      isUnenforced: true,
    },
    help: 'hold a union or a nested object in one field to rule them out',
  });
}

function labelOf({ uses }: LinkedField): string | undefined {
  return uses[0]?.label;
}

function excludes(a: LinkedField, b: LinkedField): boolean {
  const apart = (one: FieldUse, other: FieldUse): boolean =>
    !!one.branches && !!other.branches && areExclusive(one.branches, other.branches);
  return a !== b && a.uses.every((one) => b.uses.every((other) => apart(one, other)));
}

/** It may be left out, but not where certain others are set. */
function dependsOnOthers(linked: LinkedField, fields: readonly LinkedField[], body: Draft<ComplexTypePlan>): boolean {
  const [use] = linked.uses;
  if (!use?.required || use.many || isAlwaysSet(linked)) return false;
  const wanted = plansOf([linked]);
  const asks = (given: ReadonlySet<object>): boolean => isAlwaysPresent(body, { wanted, given, direction: 'sent' });
  if (asks(alwaysWritten(fields, conditionOf(linked.embed)))) return false;
  return fields.some((other) => other !== linked && asks(plansOf([other])));
}

/** Where one field is bound to several elements, the value alone must tell which it is. */
function checkSharing(context: CheckContext, { field, label, uses }: LinkedField): void {
  const { report, inferred } = context;
  const [first] = uses;
  const whole = first?.many ? collectionOf(field.type)?.item : field.type;
  const branches = [...new Map(uses.map((use) => [use.label, use])).values()].flatMap((use) =>
    use.member.kind === 'element' && !use.member.children && whole ? [{ use, type: use.member.holds ?? whole }] : [],
  );
  if (!whole || !branches.some(({ use }) => use.member.kind === 'element' && use.member.holds)) return;
  const only = (alternative: Alternative): TsType => ({ ...whole, alternatives: [alternative] });
  const covered = { ...whole, alternatives: branches.flatMap(({ type }) => type.alternatives) };
  const isBase = (one: Alternative): boolean =>
    one.kind === 'object' &&
    (inferred ||
      ((one.info.abstract || one.info.kind === 'interface') &&
        covered.alternatives.some((branch) => isAssignable(only(branch), only(one)))));
  const stray = whole.alternatives.find((one) => !isBase(one) && !isAssignable(only(one), covered));
  if (stray) {
    const name = alternativeName(stray);
    const help =
      stray.kind === 'object' && stray.info.kind === 'class' && !stray.info.abstract
        ? `bind an element to ${name}, or make it abstract`
        : 'bind an element to that, or take it out of the type';
    report({
      code: 'unbound-branch',
      when: 'sent',
      message: `${label} may hold ${name}, and no element is bound to that type`,
      place: field.place,
      assumption: context.assumption(`${label} holds only what has an element when it is sent`, field),
      help,
    });
  }
  const seen = new Map<unknown, FieldUse>();
  for (const { use, type } of branches) {
    for (const one of type.alternatives) {
      const key = runtimeIdentity(one);
      const twin = seen.get(key);
      seen.set(key, use);
      if (!twin) continue;
      const message = `${twin.label} and ${use.label} are both ${type.text} in ${label}, so the writer cannot tell which element a value belongs to`;
      report({
        code: 'ambiguous-branch',
        message,
        place: field.place,
        declared: use.declared,
        help: 'give each element a field or a class of its own',
      });
      return;
    }
  }
}

function alternativeName(alternative: Alternative): string {
  if (alternative.kind === 'object') return alternative.info.name;
  return alternative.kind === 'primitive' ? alternative.representation : alternative.kind;
}

/** Equal for two alternatives whose values cannot be told apart when they are written. */
function runtimeIdentity(alternative: Alternative): unknown {
  if (alternative.kind === 'object') return alternative.info;
  return alternative.kind === 'primitive' ? `${alternative.representation} ${alternative.literals}` : alternative.kind;
}
