import type { Contract } from '../contract/contract.js';
import { memberName } from './link/identifiers.js';
import { selectServices } from './link/selection.js';
import type { Mappings } from './mappings/model.js';
import type { Settings } from './settings.js';

/** The contract with only those errors left that the chosen operations and the user's classes reach. */
export function asChosen(contract: Contract, settings: Settings, { named }: Mappings): Contract {
  const { services, problemsFor } = contract;
  // Without operations, any element may be a document.
  if (!problemsFor || (services.length === 0 && !settings.prune)) return contract;
  const { operation } = settings;
  let chosen = services;
  try {
    chosen = selectServices(services, settings);
  } catch {
    // The errors may be why a name is not found, so they must all be shown.
    return contract;
  }
  const problems = problemsFor({
    operations: chosen
      .flatMap(({ ports }) => ports.flatMap(({ operations }) => operations.map(({ name }) => name)))
      .filter((name) => !operation?.length || operation.includes(name) || operation.includes(memberName(name))),
    components: named.flatMap(({ element, typeName }) => [element?.localName ?? [], typeName?.localName ?? []].flat()),
    isPruned: settings.prune === true && !operation?.length && named.length > 0,
  });
  return { ...contract, problems };
}
