import { closest } from '../../contract/suggest.js';
import { isSimpleTypePlan, type TypePlan } from '../../plan/plan.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Draft } from './draft.js';

type Types = ReadonlyMap<string, Draft<TypePlan>>;

/** The part of a plan that binds a field. Only an element and a text have a type and no `attribute`. */
interface FieldHolder {
  readonly field: string;
  readonly type?: string | TypePlan;
  readonly attribute?: string;
  cdata?: true;
}

/** Applies the setting `cdata`, which names fields as `Class.field`. */
export function markCdata(chosen: readonly string[], types: Types): void {
  if (chosen.length === 0) return;
  const fields = new Map<string, FieldHolder[]>();
  for (const [key, type] of types) {
    for (const holder of holdersIn(type)) {
      const name = `${key.replace(/#.*/, '')}.${holder.field}`;
      fields.set(name, [...(fields.get(name) ?? []), holder]);
    }
  }
  const holdsText = ({ type, attribute }: FieldHolder): boolean => {
    if (type === undefined || type === 'xs:anyType' || attribute !== undefined) return false;
    const plan = typeof type === 'string' ? types.get(type) : type;
    return !plan || isSimpleTypePlan(plan as TypePlan);
  };
  for (const name of chosen) {
    const texts = fields.get(name)?.filter(holdsText);
    if (texts?.length) {
      for (const holder of texts) holder.cdata = true;
      continue;
    }
    const candidates = [...fields].flatMap(([one, holders]) => (holders.some(holdsText) ? [one] : []));
    const meant = texts ? undefined : closest(name, candidates);
    const problem = texts ? 'which does not hold the text of an element' : 'which is not a bound field';
    const help = meant
      ? `did you mean ${meant}?`
      : 'name the class that declares the field with the text, as Class.field';
    throw new CompilerError(`the setting "cdata" has ${name}, ${problem}`, { help });
  }
}

function holdersIn(part: unknown): FieldHolder[] {
  if (Array.isArray(part)) return part.flatMap(holdersIn);
  if (typeof part !== 'object' || part === null || Object.getPrototypeOf(part) !== Object.prototype) return [];
  const inner = Object.values(part).flatMap(holdersIn);
  return 'field' in part && typeof part.field === 'string' ? [part as FieldHolder, ...inner] : inner;
}
