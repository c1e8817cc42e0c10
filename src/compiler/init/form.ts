import type { ClassInfo, Property } from '../classes/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { FileChange } from '../edit/changes.js';
import type { Mapping } from '../mappings/model.js';
import type { Proposal, ProposalContext } from './propose.js';

/** One of the two ways to write a binding down. */
export interface BindingForm extends Pick<ProposalContext, 'obstacleTo'> {
  readonly origin: Mapping['origin'];
  /** Undefined where the class can be bound this way, and otherwise the note that says why not. */
  refuse(info: ClassInfo): Diagnostic | undefined;
  changes(proposals: readonly Proposal[]): Promise<FileChange[]>;
}

const known = new WeakMap<ClassInfo, readonly Property[]>();

/** The properties that hold a class's data. Of a field and its accessor, that is the public one if it can be set. */
export function dataFieldsOf(info: ClassInfo): readonly Property[] {
  const fields = known.get(info) ?? findDataFields(info);
  known.set(info, fields);
  return fields;
}

function findDataFields({ properties }: ClassInfo): Property[] {
  return [...properties.values()].filter(({ name, type, settable, gettable }) => {
    if (!gettable || type.alternatives.every(({ kind }) => kind === 'unsupported')) return false;
    if (/^[#_]/.test(name)) return properties.get(name.slice(1))?.settable !== true;
    return settable || !(properties.has(`_${name}`) || properties.has(`#${name}`));
  });
}
