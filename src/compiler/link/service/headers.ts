import type { Operation, Part } from '../../../contract/wsdl/model.js';
import { partElement } from '../../../contract/wsdl/part-elements.js';
import type { ElementDeclaration } from '../../../contract/xsd/model.js';
import { sameName } from '../../../xml/names.js';
import { memberName, NamePool } from '../identifiers.js';
import { type LinkedPart, linkPart, type MethodValue, type PartContext, partValue } from './messages.js';

export interface LinkedHeader extends LinkedPart {
  readonly value: MethodValue;
  readonly documentation: string | undefined;
}

interface HeaderEntry {
  readonly element: ElementDeclaration;
  readonly name: string;
  linked?: LinkedHeader;
}

/** The SOAP headers of one stub. Each has one name, whichever operations have it and whichever are kept. */
export class Headers {
  readonly #context: PartContext;
  readonly #names = new NamePool();
  readonly #entries: HeaderEntry[] = [];

  constructor(operations: readonly Operation[], context: PartContext) {
    this.#context = context;
    for (const { input, output } of operations) {
      for (const part of [...input.headers, ...(output?.headers ?? [])]) this.#entry(part);
    }
  }

  /** The headers that `link` has been asked for. */
  get used(): LinkedHeader[] {
    return this.#entries.flatMap(({ linked }) => linked ?? []);
  }

  link(parts: readonly Part[]): LinkedHeader[] {
    return Array.from(new Set(parts.map((part) => this.#entry(part))), (entry) => {
      entry.linked ??= this.#link(entry);
      return entry.linked;
    });
  }

  #link({ element, name }: HeaderEntry): LinkedHeader {
    const part = linkPart(element, this.#context);
    return { ...part, value: partValue(name, part, this.#context.settings), documentation: element.documentation };
  }

  #entry(part: Part): HeaderEntry {
    const element = partElement(part);
    let entry = this.#entries.find(
      (known) => sameName(known.element.name, element.name) && known.element.type === element.type,
    );
    if (!entry) {
      entry = { element, name: this.#names.take(memberName(element.name.localName)) };
      this.#entries.push(entry);
    }
    return entry;
  }
}
