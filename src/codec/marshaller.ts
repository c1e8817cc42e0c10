import type { Class } from '../plan/plan.js';
import type { QName } from '../xml/names.js';
import type { XmlNode } from '../xml/node.js';

/** Turns a whole element into a value of your own, and back, where no other binding fits. Throw to reject a value. */
export interface Marshaller<T = unknown> {
  /**
   * The element's name, used where a binding file gives none. Declare it `readonly`, with a string literal as its
   * value.
   */
  readonly elementName?: string;
  /** The namespace of `elementName`, declared in the same way. By default, that of the binding file's elements. */
  readonly elementNamespace?: string;
  /** The element is written under the name that the binding gives it, and validated against its type. */
  marshal(value: T, context: MarshallerContext): XmlNode;
  /** Gives the field's value for the whole element. */
  unmarshal(element: XmlNode, context: MarshallerContext): T;
}

/** Lets a marshaller hand nested objects back to the binding. */
export interface MarshallerContext {
  /** The name of the marshaller's element. */
  readonly name: QName;
  /** Writes an object of a bound class as its own element. */
  marshal(value: object): XmlNode;
  /** Reads an element into a bound class. */
  unmarshal<T>(element: XmlNode, type: Class<T>): T;
}
