import type { ComplexTypePlan } from '../../../plan/plan.js';
import type { BoundField } from '../../mappings/model.js';
import { type Bounds, type Draft, occurrences } from '../draft.js';
import type { Embed, LinkedField } from './object.js';
import { isAlwaysPresent } from './presence.js';

/** What the contract asks of one field, given the other fields of its object. */
export interface FieldRequirement extends Bounds {
  /** Nothing valid can be written unless the field has a value. */
  readonly toSend: boolean;
  /** Every valid message has a value for it, wherever the object that has the field is there. */
  readonly received: boolean;
}

function mayBeAbsent({ type }: BoundField): boolean {
  return type.optional || type.nullable;
}

export function plansOf(fields: readonly LinkedField[]): Set<object> {
  return new Set(fields.flatMap(({ uses }) => uses.map(({ plan }) => plan)));
}

/** Whether the field gives something to write whenever its own object is there. */
export function isAlwaysSet({ field, uses }: LinkedField): boolean {
  const isNull = field.type.nullable && !uses.some(({ nillable }) => nillable);
  return !field.type.optional && !isNull && !uses.some(({ many, fills }) => many || fills);
}

/** The innermost optional embedded object around a field. */
export function conditionOf(embed: Embed | undefined): Embed | undefined {
  return !embed || mayBeAbsent(embed.group.field) ? embed : conditionOf(embed.outer);
}

export function isWithin(embed: Embed | undefined, outer: Embed | undefined): boolean {
  return embed === outer || (embed !== undefined && isWithin(embed.outer, outer));
}

/** The parts of the XML that are written whenever `embed` is there, or always. */
export function alwaysWritten(fields: readonly LinkedField[], embed: Embed | undefined): Set<object> {
  return plansOf(
    fields.filter((one) => one.uses.length === 1 && isAlwaysSet(one) && isWithin(embed, conditionOf(one.embed))),
  );
}

/** XSD cannot say that an embedded object's attributes come with its elements, which is what its class implies. */
function comesWithEmbed({ field, embed, uses: [{ member, many, supplied, nillable }], isRead }: LinkedField): boolean {
  const isOptional = nillable ? field.type.optional : mayBeAbsent(field);
  return embed !== undefined && isRead && !many && !supplied && member.required !== false && !isOptional;
}

/** @param inferred The contract was made from the classes. */
export function requirementsOn(
  fields: readonly LinkedField[],
  body: Draft<ComplexTypePlan>,
  inferred: boolean,
): Map<LinkedField, FieldRequirement> {
  const written = new Map<Embed | undefined, Set<object>>();
  return new Map(
    fields.map((linked) => {
      const wanted = plansOf([linked]);
      const copies = fields.filter(({ field, embed }) => field.name === linked.field.name && embed === linked.embed);
      const anyPlace = plansOf(copies);
      const condition = conditionOf(linked.embed);
      const given = written.get(condition) ?? alwaysWritten(fields, condition);
      written.set(condition, given);
      // An embedded object that may be absent is made as soon as any of its fields is read.
      const triggers = condition ? fields.filter((other) => other !== linked && isWithin(other.embed, condition)) : [];
      const givens = condition ? [...plansOf(triggers)].map((plan) => new Set([plan])) : [new Set<object>()];
      const requirement = {
        ...occurrences(body, wanted),
        toSend: isAlwaysPresent(body, { wanted, given, direction: 'sent' }),
        received:
          (inferred && comesWithEmbed(linked)) ||
          givens.every((one) => isAlwaysPresent(body, { wanted: anyPlace, given: one, direction: 'received' })),
      };
      return [linked, requirement];
    }),
  );
}
