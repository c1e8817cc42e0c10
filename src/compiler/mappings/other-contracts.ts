// Several contracts may share one glob of classes. A class that names what this contract lacks and another has is the
// other's. One that names what no contract has stays, and is reported.

import { resolve } from 'node:path';
import type { Contract } from '../../contract/contract.js';
import { classesOf } from '../classes/model.js';
import { Files, slashed } from '../classes/program/files.js';
import { readContract } from '../compile.js';
import { failureOf } from '../diagnostics/failure.js';
import type { Settings } from '../settings.js';
import { type BoundName, fieldsOf, type Mapping, type Mappings } from './model.js';

type GlobalNames = Partial<Record<'element' | 'typeName', Pick<BoundName, 'localName' | 'namespace'> | undefined>>;

/** Leaves out the classes that belong to the project's other contracts. */
export async function ownMappings(mappings: Mappings, contract: Contract, settings: Settings): Promise<Mappings> {
  const { otherContracts = [] } = settings;
  if (otherContracts.length === 0) return mappings;
  const isHere = namesIn(contract);
  const strangers = mappings.named.filter((mapping) => mapping.origin === 'decorators' && !isHere(mapping));
  const foreign = new Set<Mapping>();
  for (const other of otherContracts) {
    const open = strangers.filter((mapping) => !foreign.has(mapping));
    for (const mapping of await claimedBy(other, open, ({ place }) => place.source.path)) foreign.add(mapping);
  }
  const held = new Set([...foreign].map(({ owner }) => owner));
  const unnamed = new Map(mappings.unnamed?.map((mapping) => [mapping.owner, mapping]));
  const members = new Map([...foreign, ...unnamed.values()].map(({ owner, members }) => [owner, members]));
  for (const owner of held) {
    const fields = members.get(owner)?.flatMap(fieldsOf) ?? [];
    for (const info of [...owner.bases, ...fields.flatMap(({ type }) => classesOf(type))]) held.add(info);
  }
  return {
    ...mappings,
    named: mappings.named.filter((mapping) => !foreign.has(mapping)),
    unnamed: mappings.unnamed?.filter(({ owner }) => !held.has(owner)),
  };
}

/** The classes that lie among another contract's sources, and whose names that contract has. */
export async function claimedBy<T extends GlobalNames>(
  other: Settings,
  classes: readonly T[],
  fileOf: (one: T) => string,
): Promise<T[]> {
  if (classes.length === 0 || other.bindingOnly) return [];
  const cwd = resolve(other.cwd ?? '.');
  try {
    const files = new Set(new Files().match(other.classes ?? [], slashed(cwd)));
    const among = classes.filter((one) => files.has(slashed(fileOf(one))));
    const contract = among.length > 0 ? await readContract(other, cwd) : undefined;
    return contract ? among.filter(namesIn(contract)) : among;
  } catch (error) {
    // The run for that contract says what is wrong with it.
    if (failureOf(error)) return [];
    throw error;
  }
}

function namesIn({ schema }: Contract): (names: GlobalNames) => boolean {
  const [elements, types] = [schema.elements, schema.types].map(
    (components) =>
      new Set([...components.values()].flatMap(({ name }) => (name ? [name.localName, keyOf(name)] : []))),
  );
  return ({ element, typeName }) =>
    Boolean((!element || elements?.has(keyOf(element))) && (!typeName || types?.has(keyOf(typeName))));
}

function keyOf({ localName, namespace }: NonNullable<GlobalNames['element']>): string {
  return namespace === undefined ? localName : `{${namespace}}${localName}`;
}
