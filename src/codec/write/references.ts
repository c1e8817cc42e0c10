import { type BindingIssue, withReason } from '../errors.js';
import type { ComplexType } from '../model/complex-type.js';
import { isOfType } from '../model/look-ups.js';
import type { Field } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import type { Writer } from './writer.js';

interface ObjectReference {
  readonly id: unknown;
  readonly types: readonly ComplexType[];
  readonly place: BindingIssue;
}

/** Makes sure that every object which a document names by its id is in that document, and alone has that id. */
export class WrittenReferences {
  readonly #writer: Writer;
  readonly #defined = new Map<string, { readonly field: Field; readonly object: unknown }[]>();
  readonly #wanted = new Map<Field, Map<unknown, ObjectReference>>();

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  define(field: Field, id: unknown, object: unknown): void {
    const others = this.#defined.get(String(id)) ?? [];
    if (others.some((other) => other.field === field))
      this.#writer.fail('duplicate-id', `the id ${describeValue(id)} is used twice`, field);
    else this.#defined.set(String(id), [...others, { field, object }]);
  }

  /** Takes one object or an array of them. */
  idOf(field: Field, target: unknown): unknown {
    if (Array.isArray(target)) return target.map((item) => this.idOf(field, item));
    if (target === undefined || target === null) return target;
    const types = (field.plan.refers ?? []).map((key) => this.#writer.model.complexType(key));
    const type = types.find((one) => isOfType(one, target)) ?? types[0];
    const idField = type?.body.shape.own.find(({ plan }) => plan.id);
    const id = typeof target === 'object' ? idField?.get(target) : undefined;
    if (id === undefined || id === null) throw new TypeError(`${describeValue(target)} has no id to be named by`);
    const wanted = this.#wanted.get(field) ?? new Map<unknown, ObjectReference>();
    if (!wanted.has(target))
      wanted.set(target, { id, types, place: this.#writer.issue('dangling-reference', '', field) });
    this.#wanted.set(field, wanted);
    return id;
  }

  finish(): void {
    for (const [target, { id, types, place }] of [...this.#wanted.values()].flatMap((wanted) => [...wanted])) {
      const holders = (this.#defined.get(String(id)) ?? []).map(({ object }) => object);
      const rival = holders.some((object) => object !== target && types.some((type) => isOfType(type, object)));
      if (holders.includes(target) && !rival) continue;
      const named = `the id ${describeValue(id)}`;
      this.#writer.report(
        holders.includes(target)
          ? withReason(place, 'duplicate-id', `${named} is used twice`)
          : withReason(
              place,
              'dangling-reference',
              `the object with ${named} is referred to, and is not in the document`,
            ),
      );
    }
  }
}
