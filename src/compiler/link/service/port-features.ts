import { isDeepStrictEqual } from 'node:util';
import type { Contract } from '../../../contract/contract.js';
import type { Message, Operation, Port, PortPolicy } from '../../../contract/wsdl/model.js';
import type { OperationPlan, PortPlan } from '../../../plan/service.js';
import { code, join, valueUse } from '../../code.js';
import type { Draft } from '../draft.js';
import type { LinkedMethod } from './methods.js';

/** A schema that has one of these refers to attachments from its own elements. */
const SWA_REF = '{http://ws-i.org/profiles/basic/1.1/xsd}swaRef';
const XOP_INCLUDE = '{http://www.w3.org/2004/08/xop/include}Include';

/** What a port's policy asks for, and the interceptors that provide it. */
export function portFeatures(
  { policy, operations }: Port,
  methods: readonly LinkedMethod[],
  { schema }: Contract,
): Omit<Draft<PortPlan>, 'name' | 'soap'> {
  const { mtom, addressing, referenceParameters } = policy;
  const security = securityOf(policy, methods);
  const isAddressed = addressing !== undefined || referenceParameters.length > 0;
  const attaches =
    mtom !== undefined ||
    schema.types.has(SWA_REF) ||
    schema.elements.has(XOP_INCLUDE) ||
    operations.some(({ input, output }) => input.attachments ?? output?.attachments);
  const calls = [
    ...(isAddressed ? ['addressing'] : []),
    ...(security.policy || security.policies ? ['policyCheck'] : []),
    ...(attaches ? ['attachments'] : []),
  ].map((name) => code`${valueUse({ from: 'xmlbind/soap', name })}()`);
  return {
    mtom,
    addressing: addressing && { version: addressing.version, optional: !addressing.required || undefined },
    referenceParameters: referenceParameters.length > 0 ? referenceParameters : undefined,
    ...security,
    interceptors: calls.length > 0 ? code`() => [${join(calls, ', ')}]` : undefined,
  };
}

/** The first method's policy stands for the port's, and the others state theirs where it differs. */
function securityOf(
  { operations }: PortPolicy,
  methods: readonly LinkedMethod[],
): Pick<Draft<PortPlan>, 'policy' | 'policies'> {
  const all = methods.map(({ name, operation }) => {
    const alternatives = operations.get(operation.name)?.alternatives ?? [];
    return [name, alternatives.filter((one) => alternatives.length > 1 || Object.keys(one).length > 0)] as const;
  });
  const usual = all[0]?.[1] ?? [];
  const others = all.filter(([, alternatives]) => !isDeepStrictEqual(alternatives, usual));
  return {
    policy: usual.length > 0 ? usual : undefined,
    policies: others.length > 0 ? Object.fromEntries(others) : undefined,
  };
}

/** @param ports Those that offer the operation. */
export function operationFeatures(
  { actions, soapAction, input, output }: Operation,
  ports: readonly Port[],
): Pick<Draft<OperationPlan>, 'addressing' | 'inputAttachments' | 'outputAttachments'> {
  const names = (message: Message | undefined) => (message?.attachments?.length ? message.attachments : undefined);
  const addressing = {
    input: actions.stated ?? (soapAction === '' ? actions.input : undefined),
    output: actions.output,
    faults: actions.faults.size > 0 ? Object.fromEntries(actions.faults) : undefined,
  };
  // A contract that states its actions may be called with WS-Addressing, even if no policy says so.
  const isAddressed =
    actions.stated !== undefined || ports.some(({ policy }) => policy.addressing ?? policy.referenceParameters[0]);
  return {
    addressing: isAddressed ? addressing : undefined,
    inputAttachments: names(input),
    outputAttachments: names(output),
  };
}
