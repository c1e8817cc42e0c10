import { BindingError } from '../../codec/errors.js';
import { clark, type QName } from '../../xml/names.js';
import type { Message, Operation } from './operation.js';
import { EnvelopeReader, type EnvelopeReadOptions } from './read.js';

/** Finds messages by the first element of their body. */
export class MessageIndex {
  readonly #byLocalName = new Map<string, Message[]>();

  constructor(messages: readonly Message[]) {
    for (const message of messages) {
      const key = message.parts[0]?.name.localName ?? '';
      this.#byLocalName.set(key, [...(this.#byLocalName.get(key) ?? []), message]);
    }
  }

  /** Those that start with this element or, if there are none, with its name in another namespace. */
  find(first: QName | undefined): readonly Message[] {
    const namesakes = this.#byLocalName.get(first?.localName ?? '') ?? [];
    const exact = first ? namesakes.filter(({ parts }) => parts[0]?.starts(first)) : namesakes;
    return exact.length > 0 ? exact : namesakes;
  }
}

export function describeBody(first: QName | undefined): string {
  return first ? `the element ${clark(first)}` : 'an empty body';
}

/**
 * Overloaded operations share their element, and only the rest of the message tells them apart. If none fits, the
 * first is left to say why.
 */
export function bestFits(
  candidates: readonly Message[],
  xml: string,
  options: EnvelopeReadOptions,
): readonly Message[] {
  if (candidates.length < 2) return candidates;
  const fitting = candidates.filter((message) => new TrialReader(message, xml, options).fits());
  return fitting.length > 0 ? fitting : candidates.slice(0, 1);
}

class TrialReader extends EnvelopeReader {
  readonly #message: Message;

  constructor(message: Message, xml: string, options: EnvelopeReadOptions) {
    super(
      message.operation.model,
      xml,
      { ...options, mode: 'strict', onWarning: () => {} },
      message.operation.encoding,
    );
    this.#message = message;
  }

  fits(): boolean {
    try {
      this.read();
      return true;
    } catch (error) {
      if (error instanceof BindingError) return false;
      throw error;
    }
  }

  protected choose(): Message {
    return this.#message;
  }

  protected faultSources(): readonly Operation[] {
    return [];
  }

  protected undeclaredHeader(): void {}
}
