import { builtInTypes, featureSource } from './features.js';
import { loadBuiltIn } from './values/built-ins.js';
import type { Datatype } from './values/datatype.js';

/** For the built-in types where there is no plan. */
export const builtInFeatures = /* @__PURE__ */ featureSource([builtInTypes]);

export function builtInDatatype(localName: string): Datatype | undefined {
  return loadBuiltIn(localName, builtInFeatures);
}
