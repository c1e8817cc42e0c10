import { dirname, relative } from 'node:path';
import { create } from 'xmlbuilder2';
import type { Place } from '../../contract/source.js';
import { EXTENSIONS } from '../binding-file/extensions.js';
import { type ClassInfo, classesOf, collectionOf } from '../classes/model.js';
import { slashed } from '../classes/program/files.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { type FileChange, newFile } from '../edit/changes.js';
import type { BindingForm, ClassOrField, FormLimitation } from './form.js';
import type { FieldMatch } from './match-fields.js';
import type { Proposal } from './propose.js';
import { pathTo, stepsOf } from './slots.js';

type XmlBuilder = ReturnType<typeof create>;

/** Writes a binding into a new binding file. */
export class FileForm implements BindingForm {
  readonly #path: string;
  readonly #subjects = new Map<XmlBuilder['node'], ClassOrField>();
  #lines = new Map<number, XmlBuilder | undefined>();
  #instantiations = new Map<ClassInfo, Proposal>();

  constructor(path: string) {
    this.#path = path;
  }

  refuse(info: ClassInfo): Diagnostic | undefined {
    if (info.export) return undefined;
    const message = `${info.name} fits the contract, but a binding file can only name what is exported`;
    return {
      severity: 'warning',
      code: 'unmatched-class',
      message,
      place: info.place,
      help: 'put `export` before its declaration',
    };
  }

  limitationFor(_owner: ClassInfo, { property: { name, type } }: FieldMatch): FormLimitation | undefined {
    if (name.startsWith('#'))
      return { reason: 'a binding file cannot reach a #private member', help: 'give it a getter and a setter' };
    const item = collectionOf(type)?.item;
    if (item && collectionOf(item))
      return { reason: 'a binding file has no collection of collections', help: 'give the inner list a class' };
    const held = classesOf(type).find((info) => !info.export);
    return held && { reason: `${held.name} is not an exported name`, help: 'declare and export it' };
  }

  /** Each mapping lists its inherited fields too. */
  declarationOf(): undefined {
    return undefined;
  }

  async changes(proposals: readonly Proposal[]): Promise<FileChange[]> {
    if (proposals.length === 0) return [];
    const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('binding');
    this.#subjects.clear();
    this.#instantiations = new Map(proposals.filter(({ owner }) => owner.generic).map((one) => [one.owner, one]));
    for (const proposal of proposals.filter(({ owner }) => !owner.generic)) {
      const { owner, element, typeName, isOnlyRead, transient } = proposal;
      const isQualified = Boolean(typeName?.namespace);
      const mapping = root.ele('mapping', {
        class: this.#nameOf(owner),
        name: element?.localName,
        ns: element?.namespace,
        abstract: element ? undefined : 'true',
        'type-name': typeName && `${isQualified ? 'tns:' : ''}${typeName.localName}`,
        'xmlns:tns': isQualified ? typeName?.namespace : undefined,
      });
      const options = { direction: isOnlyRead ? 'input' : '', transient: transient.join(' ') };
      for (const [option, value] of Object.entries(options).filter(([, one]) => one !== '')) {
        root.att('xmlns:xb', EXTENSIONS);
        mapping.att(EXTENSIONS, `xb:${option}`, value);
      }
      this.#subjects.set(mapping.node, { owner });
      this.#addMembers(mapping, proposal, []);
    }
    // Each start tag has a line of its own, and stating an assumption adds none.
    const text = `${root.end({ prettyPrint: true })}\n`;
    const tags = root.filter(() => true, true, true);
    const starts = text.split('\n').flatMap((line, index) => (/^\s*<\w/.test(line) ? index + 1 : []));
    this.#lines = new Map(starts.map((line, index) => [line, tags[index]]));
    return [newFile(this.#path, text)];
  }

  subjectAt({ source, line }: Place): ClassOrField | undefined {
    let node = source.path === this.#path ? this.#lines.get(line)?.node : undefined;
    while (node && !this.#subjects.has(node)) node = node.parentNode ?? undefined;
    return node && this.#subjects.get(node);
  }

  /** @param around The instantiations whose members are being written in place. */
  #addMembers(tag: XmlBuilder, { owner, fields, fixed }: Proposal, around: readonly ClassInfo[]): void {
    const steps = new Map<string, XmlBuilder>();
    const stepAt = (path: readonly string[]): XmlBuilder => {
      if (path.length === 0) return tag;
      const step = steps.get(path.join('/')) ?? stepAt(path.slice(0, -1)).ele('structure', { name: path.at(-1) });
      steps.set(path.join('/'), step);
      return step;
    };
    const entered = new Set(
      [...fields.map(({ slot }) => slot.path), ...fixed.map(([path]) => stepsOf(path).slice(0, -1))].map((path) =>
        path.join('/'),
      ),
    );
    for (const match of fields) {
      const { property, slot } = match;
      // An element whose attributes other fields hold is a step, and its own field has the text.
      const isStep = slot.kind === 'element' && entered.has(pathTo(slot));
      const { outer, inner } = isStep
        ? addField(stepAt([...slot.path, slot.name]), { ...match, slot: { ...slot, kind: 'text', name: '' } })
        : addField(stepAt(slot.path), match);
      this.#subjects.set(outer.node, { owner, field: property.name });
      // A mapping cannot name the arguments of a generic class, so its members stand where it is used.
      const [held] = classesOf(property.type).flatMap((info) => this.#instantiations.get(info) ?? []);
      if (held && !around.includes(held.owner)) this.#addMembers(inner, held, [...around, held.owner]);
    }
    for (const [path, constant] of fixed) {
      const last = stepsOf(path).at(-1) ?? '';
      const style = last.startsWith('@') ? 'attribute' : undefined;
      stepAt(stepsOf(path).slice(0, -1)).ele('value', { name: last.replace(/^@/, ''), style, constant });
    }
  }

  #nameOf({ export: exported, name, place }: ClassInfo): string {
    const from = exported?.from ?? place.source.path;
    const path = slashed(relative(dirname(this.#path), from));
    const relativeSpecifier = path.startsWith('../') ? path : `./${path}`;
    const specifier = /\.[cm]?tsx?$/.test(from) ? relativeSpecifier : from;
    return `${specifier}#${exported?.name ?? name}`;
  }
}

/** Gives the field's tag, and the one for its value or for each of its items. */
function addField(parent: XmlBuilder, { property, slot, item }: FieldMatch): { outer: XmlBuilder; inner: XmlBuilder } {
  const field = property.name;
  const tag = classesOf(property.type).length > 0 && slot.type.kind === 'complex' ? 'structure' : 'value';
  if (slot.kind === 'element' && (item || (slot.repeats && collectionOf(property.type)))) {
    const outer = parent.ele('collection', { name: item && slot.name, field });
    return { outer, inner: outer.ele(tag, { name: (item ?? slot).name }) };
  }
  const outer =
    slot.kind === 'element'
      ? parent.ele(tag, { name: slot.name, field })
      : parent.ele('value', { name: slot.name || undefined, field, style: slot.kind });
  return { outer, inner: outer };
}
