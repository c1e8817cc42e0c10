import { attribute, type SourceNode, tokens } from '../../documents/tree.js';
import { WSDL, WSDL_2, WSDL_MIME, WSDL_SOAP_11, WSDL_SOAP_12 } from '../../namespaces.js';
import type { Problems } from '../../problems.js';
import {
  encryptionRequirementsOf,
  featureOf,
  isPolicy,
  isSet,
  POLICY,
  type PolicyRequirement,
  requirementOf,
  requiresCertificate,
} from './assertions.js';

/** One thing that a policy asks for. */
export interface PolicyAssertion {
  readonly requirement: PolicyRequirement;
  readonly node: SourceNode;
  /** Set where it is attached to one message. */
  readonly only?: 'input' | 'output';
}

/** A policy in the normal form of WS-Policy: any one of the alternatives must be met in full. */
export type Alternatives = readonly (readonly PolicyAssertion[])[];

export const NOTHING: Alternatives = [[]];

/** Each optional assertion doubles the alternatives. Past this number, the ones with the most unsupported assertions go. */
const MOST_ALTERNATIVES = 64;
const UNDERSTOOD = [WSDL, WSDL_2, WSDL_MIME, WSDL_SOAP_11, WSDL_SOAP_12, `${WSDL_2}/soap`];

export function allOf(policies: readonly Alternatives[]): Alternatives {
  return policies.reduce(
    (all, next) => oneOf([all.flatMap((left) => next.map((right) => [...left, ...right]))]),
    NOTHING,
  );
}

function oneOf(policies: readonly Alternatives[]): Alternatives {
  const keyOf = ({ requirement, node, only }: PolicyAssertion): string =>
    `${requirement} ${requirement === 'unsupported' && node.localName} ${only}`;
  const distinct = policies.flat().map((asked) => new Map(asked.toReversed().map((one) => [keyOf(one), one])));
  const alternatives = new Map(
    distinct.map((asked) => [[...asked.keys()].sort().join(), [...asked.values()].reverse()]),
  );
  const cost = (asked: readonly PolicyAssertion[]): number =>
    asked.filter(({ requirement }) => requirement === 'unsupported').length;
  if (alternatives.size === 0) return NOTHING;
  return [...alternatives.values()].sort((a, b) => cost(a) - cost(b)).slice(0, MOST_ALTERNATIVES);
}

/**
 * Brings the policies of a contract into normal form, following their references. `All` is the cross product of its
 * children's alternatives and `ExactlyOne` their union. An optional assertion gives one alternative with it and one without.
 */
export class Normalizer {
  readonly #problems: Problems;
  readonly #byName = new Map<string, SourceNode>();
  readonly #known = new Map<SourceNode, Alternatives>();

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  /** Makes a policy known to references. */
  add(node: SourceNode): void {
    for (const { localName, value } of node.attributes) {
      if (/^(Id|id|Name)$/.test(localName)) this.#byName.set(value.trim(), node);
    }
  }

  /** What is attached to one element of a WSDL, by a policy or by an extension. */
  attachedTo(subject: SourceNode): Alternatives {
    const uris = tokens(subject.attributes.find(({ localName }) => localName === 'PolicyURIs')?.value);
    return allOf([
      ...uris.map((uri) => this.#referenced(uri, subject)),
      ...subject.children.map((child) => (POLICY.test(child.namespace) ? this.#of(child) : extension(child))),
    ]);
  }

  #of(node: SourceNode): Alternatives {
    let alternatives = this.#known.get(node);
    if (!alternatives) {
      // A policy that refers to itself adds nothing to itself.
      this.#known.set(node, NOTHING);
      alternatives = POLICY.test(node.namespace) ? this.#operator(node) : this.#assertion(node);
      this.#known.set(node, alternatives);
    }
    return alternatives;
  }

  #operator(node: SourceNode): Alternatives {
    if (node.localName === 'PolicyReference') return this.#referenced(attribute(node, 'URI') ?? '', node);
    if (!/^(Policy|All|ExactlyOne)$/.test(node.localName)) return NOTHING;
    return (node.localName === 'ExactlyOne' ? oneOf : allOf)(node.children.map((child) => this.#of(child)));
  }

  #assertion(node: SourceNode): Alternatives {
    const requirement = requirementOf(node);
    const certificate = requiresCertificate(node) ? 'certificate' : undefined;
    const requirements = ([requirement, certificate, ...encryptionRequirementsOf(node)] as const).filter(
      (one) => one !== undefined,
    );
    const goesOn = requirement !== 'unsupported' && !isSet(node, 'Ignorable');
    const nested = node.children.filter(
      (child) => goesOn && (isPolicy(child, 'Policy') || isPolicy(child, 'PolicyReference')),
    );
    const own = allOf([
      [requirements.map((one) => ({ requirement: one, node }))],
      ...nested.map((child) => this.#of(child)),
    ]);
    return isSet(node, 'Optional') ? oneOf([own, NOTHING]) : own;
  }

  #referenced(uri: string, at: SourceNode): Alternatives {
    const policy = this.#byName.get(uri) ?? this.#byName.get(uri.replace(/^.*#/, ''));
    if (policy) return this.#of(policy);
    const help =
      'if it asks for MTOM, WS-Addressing or security, list attachments(), addressing() or security() among the interceptors';
    this.#problems.note('invalid-contract', at, `the policy ${uri} is not in the contract, and is ignored`, help);
    return NOTHING;
  }
}

/** An extension of WSDL binds only if it is marked required. */
function extension(node: SourceNode): Alternatives {
  const isRequired = isSet(node, 'required');
  const requirement =
    featureOf(node) ?? (isRequired && !UNDERSTOOD.includes(node.namespace) ? 'unsupported' : undefined);
  if (!requirement) return NOTHING;
  return isRequired ? [[{ requirement, node }]] : [[{ requirement, node }], []];
}
