import type { ComplexType, ElementDeclaration } from '../../contract/xsd/model.js';

/** The named types that `xsi:type` may put in the place of `type`, nearest first. */
export function subtypesOf(type: ComplexType, element?: ElementDeclaration): ComplexType[] {
  const blocked = new Set<string>([...type.block, ...(element?.block ?? [])]);
  const found = new Set<ComplexType>([type]);
  for (const base of found)
    for (const derived of base.derived) if (!blocked.has(derived.derivation)) found.add(derived);
  return [...found].slice(1).filter(({ name }) => name);
}

export function isDerivedFrom(type: ComplexType, ancestor: ComplexType): boolean {
  return type === ancestor || (type.base?.kind === 'complex' && isDerivedFrom(type.base, ancestor));
}
