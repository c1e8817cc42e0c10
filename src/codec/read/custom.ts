import { BindingError, messageOf } from '../errors.js';
import type { Marshaller } from '../marshaller.js';
import { type ElementStart, openElement, type Sink } from './element.js';
import type { Frame } from './frame.js';
import { capture } from './nodes.js';

/** Validates an element, and leaves it to the user's marshaller to make its value. */
export function openCustom({ reader, particle, tag }: ElementStart, sink: Sink): Frame {
  const marshaller = particle.plan.marshaller?.() as Marshaller;
  return capture(tag, openElement(reader, particle, tag, undefined), (node) => {
    let value: unknown;
    try {
      value = marshaller.unmarshal(
        node,
        reader.model.feature('marshallerContext')(reader.model, particle.name, reader.options),
      );
    } catch (error) {
      if (error instanceof BindingError) throw error;
      throw reader.error('user-code-failed', `the marshaller failed: ${messageOf(error)}`, particle.field, error);
    }
    sink.accept(particle, value);
  });
}
