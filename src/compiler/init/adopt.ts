import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { listOf } from '../../codec/errors.js';
import type { Contract } from '../../contract/contract.js';
import { type ClassInfo, classesOf, lineageOf, type Property } from '../classes/model.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { type Linked, link } from '../link/link.js';
import { readUserCode, type UserClasses, type UserCode } from '../mappings/read.js';
import type { Settings } from '../settings.js';
import { Backtracker } from './backtracker.js';
import { type InitDecisions, type NearMiss, unknown } from './decisions.js';
import { DecoratorForm } from './decorator-form.js';
import { FileForm } from './file-form.js';
import { type BindingForm, dataFieldsOf } from './form.js';
import { ClassMatcher } from './match-classes.js';
import { FieldMatcher } from './match-fields.js';
import { type Proposal, propose } from './propose.js';
import { pathTo, slotAt, slotsInside, slotsOf } from './slots.js';
import { Targets } from './targets.js';
import { Toolchain } from './toolchain.js';

/** The result of matching the user's classes to the contract. */
export interface Adoption {
  readonly proposals: readonly Proposal[];
  /** The schema types of each matched class, including the classes that were bound already. */
  readonly matched: ClassMatcher['types'];
  /** Diagnostics about what was not matched. */
  readonly advice: readonly Diagnostic[];
  readonly nearMisses: readonly NearMiss[];
}

/** Works out how to bind the user's classes to a contract. It writes nothing. */
export class Adopter {
  readonly user: UserCode & UserClasses;
  readonly targets: Targets;
  /** Undefined where all the binding files exist, because those are the user's to edit. */
  readonly form: BindingForm | undefined;
  /** What is bound already. */
  readonly bindings: Linked['bindings'];
  /** The errors for which the sources cannot be edited, if there are any. */
  readonly faults: readonly Diagnostic[];
  readonly #decisions: InitDecisions;
  readonly #toolchain: Toolchain;

  static async open(contract: Contract, settings: Settings, decisions: InitDecisions): Promise<Adopter> {
    const cwd = resolve(settings.cwd ?? '.');
    const files = settings.binding ?? [];
    const [fresh, second] = files.filter((path) => !existsSync(resolve(cwd, path)));
    if (second)
      throw new CompilerError(`neither ${fresh} nor ${second} exists`, { help: 'init writes one binding file' });
    const user = await readUserCode({ ...settings, binding: files.filter((path) => path !== fresh) }, cwd);
    return new Adopter(contract, { ...settings, cwd }, decisions, user, fresh);
  }

  private constructor(
    contract: Contract,
    settings: Settings & { readonly cwd: string },
    decisions: InitDecisions,
    user: UserCode & UserClasses,
    fresh: string | undefined,
  ) {
    const { cwd, tsconfig, binding = [], bindingName, bindingOnly } = settings;
    const { classes } = user.project;
    const found = [...contract.problems, ...user.diagnostics];
    this.user = user;
    this.faults = hasErrors(found) ? found : [];
    this.targets = new Targets(contract, settings);
    this.#decisions = decisions;
    this.#toolchain = new Toolchain(classes[0]?.place.source.path ?? resolve(cwd, 'index.ts'), cwd, tsconfig);
    const isBound = this.faults.length === 0 && user.mappings.named.length > 0;
    this.bindings = isBound ? link({ contract, mappings: user.mappings, settings }).bindings : new Map();
    if (fresh !== undefined) this.form = new FileForm(resolve(cwd, fresh));
    else if (binding.length === 0)
      this.form = new DecoratorForm(user, this.#toolchain, bindingOnly ? bindingName : undefined);
    if (this.faults.length === 0) decisions.check(classes);
  }

  /** Matches again after each round of answers, until no near miss is new. */
  async settle(): Promise<Adoption> {
    for (;;) {
      const adoption = this.match(new Backtracker());
      if (await this.#decisions.answer(adoption.nearMisses)) continue;
      if (this.form) this.#checkStatedPaths(adoption);
      return adoption;
    }
  }

  match(backtracker: Backtracker): Adoption {
    const { form, targets, bindings } = this;
    const { project, mappingOf } = this.user;
    const decisions = this.#decisions;
    if (!form) return { proposals: [], matched: new Map(), advice: [BINDING_EXISTS], nearMisses: [] };
    const isLeftOut = (info: ClassInfo): boolean => decisions.ignores(info) || backtracker.hasWithdrawn(info);
    const known = new Map<ClassInfo, readonly Property[]>();
    const fieldsOf = (info: ClassInfo): readonly Property[] => {
      const isKept = ({ name, type }: Property): boolean =>
        !decisions.ignores(info, name) &&
        !backtracker.hasWithdrawn(info, name) &&
        !mappingOf(info)?.transient.includes(name) &&
        !classesOf(type).some(isLeftOut);
      const fields = known.get(info) ?? dataFieldsOf(info).filter(isKept);
      known.set(info, fields);
      return fields;
    };
    const matcher = new FieldMatcher(fieldsOf, (info, field) => decisions.pathOf(info, field));
    const hasMembers = (info: ClassInfo): boolean => Boolean(mappingOf(info)?.members.length);
    const classes = project.classes.filter((info) => !isLeftOut(info));
    // A mapping in a file takes the place of a class's decorators, so a class that has any is left to them.
    const open = classes.filter((info) => !form.refuse(info) && (form instanceof DecoratorForm || !hasMembers(info)));
    const matched = new ClassMatcher(open, { matcher, targets, decisions, bindings });
    const refused = classes.flatMap((info) => {
      const refusal = form.refuse(info);
      return refusal && (decisions.targetOf(info) || matched.isWanted(info)) ? refusal : [];
    });
    const fields = propose(matched, { targets, mappingOf, matcher, decisions, form });
    const decorated = new Set(classes.filter((info) => hasOwnMembers(info, this.user)).map(({ place }) => place));
    const unbound = matched.diagnostics.filter(({ place }) => !(place && decorated.has(place)));
    return {
      proposals: fields.proposals.map((one) => ({ ...one, isOnlyRead: backtracker.onlyReads(one.owner) })),
      matched: matched.types,
      advice: [...unbound, ...refused, ...fields.diagnostics],
      nearMisses: [...matched.nearMisses, ...fields.nearMisses].filter((one) => !decisions.hasRefused(one)),
    };
  }

  /** What the project lacks in order to build and run the result. */
  toolchainProblems(proposals: readonly Proposal[]): Diagnostic[] {
    const { form } = this;
    const problems = form instanceof DecoratorForm && this.#toolchain.decoratorProblems(form.parameterIn(proposals));
    return [...this.#toolchain.installation(), ...(problems || [])];
  }

  /** Throws for a flag that names a path which no matched type has, since that is likely a typo. */
  #checkStatedPaths({ matched }: Adoption): void {
    const typesOf = (name: string) => {
      const types = [...matched].filter(([info]) => lineageOf(info).some((one) => one.name === name));
      if (types.length > 0) return types.flatMap(([, own]) => [...own.keys()]);
      const help = `name its type, element or operation with --match ${name}=NAME`;
      throw new CompilerError(`${name} is matched to nothing in the contract`, { help });
    };
    for (const [owner, path] of this.#decisions.statedPaths) {
      const types = typesOf(owner);
      if (types.some((type) => slotAt(type, path))) continue;
      const own = types.flatMap(slotsOf);
      const labels = listOf([...new Set(types.map((type) => this.targets.labelOf(type)))], 'or');
      const paths = [...own, ...own.flatMap(slotsInside)].map(pathTo);
      throw unknown(`there is no ${path} in ${labels}`, path, paths, `it has ${listOf(own.map(pathTo), 'and')}`);
    }
  }
}

/** A class that only inherits bound fields, as every entity does its id, may still be meant for the XML. */
function hasOwnMembers(info: ClassInfo, { mappingOf }: UserClasses): boolean {
  const mapping = mappingOf(info);
  return mapping?.members.some((member) => !mapping.base?.members.includes(member)) ?? false;
}

const BINDING_EXISTS: Diagnostic = {
  severity: 'note',
  code: 'binding-exists',
  message: 'init does not add to a binding file that exists',
  place: undefined,
  help: 'edit it by hand, or give one more --binding, a new file, for the classes that it lacks',
};
