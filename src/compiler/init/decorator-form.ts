import { ts } from '#analyser';
import type { Place } from '../../contract/source.js';
import { DeclaredClass } from '../classes/declared-class.js';
import { type ClassInfo, classesOf } from '../classes/model.js';
import { placeOfName } from '../classes/program/places.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { type FileChange, type Insertion, withInsertions } from '../edit/changes.js';
import { SourceStyle } from '../edit/source-style.js';
import type { Mapping, Member } from '../mappings/model.js';
import type { BindingForm } from './form.js';
import type { FieldMatch } from './match-fields.js';
import { keyOf, type Proposal, type ProposalContext } from './propose.js';
import type { TargetName } from './targets.js';

const DECORATORS = { element: 'XmlElement', attribute: 'XmlAttribute', text: 'XmlText' } as const;
const USE_A_FILE = 'bind it in a file, with --binding binding.xml';

/** Writes a binding into the user's source. */
export class DecoratorForm implements BindingForm {
  readonly origin = 'decorators';
  /** The classes that can be edited and their members, by the places of their names. */
  readonly #nodes = new Map<string, ts.Declaration>();
  readonly #isLegacy: boolean;

  /** @param isLegacy The project has `experimentalDecorators`. */
  constructor(classes: readonly ClassInfo[], isLegacy: boolean) {
    this.#isLegacy = isLegacy;
    for (const info of classes) {
      const node = info instanceof DeclaredClass ? info.classNode : undefined;
      if (!node || node.getSourceFile().isDeclarationFile || hasFlag(node, ts.ModifierFlags.Ambient)) continue;
      const parameters = node.members.filter(ts.isConstructorDeclaration).flatMap((one) => one.parameters);
      for (const one of [node, ...node.members, ...parameters]) this.#nodes.set(keyOf(placeOfName(one)), one);
    }
  }

  refuse({ name, kind, place }: ClassInfo): Diagnostic | undefined {
    if (this.#nodes.has(keyOf(place))) return undefined;
    const message = `${name} fits the contract, but ${kind === 'class' ? 'a declared class' : 'an interface'} cannot have decorators`;
    return { severity: 'note', code: 'unmatched-class', message, place, help: USE_A_FILE };
  }

  obstacleTo({ property }: FieldMatch): ReturnType<ProposalContext['obstacleTo']> {
    const node = this.#nodes.get(keyOf(property.place));
    if (!node) return { reason: 'it is declared outside --classes', help: `add its file there, or ${USE_A_FILE}` };
    if (hasFlag(node, ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract))
      return { reason: 'an abstract or declared member cannot have a decorator', help: USE_A_FILE };
    if (this.#isLegacy && property.name.startsWith('#'))
      return {
        reason: 'experimentalDecorators allows no decorator on a #private member',
        help: 'make it `private` instead',
      };
    const held = classesOf(property.type).find(
      ({ kind, properties }) =>
        kind === 'interface' && [...properties.values()].some(({ place }) => !place.source.path.endsWith('.d.ts')),
    );
    return (
      held && {
        reason: `${held.name} is no class, and so cannot have decorators`,
        help: `make it one, or ${USE_A_FILE}`,
      }
    );
  }

  /** The first of the bound fields that only `experimentalDecorators` lets have a decorator. */
  parameterIn(mappings: readonly Mapping[]): Place | undefined {
    const placesIn = (members: readonly Member[]): Place[] =>
      members.flatMap((member) => [member.place, ...placesIn((member.kind === 'element' && member.children) || [])]);
    const places = mappings.flatMap(({ members }) => placesIn(members));
    return places.find((place) => this.#nodes.get(keyOf(place))?.kind === ts.SyntaxKind.Parameter);
  }

  changes(proposals: readonly Proposal[]): Promise<FileChange[]> {
    const all = [...new Set([...this.#nodes.values()].map((node) => node.getSourceFile()))];
    const files = new Map<ts.SourceFile, { path: string; style: SourceStyle; insertions: Map<ts.Node, Insertion> }>();
    const decorate = (place: Place, spell: (style: SourceStyle) => string[]): void => {
      const node = this.#nodes.get(keyOf(place));
      if (!node) return;
      const source = node.getSourceFile();
      const file = files.get(source) ?? {
        path: place.source.path,
        style: new SourceStyle(source, all),
        insertions: new Map(),
      };
      files.set(source, file);
      file.insertions.set(node, file.style.before(node, spell(file.style)));
    };
    for (const { owner, element, typeName, fields } of proposals) {
      const named = (style: SourceStyle, decorator: string, name: TargetName | undefined): string[] =>
        name ? [call(style, decorator, name.localName, { namespace: name.namespace })] : [];
      if (element ?? typeName)
        decorate(owner.place, (style) => [
          ...named(style, 'XmlElement', element),
          ...named(style, 'XmlType', typeName),
        ]);
      for (const match of fields) decorate(match.property.place, (style) => [fieldDecorator(match, style)]);
    }
    return Promise.all(
      [...files].map(([{ text }, { path, style, insertions }]) =>
        withInsertions({ path, text }, [...style.imports(), ...insertions.values()]),
      ),
    );
  }
}

function hasFlag(node: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

function fieldDecorator({ property, slot, item }: FieldMatch, style: SourceStyle): string {
  const { name } = item ?? slot;
  const isImplied = slot.kind === 'text' || name === property.name.replace(/^#/, '');
  const options = { wrapper: item && slot.name, path: slot.path.join('/') || undefined };
  return call(style, DECORATORS[slot.kind], isImplied ? undefined : name, options);
}

function call(
  style: SourceStyle,
  decorator: string,
  name: string | undefined,
  options: Record<string, string | undefined>,
): string {
  const stated = Object.entries(options).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}: ${style.string(value)}`,
  );
  const args = [name === undefined ? [] : style.string(name), stated.length > 0 ? `{ ${stated.join(', ')} }` : []];
  return style.decorator(decorator, args.flat());
}
