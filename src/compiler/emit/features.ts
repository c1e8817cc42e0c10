// Works out which optional parts of the run time a generated module must import.
//
// The plan is walked as plain data, and each object in it is put to every test in `NEEDS`. A few features depend on the
// direction of a message or on other features, and `featuresOf` adds those afterwards. A feature too many only makes
// the bundle larger, while a missing one throws at run time, so the tests err on the side of including.

import { featureOfBuiltIn } from '../../codec/values/built-ins.js';
import { WIDE } from '../../codec/wide/width.js';
import { Code, valueUse } from '../code.js';

type Part = Readonly<Record<string, unknown>>;

interface PlanData {
  readonly elements: readonly object[];
  readonly types: Part;
}

/** The run time's optional features, and what it is in a part of a plan that calls for each. */
const NEEDS: Readonly<Record<string, (part: Part, types: Part) => boolean>> = {
  ambiguousContent: (part, types) => Number(part.min) > 1 || hasDuplicates(leavesOf(part, types).map(localNameOf)),
  calendarTypes: (part) => usesBuiltIn(part, 'calendarPrimitive'),
  binaryTypes: (part) => usesBuiltIn(part, 'binaryPrimitive'),
  floatingPoint: (part) => part.as === 'number' || usesBuiltIn(part, 'floatingPrimitive'),
  nameTypes: (part) => usesBuiltIn(part, 'namePrimitive'),
  inferredTypes: (part) => part.inferred === true,
  rawMessages: (part) => part.raw === true,
  attributeContent: (part) => typeof part.attribute === 'string' || isData(part.anyAttribute),
  nillableElements: (part) => part.nillable === true,
  simpleContent: (part) => isData(part.text),
  inlineElements: (part) => part.inline === true,
  contentModels: (part, types) => !isFlat(part, types),
  prunedElements: (part) => part.element !== undefined && part.pruned !== undefined,
  copiedFields: (part) => part.copy !== undefined,
  enumerations: (part) => Array.isArray(part.enumeration ?? part.oneOf),
  lengthFacets: (part) =>
    part.restricts !== undefined && (part.length ?? part.minLength ?? part.maxLength) !== undefined,
  fixedValues: (part) => typeof part.fixed === 'string',
  objectHooks: (part) => (part.beforeRead ?? part.afterRead ?? part.beforeWrite) !== undefined,
  blobFields: (part) => part.as === 'Blob',
  auditedWriting: (part) => refersTo(part, /^xs:(ID|IDREFS?)$/),
  changeChecks: (part) => (part.factory ?? part.methods ?? part.inPlace) !== undefined || part.holds === 'last',
  boundWildcards: (part) => part.any !== undefined && part.objects !== undefined,
  choiceGroups: (part) => Array.isArray(part.choice),
  customMarshallers: (part) => part.marshaller instanceof Code,
  dateFields: (part) => part.as === 'Date',
  derivedTypes: (part) => part.abstract === true || (Array.isArray(part.subtypes) && part.subtypes.length > 0),
  fieldAccess: (part) =>
    part.field !== undefined && Boolean(part.access ?? part.methods ?? part.collection ?? part.computed),
  groupObjects: (part) =>
    Array.isArray(part.sequence ?? part.choice ?? part.all) && (part.field ?? part.splits) !== undefined,
  identityConstraints: (part) => Array.isArray(part.constraints),
  keptContent: (part) => part.keep === true,
  listTypes: (part) => part.list !== undefined || usesBuiltIn(part, 'defineList'),
  builtInTypes: (part) => isOpen(part) || refersTo(part, /^xs:anySimpleType$/) || Boolean(part.encoded),
  mixedContent: (part) => isData(part.mixed),
  objectReferences: (part) => part.id === true || Array.isArray(part.refers),
  openContent: isOpen,
  selections: (part) => Array.isArray(part.sequence) && part.selects !== undefined,
  patternFacets: (part) => Array.isArray(part.pattern) && part.pattern.length > 0,
  placedTexts: (part) => Array.isArray(part.texts),
  sharedFields: (part, types) => hasDuplicates(leavesOf(part, types).map((leaf) => leaf.field)),
  textConverters: (part) => part.converter instanceof Code || part.lexical === true,
  unionTypes: (part) => Array.isArray(part.union),
  wideContent: (part, types) =>
    [leavesOf(part, types), fieldsOf(part, types), part.subtypes].some(
      (list) => Array.isArray(list) && list.length > WIDE,
    ),
};

/** The features with which the writer may have to read its own output back to check it. */
const AUDITED = [
  'attributeContent',
  'builtInTypes',
  'contentModels',
  'customMarshallers',
  'derivedTypes',
  'identityConstraints',
  'keptContent',
  'nameTypes',
  'objectReferences',
];

/** The features that `builtInTypes` includes. */
const BUILT_IN = ['binaryTypes', 'calendarTypes', 'floatingPoint', 'listTypes', 'nameTypes'];

/** What the plan itself does not show. */
interface FeatureOptions {
  /** The keys that the generated plan goes without. */
  readonly omitted: ReadonlySet<string>;
  readonly hasSetters: boolean;
}

/** The `features` that a plan's clients need, if any. A binding adds what only documents and services do. */
export function featuresOf(
  plan: PlanData,
  services: readonly object[],
  { omitted, hasSetters }: FeatureOptions,
): Code[] | undefined {
  const parts = new Set<unknown>([plan, ...services]);
  for (const part of parts) {
    for (const inner of Object.values(part as Part)) if (isData(inner)) parts.add(inner);
  }
  // A list needs nothing but what its items do, unless it names types.
  const examined = ([...parts] as Part[]).filter((part) => !Array.isArray(part) || !part.every(isData));
  const needed = new Set(omitted.has('field') ? ['contentModels'] : []);
  for (const [name, needs] of Object.entries(NEEDS)) {
    if (examined.some((part) => needs(part, plan.types))) needed.add(name);
  }
  const read = partsInMessages(plan, services, ['output', 'outputHeaders', 'faults']);
  // A field that is read and then sent repeats what the XML said about its value, such as an `xsi:type`.
  const resends = [...partsInMessages(plan, services, ['input', 'inputHeaders'])].some(
    (part) => has(part, 'field') && read.has(part),
  );
  if (resends || AUDITED.some((name) => needed.has(name))) needed.add('auditedWriting');
  const readsAnyType = needed.has('builtInTypes') || needed.has('keptContent');
  if (hasSetters || [...(readsAnyType ? parts : read)].some((part) => has(part, 'arguments')))
    needed.add('changeChecks');
  if (needed.has('builtInTypes')) for (const name of BUILT_IN) needed.delete(name);
  return needed.size > 0 ? [...needed].sort().map((name) => valueUse({ from: 'xmlbind', name })) : undefined;
}

/** The parts of a plan that some of its operations' messages can hold. */
function partsInMessages(
  { elements, types }: PlanData,
  services: readonly object[],
  messages: readonly string[],
): Set<unknown> {
  const roots = new Map((elements as Part[]).toReversed().map((root) => [root.element, root]));
  const operations = (services as Part[]).flatMap((service) =>
    Object.values(service.operations as Record<string, Part>),
  );
  const found = new Set<unknown>(operations.flatMap((operation) => messages.map((key) => operation[key])));
  for (const part of found) {
    if (typeof part === 'string') found.add(types[part]).add(roots.get(part));
    else if (isData(part)) for (const inner of Object.values(part)) found.add(inner);
  }
  return found;
}

function has(part: unknown, key: string): boolean {
  return isData(part) && part[key] !== undefined;
}

function isOpen(part: Part): boolean {
  return typeof part.any === 'string' || refersTo(part, /^xs:anyType$/);
}

/** Whether a type's content is only elements and wildcards that each have a field of their own. */
function isFlat(type: Part, types: Part): boolean {
  const isPlain = ({ field, element, any, fixed, assumed }: Part): boolean =>
    field !== undefined && (element ?? any) !== undefined && (fixed ?? assumed) === undefined;
  const content = Array.isArray(type.content) ? type.content : [];
  return !type.inline && !type.mixed && content.every(isPlain) && !hasDuplicates(fieldsOf(type, types));
}

/** The fields of a type's own parts and those of its bases. */
function fieldsOf(type: unknown, types: Part): unknown[] {
  if (!isData(type)) return [];
  const parts = [type.content, type.attributes, type.anyAttribute, type.text, type.texts, type.embeds]
    .flat()
    .filter(isData);
  const base = typeof type.extends === 'string' ? types[type.extends] : undefined;
  return [...fieldsOf(base, types), ...parts.map(({ field }) => field)];
}

/** Whether a part refers to one of some built-in types. */
function refersTo(part: Part, types: RegExp): boolean {
  return Object.values(part).some((value) => typeof value === 'string' && types.test(value));
}

function usesBuiltIn(part: Part, feature: ReturnType<typeof featureOfBuiltIn>): boolean {
  return Object.values(part).some(
    (value) => typeof value === 'string' && value.startsWith('xs:') && featureOfBuiltIn(value.slice(3)) === feature,
  );
}

/** The elements and wildcards of a complex type, with those of its bases and its inline elements. */
function leavesOf(type: unknown, types: Part): Part[] {
  if (!isData(type)) return [];
  const resolve = (ref: unknown): unknown => (typeof ref === 'string' ? types[ref] : ref);
  const leaves = leavesOf(resolve(type.extends), types);
  const addLeaves = (particles: unknown): void => {
    if (!Array.isArray(particles)) return;
    for (const part of particles as Part[]) {
      if ((part.element ?? part.any) === undefined) {
        addLeaves(part.selects && [part.selects]);
        addLeaves(part.sequence ?? part.choice ?? part.all);
        continue;
      }
      leaves.push(part);
      const own = resolve(part.type);
      if (isData(own) && own.inline) leaves.push(...leavesOf(own, types));
    }
  };
  addLeaves(type.content);
  return leaves;
}

function localNameOf({ element }: Part): string | undefined {
  return typeof element === 'string' ? element.slice(element.indexOf(':') + 1) : undefined;
}

function hasDuplicates(values: readonly unknown[]): boolean {
  const defined = values.filter((value) => value !== undefined);
  return new Set(defined).size < defined.length;
}

function isData(value: unknown): value is Part {
  return typeof value === 'object' && value !== null && !(value instanceof Code);
}
