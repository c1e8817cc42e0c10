import type { Contract } from '../../contract/contract.js';
import type { ComplexType, SchemaType } from '../../contract/xsd/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Mapping, Mappings } from '../mappings/model.js';
import { Inference } from './inference.js';

export interface InferredContract {
  readonly contract: Contract;
  readonly diagnostics: Diagnostic[];
  readonly impliedTypes: (mapping: Mapping) => readonly ComplexType[];
  /** What to call the unnamed types of classes and enums in a schema file. An enum has no namespace of its own. */
  readonly suggestedNames: ReadonlyMap<SchemaType, { readonly localName: string; readonly namespace?: string }>;
}

/**
 * The contract that mappings imply, with no services. It may say more than XSD can, such as an `all` group whose
 * children repeat.
 * @param namespace For the elements and types of which the mappings say nothing.
 * @param published For a schema file, where a skipped element has one place.
 */
export function inferContract(mappings: Mappings, namespace = '', published = false): InferredContract {
  const inference = new Inference(mappings, namespace, published);
  const { elements, types, diagnostics, suggestedNames, simpleTypes } = inference;
  const prefixes = new Map([...mappings.prefixes].filter(([, prefix]) => prefix !== ''));
  const enums = [...simpleTypes.suggestedNames].map(([type, localName]) => [type, { localName }] as const);
  return {
    contract: { schema: { elements, types, attributes: new Map() }, services: [], prefixes, sources: [], problems: [] },
    diagnostics,
    impliedTypes: (mapping) => inference.typesOf(mapping),
    suggestedNames: new Map<SchemaType, { readonly localName: string }>([...suggestedNames, ...enums]),
  };
}
