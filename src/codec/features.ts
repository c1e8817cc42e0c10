import { selectorText } from '../plan/rules/selectors.js';
import { Doctype } from '../xml/doctype.js';
import { replay } from '../xml/node.js';
import { KeptXmlRecorder } from './keep/recorder.js';
import type { marshallerContext } from './marshaller-context.js';
import { accessorOf, fromCollection, toCollection } from './model/access.js';
import { anyAttributeOf, assumedIn, attributeOf, sharingOf, textContentOf } from './model/complex-type.js';
import { Origins } from './model/origins.js';
import { AnyParticle } from './model/particles.js';
import { leafOfClass, runHook } from './model/shape.js';
import { PlacedTexts } from './placed-texts.js';
import { AmbiguousMatcher } from './read/ambiguous-matcher.js';
import { argumentsOf } from './read/arguments.js';
import { readDeclaredAttributes } from './read/attributes.js';
import { openBound } from './read/bound-wildcard.js';
import { ChangeWatch, inArrivalOrder } from './read/change-watch.js';
import type { openCustom } from './read/custom.js';
import { refuseAbstract } from './read/element.js';
import { shortDecimal } from './read/fast/values.js';
import { checkCopy, checkGetter } from './read/field-checks.js';
import { IdentityConstraints } from './read/identity-constraints.js';
import { InlineElement, keepEmpty } from './read/inline.js';
import { openAdmitted, openUntyped } from './read/nodes.js';
import { openPruned } from './read/pruned.js';
import { References } from './read/references.js';
import { openSelected } from './read/selected.js';
import { checkMixedText, readText } from './read/text-content.js';
import { enumCodec, membersCodec } from './values/codec.js';
import { enumerationCheck, lengthCheck, notOneOf, patternCheck } from './values/facets.js';
import { blobForm, toBlob } from './values/forms/blobs.js';
import { dateForm } from './values/forms/dates.js';
import { numberSpellings } from './values/forms/number-spellings.js';
import { inferredRead } from './values/inferred-read.js';
import { listCodec } from './values/list-codec.js';
import { binaryPrimitive, bytesForm } from './values/optional/binary-types.js';
import { calendarPrimitive } from './values/optional/calendar-types.js';
import { floatingPrimitive, fractionForm } from './values/optional/floating-point.js';
import { defineList } from './values/optional/list-types.js';
import { nameForm, namePrimitive } from './values/optional/name-types.js';
import { defineUnion } from './values/optional/union-types.js';
import { patternMatcher } from './values/patterns/pattern-test.js';
import { sameValue } from './values/same-value.js';
import { converterCodec, lexicalCodec } from './values/text-codecs.js';
import { unionCodec } from './values/union-codec.js';
import { AttributeIndex } from './wide/attribute-index.js';
import { CandidateIndex } from './wide/candidate-index.js';
import { FieldIndex } from './wide/field-index.js';
import { GroupIndex } from './wide/group-index.js';
import { subtypesNamed } from './wide/named-types.js';
import { chooseSubtype } from './write/actual-type.js';
import { referenceTo, writeAttributes, writeConstants, writeLooseAttributes } from './write/attributes.js';
import { admitsObject, writeBound } from './write/bound-wildcard.js';
import { checkElement, chooseBranch, sharedMatch, takesNext } from './write/choice.js';
import { writeFieldless, writeInline, writeQueued, writeUnbound } from './write/content.js';
import { auditDocument, auditText } from './write/document.js';
import { writeAsRead, writeNil, writeText } from './write/element.js';
import { FastAttributes } from './write/fast/attributes.js';
import { spellFraction } from './write/fast/values.js';
import { writeGroupItem, writeSplit } from './write/group-item.js';
import { WrittenKeys } from './write/identity-constraints.js';
import { writeMixed } from './write/mixed.js';
import { writeAdmitted, type writeCustom, writeUntyped } from './write/nodes.js';
import { reportLeftovers, runBeforeWrite } from './write/pending-values.js';
import { WrittenReferences } from './write/references.js';
import { writeSelected } from './write/selected.js';
import { checkKept } from './write/unbound-keys.js';
import { fixedText, includeOf } from './write/value.js';
import { passesAsBytes } from './xop.js';

/*
 * To add a feature: list its functions in `Features`, put them in a group below, and reach them only through
 * `model.feature(name)`, since an import would bring them into every bundle. A new group must also be exported by
 * index.ts, be in `STANDARD` if released stubs need it, and get a rule in compiler/emit/features.ts.
 */

/** The code that only some plans need. A plan brings its own, so that no other stub has to bundle it. */
export interface Features {
  readonly accessorOf: typeof accessorOf;
  readonly fromCollection: typeof fromCollection;
  readonly toCollection: typeof toCollection;
  readonly AmbiguousMatcher: typeof AmbiguousMatcher;
  readonly chooseBranch: typeof chooseBranch;
  readonly chooseSubtype: typeof chooseSubtype;
  readonly converterCodec: typeof converterCodec;
  readonly lexicalCodec: typeof lexicalCodec;
  readonly blobForm: typeof blobForm;
  readonly toBlob: typeof toBlob;
  readonly dateForm: typeof dateForm;
  readonly marshallerContext: typeof marshallerContext;
  readonly openCustom: typeof openCustom;
  readonly writeCustom: typeof writeCustom;
  readonly writeGroupItem: typeof writeGroupItem;
  readonly writeSplit: typeof writeSplit;
  readonly openAdmitted: typeof openAdmitted;
  readonly openUntyped: typeof openUntyped;
  readonly writeAdmitted: typeof writeAdmitted;
  readonly writeUntyped: typeof writeUntyped;
  readonly listCodec: typeof listCodec;
  readonly openBound: typeof openBound;
  readonly writeBound: typeof writeBound;
  readonly admitsObject: typeof admitsObject;
  readonly writeMixed: typeof writeMixed;
  readonly checkElement: typeof checkElement;

  readonly sharedMatch: typeof sharedMatch;
  readonly takesNext: typeof takesNext;
  readonly unionCodec: typeof unionCodec;
  readonly patternMatcher: typeof patternMatcher;
  readonly IdentityConstraints: typeof IdentityConstraints;
  readonly AttributeIndex: typeof AttributeIndex;
  readonly CandidateIndex: typeof CandidateIndex;
  readonly FieldIndex: typeof FieldIndex;
  readonly subtypesNamed: typeof subtypesNamed;
  readonly GroupIndex: typeof GroupIndex;
  readonly WrittenKeys: typeof WrittenKeys;
  readonly PlacedTexts: typeof PlacedTexts;
  readonly References: typeof References;
  readonly openSelected: typeof openSelected;
  readonly writeSelected: typeof writeSelected;
  readonly WrittenReferences: typeof WrittenReferences;
  readonly calendarPrimitive: typeof calendarPrimitive;
  readonly binaryPrimitive: typeof binaryPrimitive;
  readonly bytesForm: typeof bytesForm;
  readonly floatingPrimitive: typeof floatingPrimitive;
  readonly fractionForm: typeof fractionForm;
  readonly namePrimitive: typeof namePrimitive;
  readonly nameForm: typeof nameForm;
  readonly inferredRead: typeof inferredRead;
  readonly defineList: typeof defineList;
  readonly defineUnion: typeof defineUnion;
  readonly numberSpellings: typeof numberSpellings;
  readonly Doctype: typeof Doctype;
  readonly auditText: typeof auditText;
  readonly attributeOf: typeof attributeOf;
  readonly anyAttributeOf: typeof anyAttributeOf;
  readonly textContentOf: typeof textContentOf;
  readonly sharingOf: typeof sharingOf;
  readonly readDeclaredAttributes: typeof readDeclaredAttributes;
  readonly FastAttributes: typeof FastAttributes;
  readonly writeAttributes: typeof writeAttributes;
  readonly writeConstants: typeof writeConstants;
  readonly referenceTo: typeof referenceTo;
  readonly writeNil: typeof writeNil;
  readonly AnyParticle: typeof AnyParticle;
  readonly readText: typeof readText;
  readonly writeText: typeof writeText;
  readonly checkMixedText: typeof checkMixedText;
  readonly InlineElement: typeof InlineElement;
  readonly keepEmpty: typeof keepEmpty;
  readonly writeInline: typeof writeInline;
  readonly checkKept: typeof checkKept;
  readonly assumedIn: typeof assumedIn;
  readonly reportLeftovers: typeof reportLeftovers;
  readonly writeFieldless: typeof writeFieldless;
  readonly writeQueued: typeof writeQueued;
  readonly writeUnbound: typeof writeUnbound;
  readonly refuseAbstract: typeof refuseAbstract;
  readonly openPruned: typeof openPruned;
  readonly checkGetter: typeof checkGetter;
  readonly checkCopy: typeof checkCopy;
  readonly enumerationCheck: typeof enumerationCheck;
  readonly notOneOf: typeof notOneOf;
  readonly enumCodec: typeof enumCodec;
  readonly lengthCheck: typeof lengthCheck;

  readonly patternCheck: typeof patternCheck;
  readonly leafOfClass: typeof leafOfClass;
  readonly selectorText: typeof selectorText;
  readonly fixedText: typeof fixedText;
  readonly runHook: typeof runHook;
  readonly runBeforeWrite: typeof runBeforeWrite;
  readonly auditDocument: typeof auditDocument;
  readonly writeAsRead: typeof writeAsRead;
  readonly replay: typeof replay;
  readonly writeLooseAttributes: typeof writeLooseAttributes;
  readonly includeOf: typeof includeOf;
  readonly passesAsBytes: typeof passesAsBytes;
  readonly shortDecimal: typeof shortDecimal;
  readonly spellFraction: typeof spellFraction;
  readonly membersCodec: typeof membersCodec;
  readonly ChangeWatch: typeof ChangeWatch;
  readonly inArrivalOrder: typeof inArrivalOrder;
  readonly sameValue: typeof sameValue;
  readonly argumentsOf: typeof argumentsOf;
  readonly Origins: typeof Origins;
  readonly KeptXmlRecorder: typeof KeptXmlRecorder;
}

export interface FeatureSource {
  /** Throws if the plan does not list it. */
  feature<Name extends keyof Features>(name: Name): Features[Name];
  optionalFeature<Name extends keyof Features>(name: Name): Features[Name] | undefined;
}

/**
 * For generated code: among the `features` of a plan with private fields, lone getters, access methods, or collections
 * other than arrays.
 */
export const fieldAccess: object = {
  accessorOf,
  fromCollection,
  toCollection,
  checkGetter,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which an element's name may not decide its place. */
export const ambiguousContent: object = { AmbiguousMatcher } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:choice`. */
export const choiceGroups: object = { chooseBranch } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has subtypes or abstract types. */
export const derivedTypes: object = { chooseSubtype, refuseAbstract } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan with converters, or fields that hold a whole text as a string. */
export const textConverters: object = { converterCodec, lexicalCodec } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which a field is a `Date`. */
export const dateFields: object = { dateForm } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which a field is a `Blob`. */
export const blobFields: object = { blobForm, toBlob } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has mixed content. */
export const mixedContent: object = { writeMixed, checkMixedText } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which one field holds several elements. */
export const sharedFields: object = {
  checkElement,

  sharedMatch,
  takesNext,
  leafOfClass,
} satisfies Partial<Features>;

/**
 * For generated code: among the `features` of a plan in which a type has very many elements, attributes or subtypes.
 */
export const wideContent: object = {
  AttributeIndex,
  CandidateIndex,
  FieldIndex,
  GroupIndex,
  subtypesNamed,
  inArrivalOrder,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:union`. */
export const unionTypes: object = {
  unionCodec,
  defineUnion,
  numberSpellings,
  membersCodec,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:pattern`. */
export const patternFacets: object = { patternMatcher, numberSpellings, patternCheck } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:unique`, an `xs:key` or an `xs:keyref`. */
export const identityConstraints: object = { IdentityConstraints, WrittenKeys } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which objects have ids, or refer to others by those. */
export const objectReferences: object = { References, WrittenReferences } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which fields hold the texts between an element's children. */
export const placedTexts: object = { PlacedTexts } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan whose paths have positions or tests. */
export const selections: object = { openSelected, writeSelected, selectorText } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has a class with `keep`. */
export const keptContent: object = { KeptXmlRecorder, checkKept } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which an occurrence of a group is an object. */
export const groupObjects: object = { writeGroupItem, writeSplit } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which an `xs:any` holds objects of bound classes. */
export const boundWildcards: object = { admitsObject, openBound, writeBound } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:any` or an `xs:anyType`. */
export const openContent: object = {
  openAdmitted,
  openUntyped,
  writeAdmitted,
  writeUntyped,
  writeNil,
  AnyParticle,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which a value can be an `xs:list`. */
export const listTypes: object = { listCodec, defineList, lengthCheck } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has dates, times or durations. */
export const calendarTypes: object = { calendarPrimitive } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:base64Binary` or an `xs:hexBinary`. */
export const binaryTypes: object = { binaryPrimitive, bytesForm, includeOf, passesAsBytes } satisfies Partial<Features>;

/**
 * For generated code: among the `features` of a plan that has an `xs:float` or an `xs:double`, or holds a decimal as a
 * number.
 */
export const floatingPoint: object = {
  floatingPrimitive,
  fractionForm,
  shortDecimal,
  spellFraction,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:anyURI`, an `xs:QName` or an `xs:NOTATION`. */
export const nameTypes: object = { namePrimitive, nameForm } satisfies Partial<Features>;

/**
 * For generated code: among the `features` of a plan in which a field has the schema type that its own type suggests.
 */
export const inferredTypes: object = { inferredRead } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan whose operations take and give XML. */
export const rawMessages: object = { Doctype, auditText } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which an `xsi:type` may name any built-in type. */
export const builtInTypes: object = [binaryTypes, calendarTypes, floatingPoint, listTypes, nameTypes];

/**
 * For generated code: among the `features` of a plan for which writing may have to read its result back, or repeat what
 * was read.
 */
export const auditedWriting: object = { auditDocument, writeAsRead, Origins } satisfies Partial<Features>;

/**
 * For generated code: among the `features` of a plan in which constructors, factories or setters get values that are
 * read.
 */
export const changeChecks: object = { ChangeWatch, inArrivalOrder, sameValue, argumentsOf } satisfies Partial<Features>;

/** What only a whole document needs. It may have a DOCTYPE, and its root may be any element that has an `xsi:type`. */
export const documentFeatures: readonly object[] = [
  auditedWriting,
  builtInTypes,
  changeChecks,
  openContent,
  { Doctype, replay, writeLooseAttributes } satisfies Partial<Features>,
];

/** For values that are converted outside any plan. */
export function featureSource(features: readonly object[]): FeatureSource {
  const merged: Features = Object.assign({}, ...features.flat());
  return { feature: (name) => merged[name], optionalFeature: (name) => merged[name] };
}

/** For generated code: among the `features` of a plan that has attributes. */
export const attributeContent: object = {
  attributeOf,
  anyAttributeOf,
  sharingOf,
  readDeclaredAttributes,
  writeAttributes,
  FastAttributes,
  writeConstants,
  referenceTo,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has nillable elements. */
export const nillableElements: object = { writeNil } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which a complex type has a text as its value. */
export const simpleContent: object = { textContentOf, readText, writeText } satisfies Partial<Features>;

/**
 * For generated code: among the `features` of a plan that has elements with no object of their own, such as the steps
 * of a path.
 */
export const inlineElements: object = { InlineElement, keepEmpty, writeInline } satisfies Partial<Features>;

/**
 * For generated code: among the `features` of a plan whose content is more than a sequence of elements that each have
 * their own field.
 */
export const contentModels: object = {
  assumedIn,
  reportLeftovers,
  writeFieldless,
  writeQueued,
  writeUnbound,
} satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that lacks the types of some elements. */
export const prunedElements: object = { openPruned } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which one field stands in several places. */
export const copiedFields: object = { checkCopy } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:enumeration`, or a field of an enum type. */
export const enumerations: object = { enumerationCheck, notOneOf, enumCodec } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that limits the length of a value. */
export const lengthFacets: object = { lengthCheck } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which an element, an attribute or a text has a fixed value. */
export const fixedValues: object = { fixedText } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has hooks, such as `afterRead`. */
export const objectHooks: object = { runHook, runBeforeWrite } satisfies Partial<Features>;
