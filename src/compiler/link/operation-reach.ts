import type { Operation } from '../../contract/wsdl/model.js';
import { bodyElements, partElement } from '../../contract/wsdl/part-elements.js';
import { contentOf } from '../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration } from '../../contract/xsd/model.js';
import { layOut, leavesOf } from './layout.js';
import { subtypesOf } from './subtypes.js';

/** What a class can name in a contract. */
export type Bindable = ElementDeclaration | ComplexType;

/** Finds the elements and complex types that can occur in an operation's messages. Wildcards are not followed. */
export class Reach {
  readonly #children = new Map<ComplexType, readonly ElementDeclaration[]>();

  ofBodies(operation: Operation): Set<Bindable> {
    return this.#from(bodiesOf(operation));
  }

  /** Headers and faults count too. */
  ofMessages(operations: readonly Operation[]): Set<Bindable> {
    const parts = operations.flatMap(({ input, output, faults }) => [
      ...input.headers,
      ...(output?.headers ?? []),
      ...faults.flatMap(({ detail }) => detail ?? []),
    ]);
    return this.#from([...operations.flatMap(bodiesOf), ...parts.map((part) => partElement(part))]);
  }

  #from(roots: readonly ElementDeclaration[]): Set<Bindable> {
    const elements = new Set(roots);
    const types = new Set<ComplexType>();
    for (const element of elements) {
      if (element.type.kind !== 'complex') continue;
      for (const type of [element.type, ...subtypesOf(element.type, element)]) {
        if (types.has(type)) continue;
        types.add(type);
        for (const child of this.#childrenOf(type)) elements.add(child);
      }
    }
    return new Set([...elements, ...types]);
  }

  #childrenOf(type: ComplexType): readonly ElementDeclaration[] {
    let children = this.#children.get(type);
    if (!children) {
      children = leavesOf(layOut(contentOf(type))).flatMap((leaf) => (leaf.kind === 'any' ? [] : leaf.declaration));
      this.#children.set(type, children);
    }
    return children;
  }
}

function bodiesOf(operation: Operation): ElementDeclaration[] {
  return [...bodyElements(operation, operation.input), ...bodyElements(operation, operation.output)];
}
