import type { Place } from '../../contract/source.js';
import type { ClassInfo, Property } from '../classes/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { FileChange } from '../edit/changes.js';
import type { FieldMatch } from './match-fields.js';
import type { Proposal } from './propose.js';

/** Why a form of binding cannot express a match, and what to do about it. */
export interface FormLimitation {
  readonly reason: string;
  readonly help: string;
}

/** A class, or one of its fields. */
export interface ClassOrField {
  readonly owner: ClassInfo;
  readonly field?: string | undefined;
}

/** One of the two ways to write a binding down. */
export interface BindingForm {
  /** Undefined where the class can be bound this way, and otherwise the note that says why not. */
  refuse(info: ClassInfo): Diagnostic | undefined;
  limitationFor(owner: ClassInfo, match: FieldMatch): FormLimitation | undefined;
  /** What a field's binding is written on, where other classes may share that. */
  declarationOf(owner: ClassInfo, property: Property): object | undefined;
  changes(proposals: readonly Proposal[]): Promise<FileChange[]>;
  /** What a place in the result of the last `changes` belongs to, where that is a new file. */
  subjectAt?(place: Place): ClassOrField | undefined;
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
