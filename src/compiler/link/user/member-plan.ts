import type { ObjectPlan } from '../../../plan/plan.js';
import type { TsType } from '../../classes/model.js';
import type { BoundField, Mapping } from '../../mappings/model.js';
import type { Draft } from '../draft.js';

type Literal = string | number | boolean;

/** The names of members that tell classes apart even without `readonly`, which widens their type to `string`. */
const TAG = /^[_$]*(kind|type|tag|typename)$/i;

/** What writing needs to know of a class's members to tell its copies from others, and its keys from typos. */
export function memberPlan(
  { owner, creation }: Mapping,
  fields: readonly BoundField[],
  { discriminants = {} }: Draft<ObjectPlan>,
): Draft<Pick<ObjectPlan, 'unbound' | 'literals'>> {
  const properties = [...new Map([...owner.properties, ...(creation.class?.properties ?? [])]).values()].filter(
    ({ name }) => !name.startsWith('#') && !Object.hasOwn(discriminants, name),
  );
  const unbound = properties.map(({ name }) => name).filter((name) => !fields.some((field) => field.name === name));
  const literals = properties.flatMap(({ name, type, initialText }): [string, Literal][] => {
    const isTag = TAG.test(name) && unbound.includes(name);
    const literal = onlyValueOf(type) ?? ((isTag && initialText) || undefined);
    return literal === undefined ? [] : [[name, literal]];
  });
  return {
    unbound: unbound.length > 0 ? unbound : undefined,
    literals: literals.length > 0 ? Object.fromEntries(literals) : undefined,
  };
}

/** The value of a type that allows just one. */
export function onlyValueOf({ alternatives: [only, other] }: TsType): Literal | undefined {
  const [literal, second] = (only?.kind === 'primitive' && !other && only.literals) || [];
  return second === undefined && typeof literal !== 'bigint' ? literal : undefined;
}
