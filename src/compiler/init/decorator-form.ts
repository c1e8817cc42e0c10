// A field gets a decorator where it can have one. One that cannot, such as a field of a mapped type, is bound by
// `fields: 'all'` on its class, which then lists the fields that stay out.

import { ts } from '#analyser';
import type { Place } from '../../contract/source.js';
import { impliedNames } from '../../plan/rules/fields.js';
import { publicMembersOf } from '../classes/decorators/implied-fields.js';
import { type ClassInfo, classesOf, lineageOf, type Property } from '../classes/model.js';
import { placeOfName } from '../classes/program/places.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { type FileChange, type TextInsertion, withInsertions } from '../edit/changes.js';
import { optionInsertions } from '../edit/decorator-options.js';
import type { OptionEdit } from '../edit/model.js';
import { SourceStyle } from '../edit/source-style.js';
import { looseName } from '../link/user/implied-names.js';
import { fieldsOf } from '../mappings/model.js';
import type { UserClasses } from '../mappings/read.js';
import { Decoratable } from './decoratable.js';
import type { BindingForm, FormLimitation } from './form.js';
import type { FieldMatch } from './match-fields.js';
import type { Proposal } from './propose.js';
import type { Toolchain } from './toolchain.js';

const DECORATORS = { element: 'XmlElement', attribute: 'XmlAttribute', text: 'XmlText' } as const;
const USE_A_FILE = 'bind it in a file, with --binding binding.xml';

type OptionTexts = Record<string, OptionEdit['value'] | undefined>;

/** Writes a binding into the user's source. */
export class DecoratorForm implements BindingForm {
  readonly #user: UserClasses;
  readonly #nodes: Decoratable;
  readonly #isLegacy: boolean;
  readonly #binding: string | undefined;

  /** @param binding The name that each decorator gets as its `binding`. */
  constructor(user: UserClasses, toolchain: Toolchain, binding: string | undefined) {
    this.#user = user;
    this.#nodes = new Decoratable(user.project.classes, toolchain);
    this.#isLegacy = toolchain.isLegacy;
    this.#binding = binding;
  }

  refuse(info: ClassInfo): Diagnostic | undefined {
    if (this.#nodes.ofClass(info)) return undefined;
    const { name, kind, place } = info;
    const message = `${name} fits the contract, but ${kind === 'class' ? 'a declared class' : 'an interface'} cannot have decorators`;
    return { severity: 'note', code: 'unmatched-class', message, place, help: USE_A_FILE };
  }

  declarationOf(owner: ClassInfo, property: Property): ts.Node | undefined {
    const found = this.#nodes.ofField(owner, property);
    return typeof found === 'string' ? undefined : found;
  }

  limitationFor(owner: ClassInfo, match: FieldMatch): FormLimitation | undefined {
    const found = this.#nodes.ofField(owner, match.property);
    if (typeof found === 'string' && !canBeImplied(match)) {
      const isPrivate = match.property.name.startsWith('#');
      return { reason: found, help: isPrivate ? 'make it `private` instead' : USE_A_FILE };
    }
    const held = classesOf(match.property.type).find(
      ({ kind, properties }) =>
        kind === 'interface' && [...properties.values()].some(({ place }) => !place.source.path.endsWith('.d.ts')),
    );
    return (
      held && {
        reason: `${held.name} is not a class, and so cannot have decorators`,
        help: `make it one, or ${USE_A_FILE}`,
      }
    );
  }

  /** The first of the fields that is to get a decorator which only `experimentalDecorators` allows. */
  parameterIn(proposals: readonly Proposal[]): Place | undefined {
    const nodes = proposals.flatMap(({ owner, fields }) =>
      fields.flatMap((match) => this.#nodeFor(owner, match) ?? []),
    );
    const parameter = nodes.find(ts.isParameter);
    return parameter && placeOfName(parameter);
  }

  changes(proposals: readonly Proposal[]): Promise<FileChange[]> {
    const files = new Map<ts.SourceFile, { path: string; style: SourceStyle; edits: Map<ts.Node, TextInsertion[]> }>();
    const edit = (node: ts.Declaration, make: (style: SourceStyle) => TextInsertion[]): void => {
      const source = node.getSourceFile();
      const file = files.get(source) ?? {
        path: placeOfName(node).source.path,
        style: new SourceStyle(source, this.#nodes.files),
        edits: new Map(),
      };
      files.set(source, file);
      file.edits.set(node, make(file.style));
    };
    const implying = proposals.filter(({ owner, fields }) => fields.some((match) => !this.#nodeFor(owner, match)));
    const bindingAll = new Set(implying.map(({ owner }) => owner.generic ?? owner));
    const bindsAll = (owner: ClassInfo): boolean => lineageOf(owner).some((one) => bindingAll.has(one));
    const following = new Set(
      proposals
        .filter(({ owner }) => bindsAll(owner))
        .flatMap(({ fields }) => fields.flatMap(({ property }) => classesOf(property.type))),
    );
    for (const proposal of proposals) {
      const { owner, element, typeName } = proposal;
      const follows = following.has(owner) && !element && !typeName;
      const fields = bindsAll(owner) ? 'all' : undefined;
      const options = this.#classOptions(proposal, fields ?? (follows ? 'decorated' : undefined));
      const node = this.#nodes.ofClass(owner);
      if (node && (element || typeName || Object.values(options).some(Boolean)))
        edit(node, (style) => this.#classEdits(node, proposal, options, style));
      for (const match of proposal.fields) {
        const member = this.#nodeFor(owner, match);
        if (member) edit(member, (style) => [style.before(member, [this.#fieldDecorator(match, style)])]);
      }
    }
    return Promise.all(
      [...files].map(([{ text }, { path, style, edits }]) =>
        withInsertions({ path, text }, [...style.imports(), ...[...edits.values()].flat()]),
      ),
    );
  }

  /** Undefined where `fields: 'all'` is to bind it. */
  #nodeFor(owner: ClassInfo, match: FieldMatch): ts.Declaration | undefined {
    const found = this.#nodes.ofField(owner, match.property);
    if (typeof found === 'string') return undefined;
    return !this.#isLegacy && ts.isParameter(found) && canBeImplied(match) ? undefined : found;
  }

  #classOptions(proposal: Proposal, fields: 'all' | 'decorated' | undefined): OptionTexts {
    const { owner, fixed, isOnlyRead } = proposal;
    const mapping = this.#user.mappingOf(owner);
    const bound = [...(mapping?.members.flatMap(fieldsOf) ?? []), ...proposal.fields.map(({ property }) => property)];
    const taken = new Set([...bound.map(({ name }) => name), ...(mapping?.transient ?? [])]);
    const others = fields === 'all' ? impliedNames(publicMembersOf(owner), (name) => taken.has(name)) : [];
    const transient = [...new Set([...proposal.transient, ...others])];
    return {
      direction: isOnlyRead ? 'input' : undefined,
      fields,
      transient: transient.length > 0 ? transient : undefined,
      fixed: fixed.length > 0 ? new Map(fixed) : undefined,
    };
  }

  #classEdits(
    node: ts.Node,
    { owner, element, typeName }: Proposal,
    options: OptionTexts,
    style: SourceStyle,
  ): TextInsertion[] {
    const site = this.#user.mappingOf(owner)?.site;
    const isDecorated = site?.kind === 'decorator';
    const names = [
      ...(element ? [{ decorator: 'XmlElement', ...element }] : []),
      ...(typeName ? [{ decorator: 'XmlType', ...typeName }] : []),
    ];
    if (names.length === 0 && !isDecorated) names.push({ decorator: 'XmlType', localName: '', namespace: undefined });
    const decorators = names.map(({ decorator, localName, namespace }, index) =>
      this.#call(style, decorator, localName, { namespace, ...(index === 0 && !isDecorated && options) }),
    );
    const edits = isDecorated ? statedIn(options).map(([option, value]) => ({ site, option, value })) : [];
    return [
      ...(decorators.length > 0 ? [style.before(node, decorators)] : []),
      ...(isDecorated && edits.length > 0 ? optionInsertions(node.getSourceFile(), { site, edits }, style) : []),
    ];
  }

  #fieldDecorator({ property, slot, item }: FieldMatch, style: SourceStyle): string {
    const { name } = item ?? slot;
    const isImplied = slot.kind === 'text' || name === property.name.replace(/^#/, '');
    const options = { wrapper: item && slot.name, path: slot.path.join('/') || undefined };
    return this.#call(style, DECORATORS[slot.kind], isImplied ? undefined : name, options);
  }

  #call(style: SourceStyle, decorator: string, name: string | undefined, options: OptionTexts): string {
    const stated = statedIn({ ...options, binding: this.#binding }).map(
      ([key, value]) => `${key}: ${style.value(value)}`,
    );
    const args = [name === undefined ? [] : style.string(name), stated.length > 0 ? `{ ${stated.join(', ')} }` : []];
    return style.decorator(decorator, args.flat());
  }
}

function statedIn(options: OptionTexts): [string, OptionEdit['value']][] {
  return Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]]));
}

function canBeImplied({ property, slot, item }: FieldMatch): boolean {
  const isPlain = property.isPublic && property.settable && !item && slot.path.length === 0;
  return isPlain && looseName(property.name) === looseName(slot.name);
}
