// Some errors no assumption removes: a field's type cannot hold its element, or a class lacks what must be sent. Init
// then takes back the least of its own matches that ends the error, and says so.

import { type ClassInfo, classesOf, inherits } from '../classes/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { InitDecisions } from './decisions.js';
import type { BindingForm, ClassOrField } from './form.js';
import { keyAt } from './outline.js';
import type { Proposal } from './propose.js';

export interface BacktrackContext {
  readonly proposals: readonly Proposal[];
  readonly form: BindingForm;
  readonly decisions: InitDecisions;
  /** With no operations, nothing says that a class is ever written. */
  readonly hasOperations: boolean;
}

/** Records the matches that `init` has withdrawn because they caused errors. */
export class Backtracker {
  readonly warnings: Diagnostic[] = [];
  readonly #classes = new Set<ClassInfo>();
  readonly #fields = new Map<ClassInfo, Set<string>>();
  readonly #onlyRead = new Set<ClassInfo>();

  hasWithdrawn(info: ClassInfo, field?: string): boolean {
    return field === undefined
      ? this.#classes.has(info.generic ?? info)
      : (this.#fields.get(info)?.has(field) ?? false);
  }

  onlyReads(info: ClassInfo): boolean {
    return this.#onlyRead.has(info);
  }

  /** Withdraws the matches that caused the errors. Returns false if there is none to withdraw. */
  from(errors: readonly Diagnostic[], context: BacktrackContext): boolean {
    const subjects = subjectsIn(context.proposals);
    const blamed = errors.flatMap((error) => {
      const { place } = error;
      const inFile = place && context.form.subjectAt?.(place);
      const found = inFile ? [inFile] : (subjects.get((place && keyAt(place)) ?? '') ?? []);
      return found.map((subject) => ({ ...subject, error }));
    });
    const count = this.warnings.length;
    // A class may be fine without the fields that are at fault.
    for (const { owner, field, error } of blamed) if (field) this.#withdrawField(owner, field, error, context);
    if (this.warnings.length > count) return true;
    const wasOnlyRead = new Set(this.#onlyRead);
    for (const { owner, error } of blamed) {
      const canBeRead = error.code === 'unbound-required' && !context.hasOperations && !wasOnlyRead.has(owner);
      if (canBeRead) this.#onlyReadWithHolders(owner, error, context.proposals);
      else if (!context.decisions.insistsOn(owner)) this.#withdrawClass(owner, error, context);
    }
    return this.warnings.length > count;
  }

  #withdrawField(owner: ClassInfo, field: string, error: Diagnostic, { decisions }: BacktrackContext): void {
    if (this.hasWithdrawn(owner, field) || decisions.insistsOn(owner, field)) return;
    this.#fields.set(owner, (this.#fields.get(owner) ?? new Set()).add(field));
    this.warnings.push({
      severity: 'warning',
      code: 'unmatched-field',
      message: `${owner.name}.${field} is left unbound: ${error.message}`,
      place: owner.properties.get(field)?.place,
      help: error.help,
    });
  }

  #withdrawClass(owner: ClassInfo, error: Diagnostic, { hasOperations }: BacktrackContext): void {
    if (this.hasWithdrawn(owner)) return;
    this.#classes.add(owner.generic ?? owner);
    const onlyRead = hasOperations ? '; if you only read it, name the operations that you use with --operation' : '';
    this.warnings.push({
      severity: 'warning',
      code: 'unmatched-class',
      message: `${owner.name} and the fields that hold it are left unbound: ${error.message}`,
      place: owner.place,
      help: error.code === 'unbound-required' ? adviceToBind(owner) + onlyRead : error.help,
    });
  }

  #onlyReadWithHolders(owner: ClassInfo, error: Diagnostic, proposals: readonly Proposal[]): void {
    const found = new Set([owner]);
    for (const held of found) {
      for (const { owner: holder, fields } of proposals) {
        const holds = fields.some(({ property }) => classesOf(property.type).some((one) => inherits(held, one)));
        if (holds) found.add(holder);
      }
    }
    for (const info of found) this.#onlyRead.add(info);
    this.warnings.push({
      severity: 'warning',
      code: 'only-read',
      message: `${owner.name} and the classes that hold it can only be read: ${error.message}`,
      place: owner.place,
      help: `to write it, ${adviceToBind(owner)}, and take out any \`direction\` that init has written`,
    });
  }
}

function adviceToBind({ name }: ClassInfo): string {
  return `give that a field with --match ${name}.FIELD=PATH, or a constant with --fixed ${name}.PATH=TEXT`;
}

/** The proposed classes and fields, by `keyAt` of their declarations. An inherited field has one for each class. */
function subjectsIn(proposals: readonly Proposal[]): Map<string | undefined, ClassOrField[]> {
  const subjects = new Map<string | undefined, ClassOrField[]>();
  for (const { owner, fields } of proposals) {
    for (const property of [undefined, ...fields.map((match) => match.property)]) {
      const key = keyAt((property ?? owner).place);
      subjects.set(key, [...(subjects.get(key) ?? []), { owner, field: property?.name }]);
    }
  }
  return subjects;
}
