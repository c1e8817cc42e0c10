import { type Alternative, type ClassInfo, inherits, type TsType } from './model.js';

/** The pairs of types that are being compared. One that comes round again is taken to fit. */
type Assumed = Map<object, Set<object>>;

/** Whether every value of `from` is one of `to`, as far as binding cares. Their own undefined and null are left aside. */
export function isAssignable(from: TsType, to: TsType, assumed: Assumed = new Map()): boolean {
  if (isOpaque(from) || isOpaque(to) || from === to || assumed.get(from)?.has(to)) return true;
  const known = assumed.get(from) ?? new Set();
  assumed.set(from, known.add(to));
  const result = from.alternatives.flatMap(eachLiteral).every((a) => to.alternatives.some((b) => fits(a, b, assumed)));
  if (!result) known.delete(to);
  return result;
}

/** As `isAssignable`, with undefined and null counted. */
export function isWhollyAssignable(from: TsType, to: TsType, assumed?: Assumed): boolean {
  if (isOpaque(from) || isOpaque(to)) return true;
  return (!from.optional || to.optional) && (!from.nullable || to.nullable) && isAssignable(from, to, assumed);
}

/** The values of a union of two enums may each fit another alternative. */
function eachLiteral(one: Alternative): Alternative[] {
  return one.kind === 'primitive' && one.literals
    ? one.literals.map((value) => ({ ...one, literals: [value] }))
    : [one];
}

function isOpaque({ alternatives }: TsType): boolean {
  return alternatives.some(({ kind }) => kind === 'unknown' || kind === 'unresolved');
}

function fits(a: Alternative, b: Alternative, assumed: Assumed): boolean {
  // The items for a collection class are an array until they are added.
  if ('item' in a && a.declared && !a.add && !('item' in b && b.declared)) return fits(a.declared, b, assumed);
  if (a.kind === 'primitive' && b.kind === 'primitive') {
    return (
      a.representation === b.representation &&
      (!b.buffer || a.buffer === true) &&
      (!b.literals || a.literals?.every((one) => b.literals?.includes(one)) === true)
    );
  }
  if (a.kind === 'object' && b.kind === 'object')
    return inherits(a.info, b.info) || hasShapeOf(a.info, b.info, assumed);
  if ('item' in a && 'item' in b) {
    const keys = !a.key || !b.key || isWhollyAssignable(a.key, b.key, assumed);
    return a.kind === b.kind && keys && isWhollyAssignable(a.item, b.item, assumed);
  }
  // The model does not look inside a tuple or a record, which may be an array or have an interface's shape.
  if (a.kind === 'unsupported' && b.kind === 'array') return true;
  if (a.kind === 'unsupported' || b.kind === 'unsupported')
    return [a, b].every(
      (one) => one.kind === 'unsupported' || (one.kind === 'object' && one.info.kind === 'interface'),
    );
  if ('item' in a) return b.kind === 'object' && ['Iterable', 'ArrayLike'].includes(b.info.name);
  return a.kind === b.kind;
}

/** An interface has no identity, so it goes by its members. */
function hasShapeOf(a: ClassInfo, b: ClassInfo, assumed: Assumed): boolean {
  if (a.kind === 'class' && b.kind === 'class') return false;
  return (
    [...b.methods.keys()].every((name) => a.methods.has(name) || a.properties.has(name) || name in Object.prototype) &&
    [...b.properties.values()].every(({ name, type }) => {
      const own = a.properties.get(name);
      return own ? isWhollyAssignable(own.type, type, assumed) : type.optional || a.methods.has(name);
    })
  );
}
