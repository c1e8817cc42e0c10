// Where a contract allows more than a class does, or less, the user may state what they mean in place of changing the
// class. The plan is the same either way, and refuses what does not fit, so stating it only removes the finding.

import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Fix } from '../diagnostics/diagnostic.js';
import type { OptionEdit, OptionSite } from '../edit/model.js';
import { type BoundField, fieldsOf, type Mapping } from '../mappings/model.js';
import type { Finding } from './findings.js';

export interface Assumption {
  /** A clause, such as "<Note> occurs at most once". */
  readonly claim: string;
  readonly mapping: Mapping;
  /** Undefined where only the class can state it. */
  readonly field?: BoundField | undefined;
  /** The field's, where it is that of an object embedded in the class. */
  readonly label?: string | undefined;
  /** The finding's own help is likelier to be right, so that comes first, and nothing is stated unasked. */
  readonly isUnlikely?: boolean | undefined;
  /** The run time does not hold messages to it. It accepts a loss or a risk, so it is never stated unasked. */
  readonly isUnenforced?: boolean | undefined;
}

/** What the settings say about assumptions. */
export interface ProjectFacts {
  /** The codes that the whole project accepts. */
  readonly accept: readonly string[];
  readonly hasBindingFiles: boolean;
  readonly hasOperations: boolean;
}

/** The field, the class or the project that is to state an assumption. */
interface AssumptionTarget {
  readonly subject: string;
  readonly site: OptionSite;
  /** Such as " on the class". */
  readonly where: string;
  /** The codes that it accepts already. */
  readonly present: readonly string[];
}

export function isAssumed({ code, assumption }: Finding, project: ProjectFacts): boolean {
  if (!assumption) return false;
  return [assumption.field?.accept, assumption.mapping.accept, project.accept].some((codes) => codes?.includes(code));
}

/** Puts the option that keeps the user's type before the finding's own help. */
export function adviceFor(
  { code, help, assumption }: Finding,
  project: ProjectFacts,
): { help: string | undefined; fix?: Fix } {
  if (!assumption) return { help };
  const { claim, isUnlikely, isUnenforced } = assumption;
  const target = targetOf(assumption, project);
  const { edit, option } = statementOf(code, target, target.site === assumption.field?.site);
  const fix = { assumption: claim, subject: target.subject, option, edit, isAutomatic: !isUnlikely && !isUnenforced };
  const how = `${target.where} with ${spelled(option, target.site)}`;
  const advice = isUnenforced ? `${claim}, accept this${how}` : `${claim}, state that${how}, and it is enforced`;
  if (isUnlikely) return { help: `${help}${help?.endsWith('?') ? ' If' : '; or, if'} ${advice}`, fix };
  return { help: `if ${advice}; otherwise ${help}`, fix };
}

/** A class that travels both ways is asked for all that the contract requires, although it may only ever be read. */
export function adviceIfOnlyRead({ hasOperations, hasBindingFiles }: ProjectFacts): string {
  if (hasOperations) return 'if you never send it, name the operations that you use with --operation';
  const option = hasBindingFiles ? 'xb:direction="input" on the mapping' : "`direction: 'input'` on the class";
  return `if you only read it, state ${option} of the document's root`;
}

/** The narrowest that has a place for options. A field that `fields: 'all'` binds has none. */
function targetOf({ field, label, mapping }: Assumption, project: ProjectFacts): AssumptionTarget {
  const { owner, site } = mapping;
  if (field?.site) {
    const present = field.accept.filter((code) => !mapping.accept.includes(code) && !project.accept.includes(code));
    return { subject: label ?? `${owner.name}.${field.name}`, site: field.site, where: '', present };
  }
  // Whoever binds in files wants no first decorator in a class.
  const isPlain = site?.kind === 'class' && !mapping.members.flatMap(fieldsOf).some((one) => one.site);
  if (site && !(isPlain && project.hasBindingFiles)) {
    const where = site.kind === 'tag' ? ' on the <mapping>' : ' on the class';
    return { subject: owner.name, site, where, present: mapping.accept };
  }
  return { subject: 'the project', site: { kind: 'config' }, where: ' in the config file', present: project.accept };
}

function statementOf(
  code: DiagnosticCode,
  { site, present }: AssumptionTarget,
  isField: boolean,
): Pick<Fix, 'edit' | 'option'> {
  if (code === 'required-field' && isField && site.kind === 'decorator')
    return { edit: { site, option: 'required', value: true }, option: 'required: true' };
  const edit: OptionEdit = { site, option: 'accept', value: [code], present };
  if (site.kind === 'tag') return { edit, option: `xb:accept="${code}"` };
  return { edit, option: site.kind === 'config' ? `"accept": ["${code}"]` : `accept: ['${code}']` };
}

function spelled(option: string, site: OptionSite): string {
  if (site.kind === 'tag') return `${option}, given xmlns:xb="urn:xmlbind:binding"`;
  if (site.kind !== 'class') return `\`${option}\``;
  return `\`@XmlType('', { ${option}${site.binding ? `, binding: '${site.binding}'` : ''} })\``;
}
