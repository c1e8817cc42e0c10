import { dirname, relative } from 'node:path';
import { create } from 'xmlbuilder2';
import { type ClassInfo, classesOf, collectionOf } from '../classes/model.js';
import { slashed } from '../classes/program/files.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { type FileChange, newFile } from '../edit/changes.js';
import type { BindingForm } from './form.js';
import type { FieldMatch } from './match-fields.js';
import type { Proposal, ProposalContext } from './propose.js';

type Builder = ReturnType<typeof create>;

/** Writes a binding into a new binding file. */
export class FileForm implements BindingForm {
  readonly origin = 'binding-file';
  readonly #path: string;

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

  obstacleTo({ property: { name, type } }: FieldMatch): ReturnType<ProposalContext['obstacleTo']> {
    if (name.startsWith('#'))
      return { reason: 'a binding file cannot reach a #private member', help: 'give it a getter and a setter' };
    const item = collectionOf(type)?.item;
    if (item && collectionOf(item))
      return { reason: 'a binding file has no collection of collections', help: 'give the inner list a class' };
    const held = classesOf(type).find((info) => !info.export);
    return held && { reason: `${held.name} is not an exported name`, help: 'declare and export it' };
  }

  async changes(proposals: readonly Proposal[]): Promise<FileChange[]> {
    if (proposals.length === 0) return [];
    const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('binding');
    for (const { owner, element, typeName, fields } of proposals) {
      const isQualified = Boolean(typeName?.namespace);
      const mapping = root.ele('mapping', {
        class: this.#nameOf(owner),
        name: element?.localName,
        ns: element?.namespace,
        abstract: element ? undefined : 'true',
        'type-name': typeName && `${isQualified ? 'tns:' : ''}${typeName.localName}`,
        'xmlns:tns': isQualified ? typeName?.namespace : undefined,
      });
      const steps = new Map<string, Builder>();
      for (const match of fields) {
        const parent = match.slot.path.reduce((outer, name, index, path) => {
          const key = path.slice(0, index + 1).join('/');
          const step = steps.get(key) ?? outer.ele('structure', { name });
          steps.set(key, step);
          return step;
        }, mapping);
        addField(parent, match);
      }
    }
    return [newFile(this.#path, `${root.end({ prettyPrint: true })}\n`)];
  }

  #nameOf({ export: exported, name, place }: ClassInfo): string {
    const from = exported?.from ?? place.source.path;
    const path = slashed(relative(dirname(this.#path), from));
    const specifier = /\.[cm]?tsx?$/.test(from) ? (path.startsWith('../') ? path : `./${path}`) : from;
    return `${specifier}#${exported?.name ?? name}`;
  }
}

function addField(parent: Builder, { property, slot, item }: FieldMatch): void {
  const field = property.name;
  const tag = classesOf(property.type).length > 0 && slot.type.kind === 'complex' ? 'structure' : 'value';
  if (slot.kind !== 'element') parent.ele('value', { name: slot.name || undefined, field, style: slot.kind });
  else if (item) parent.ele('collection', { name: slot.name, field }).ele(tag, { name: item.name });
  else if (slot.repeats && collectionOf(property.type))
    parent.ele('collection', { field }).ele(tag, { name: slot.name });
  else parent.ele(tag, { name: slot.name, field });
}
