import type { Plan } from '../plan/plan.js';
import {
  ambiguousContent,
  attributeContent,
  auditedWriting,
  blobFields,
  builtInTypes,
  changeChecks,
  choiceGroups,
  contentModels,
  copiedFields,
  dateFields,
  derivedTypes,
  enumerations,
  type FeatureSource,
  featureSource,
  fieldAccess,
  fixedValues,
  groupObjects,
  inferredTypes,
  inlineElements,
  lengthFacets,
  mixedContent,
  nillableElements,
  objectHooks,
  prunedElements,
  rawMessages,
  sharedFields,
  simpleContent,
  textConverters,
  unionTypes,
  wideContent,
} from './features.js';
import { JsonBinding } from './json/json-binding.js';
import { customMarshallers } from './marshaller-context.js';

/** The features that a plan gets from `new Binding` without listing them. */
export const STANDARD: readonly object[] = [
  ambiguousContent,
  changeChecks,
  auditedWriting,
  objectHooks,
  fixedValues,
  lengthFacets,
  enumerations,
  copiedFields,
  prunedElements,
  contentModels,
  inlineElements,
  simpleContent,
  nillableElements,
  attributeContent,
  rawMessages,
  inferredTypes,
  blobFields,
  choiceGroups,
  customMarshallers,
  dateFields,
  derivedTypes,
  fieldAccess,
  groupObjects,
  builtInTypes,
  mixedContent,
  sharedFields,
  textConverters,
  unionTypes,
  wideContent,
];

/** For values that are converted outside any plan. */
export const standardFeatures: FeatureSource = /* @__PURE__ */ featureSource(STANDARD);

export function withStandardFeatures(plan: Plan): Plan {
  return { ...plan, features: [...STANDARD, ...(plan.features ?? [])] };
}

/** Reads and writes documents by one plan. The generated module exports one as `binding`. */
export class Binding extends JsonBinding {
  constructor(plan: Plan) {
    super(withStandardFeatures(plan));
  }

  /** What `createBinding` gives is a `Binding` too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a user's subclass must keep the usual meaning
    return Object.prototype.isPrototypeOf.call((this === Binding ? JsonBinding : this).prototype, value as object);
  }
}
