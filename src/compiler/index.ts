export type { Correction, Corrections } from '../contract/corrections/model.js';
export type { ContractLimits } from '../contract/limits.js';
export { ContractError, type Place, type SourceText } from '../contract/source.js';
export { type CheckOptions, type CheckResult, check } from './commands/check.js';
export type { Findings, FindingsOptions } from './commands/command-findings.js';
export type { Difference } from './commands/compare/compare.js';
export {
  type DescribeOptions,
  type DescribeResult,
  describe,
  type OperationDescription,
  type ServiceDescription,
} from './commands/describe.js';
export type { StatedAssumption } from './commands/fix.js';
export { type GenerateResult, generate } from './commands/generate.js';
export { type AdoptedClass, type InitOptions, type InitResult, init } from './commands/init.js';
export type { MockRequest } from './commands/mock/route.js';
export { type MockOptions, type MockResult, mock } from './commands/mock.js';
export { type DocumentTrip, type RoundtripOptions, type RoundtripResult, roundtrip } from './commands/roundtrip.js';
export { type SchemaOptions, type SchemaResult, schema } from './commands/schema.js';
export { type WatchEvent, watch } from './commands/watch.js';
export { wsdl2javaSettings } from './commands/wsdl2java.js';
export { loadContracts, loadSettings, type SettingsRequest } from './config.js';
export { CompilerError } from './diagnostics/cannot-run.js';
export type { DiagnosticCode } from './diagnostics/codes.js';
export type { Diagnostic, Fix, RelatedPlace } from './diagnostics/diagnostic.js';
export { type RenderOptions, renderDiagnostics } from './diagnostics/render.js';
export type { OptionEdit, OptionSite } from './edit/model.js';
export type { NearMiss, SteeringOptions } from './init/decisions.js';
export type { Databinding, Settings } from './settings.js';
