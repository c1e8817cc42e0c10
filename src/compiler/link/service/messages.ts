import type { Message, Operation } from '../../../contract/wsdl/model.js';
import { bodyElements } from '../../../contract/wsdl/part-elements.js';
import type { ElementDeclaration } from '../../../contract/xsd/model.js';
import type { PartPlan } from '../../../plan/service.js';
import { type Code, code, typeUse } from '../../code.js';
import type { Settings } from '../../settings.js';
import type { Draft } from '../draft.js';
import type { ElementBinding, Generator } from '../generated/generator.js';
import { allFields, type GeneratedClass } from '../generated/model.js';
import { packageType } from '../generated/type-code.js';
import { memberName, NamePool, variableName } from '../identifiers.js';
import { subtypesOf } from '../subtypes.js';

export interface PartContext {
  readonly generator: Generator;
  readonly settings: Settings;
  /** Puts a global element among the plan's. */
  root(declaration: ElementDeclaration): ElementBinding;
}

export interface MethodValue {
  readonly name: string;
  /** What the receiver gets. */
  readonly type: Code;
  /** What the sender may give. */
  readonly input: Code;
  /** The sender may leave it out. */
  readonly optional: boolean;
}

/** An element of a body, a header or a detail. */
export interface LinkedPart {
  readonly plan: Draft<PartPlan>;
  readonly use: ElementBinding;
}

export interface LinkedMessage {
  readonly parts: readonly LinkedPart[];
  readonly values: readonly MethodValue[];
  /** The values are the fields of the one element, and stand in for it. */
  readonly unwrapped: boolean;
  /** The wrapper element, if it can carry more than its unwrapped fields hold. */
  readonly lossyWrapper?: ElementDeclaration | undefined;
}

export function linkPart(declaration: ElementDeclaration, { generator, root }: PartContext): LinkedPart {
  const { builder } = generator;
  const use = declaration.global ? root(declaration) : generator.root(declaration);
  const plan = declaration.global
    ? builder.name(declaration.name)
    : builder.element({ declaration, min: 1, max: 1 }, use.holding);
  generator.finish();
  return { use, plan };
}

export function linkMessage(operation: Operation, message: Message, context: PartContext): LinkedMessage {
  const { settings } = context;
  const elements = bodyElements(operation, message);
  const parts = elements.map((element) => linkPart(element, context));
  const unwraps = settings.databinding !== 'none' && (operation.style === 'rpc' || settings.unwrap);
  const only = parts.length === 1 && unwraps ? parts[0]?.use.declaration : undefined;
  const fields = only && !only.abstract && only.choices.length === 0 ? allFields(only) : undefined;
  if (fields && (message === operation.input || fields.length <= 1)) {
    const values = fields.map(({ name, type, optional }) => ({
      name,
      type: optional ? code`${type} | undefined` : type,
      input: code`${inputOf(type)}${optional ? ' | undefined' : ''}`,
      optional,
    }));
    return { parts, values, unwrapped: true, lossyWrapper: elements.find((one) => saysMore(one, fields.length)) };
  }
  const names = new NamePool();
  const nameOf = (index: number): string =>
    parts.length === 1 ? 'request' : names.take(variableName(memberName(message.body[index]?.name ?? '')));
  return { parts, values: parts.map((part, index) => partValue(nameOf(index), part, settings)), unwrapped: false };
}

/** Whether a wrapper element may be nil in place of its fields, or have a subtype with others. */
function saysMore(wrapper: ElementDeclaration, fieldCount: number): boolean {
  const { type, nillable } = wrapper;
  if (nillable && fieldCount > 0) return true;
  return type.kind === 'complex' && subtypesOf(type, wrapper).some(({ abstract }) => !abstract);
}

export function partValue(name: string, { use }: LinkedPart, settings: Settings): MethodValue {
  if (settings.databinding === 'none') {
    return { name, type: code`string`, input: typeUse({ from: 'xmlbind/soap', name: 'RawXml' }), optional: false };
  }
  const { declaration } = use;
  const { type } = use.value;
  const isFlat = declaration && allFields(declaration).every((field) => !field.isArray && !mayHoldArrays(field.type));
  return {
    name,
    type,
    input: isFlat ? type : inputOf(type),
    optional: declaration !== undefined && needsNothing(declaration),
  };
}

function mayHoldArrays(type: Code): boolean {
  return type.parts.some((part) => typeof part !== 'string' && part.target.from.startsWith('generated:'));
}

/** An object literal for a generated class may leave out its arrays. */
function inputOf(type: Code): Code {
  return mayHoldArrays(type) ? code`${packageType('Input')}<${type}>` : type;
}

function needsNothing(declaration: GeneratedClass): boolean {
  if (declaration.abstract || declaration.choices.length > 0) return false;
  const isEmptiable = declaration.fields.every(
    ({ optional, source }) => optional || (source.repeats && !source.wrapper),
  );
  return isEmptiable && (!declaration.base || needsNothing({ ...declaration.base, abstract: false }));
}
