export { type AnyValue, RootElement, TypedValue } from './codec/any-values.js';
export type { ValidateOptions } from './codec/binding.js';
export type {
  EncodingName,
  MarshalBytesOptions,
  MarshalOptions,
  OutputEncoding,
  Stylesheet,
} from './codec/document/options.js';
export { BindingError, type BindingIssue } from './codec/errors.js';
export {
  ambiguousContent,
  attributeContent,
  auditedWriting,
  binaryTypes,
  blobFields,
  boundWildcards,
  builtInTypes,
  calendarTypes,
  changeChecks,
  choiceGroups,
  contentModels,
  copiedFields,
  dateFields,
  derivedTypes,
  enumerations,
  fieldAccess,
  fixedValues,
  floatingPoint,
  groupObjects,
  identityConstraints,
  inferredTypes,
  inlineElements,
  keptContent,
  lengthFacets,
  listTypes,
  mixedContent,
  nameTypes,
  nillableElements,
  objectHooks,
  objectReferences,
  openContent,
  patternFacets,
  placedTexts,
  prunedElements,
  rawMessages,
  selections,
  sharedFields,
  simpleContent,
  textConverters,
  unionTypes,
  wideContent,
} from './codec/features.js';
export type { Init, Input, OneOf } from './codec/init.js';
export type { IssueCode } from './codec/issue-codes.js';
export type { FromJsonOptions, JsonObject, JsonOptions, JsonValue, ToJsonOptions } from './codec/json/format.js';
export { createBinding } from './codec/json/json-binding.js';
export type { LooseOptions } from './codec/loose/built-in.js';
export { type DataRow, dataSetRows, readDataSet } from './codec/loose/data-set.js';
export { anyValue, type PlainValue, plainValue } from './codec/loose/plain-values.js';
export type { Marshaller, MarshallerContext } from './codec/marshaller.js';
export { customMarshallers } from './codec/marshaller-context.js';
export type { ReadLimits, ReadMode, ReadOptions, XmlInput } from './codec/read/options.js';
export { strayText } from './codec/read/stray-text.js';
export type { FieldTolerance, Tolerance } from './codec/read/tolerance.js';
export { Binding } from './codec/standard-binding.js';
export type { ItemStream } from './codec/stream/item-stream.js';
export type { StreamReadOptions, XmlSource } from './codec/stream/read-stream.js';
export type { ItemSelector } from './codec/stream/selection.js';
export { streamed } from './codec/write/streamed.js';
export type { WriteWarningOptions } from './codec/write/writer.js';
export { type ConverterRegistration, registerConverter } from './decorators/converters.js';
export * from './decorators/decorators.js';
export type { XmlClassDecorator, XmlMemberDecorator } from './decorators/dialects.js';
export {
  type BindingChoice,
  fromJson,
  marshal,
  marshalBytes,
  marshalStream,
  type StreamBindingChoice,
  toJson,
  unmarshal,
  unmarshalStream,
  validate,
} from './decorators/documents.js';
export { type MemberSelector, memberOf, type RecordedMember } from './decorators/member-of.js';
// The compiler's analysis of users' code loads only the files that an entry names.
export type { FieldType } from './decorators/option-table.js';
export type * from './decorators/options.js';
export type { AttributePlan, Class, IdentityPlan, ParticlePlan, Plan } from './plan/plan.js';
export type { PrefixOptions } from './plan/prefixes.js';
export type { Converter } from './plan/simple.js';
export type { Slip } from './plan/slips.js';
export type { XmlLimits } from './xml/limits.js';
export type { QName } from './xml/names.js';
export { XmlNodeWithParse as XmlNode } from './xml/node.js';
export type { XmlNodeAttribute } from './xml/parser.js';
