import { listOf } from '../../../codec/errors.js';
import type { CheckContext } from './context.js';
import { inTermsOf } from './wording.js';

/** Something in the contract that reading will drop. */
export interface Dropped {
  /** Such as `<Order>/<Remark>`, from the class's own element. */
  readonly label: string;
  readonly required: boolean;
}

/** One note for a class, with what is inside its paths and its wrappers. */
export function noteDropped(dropped: readonly Dropped[], { mapping, report, inferred }: CheckContext): void {
  const note = (listed: readonly Dropped[], bothWays: boolean): void => {
    if (listed.length === 0 || inferred) return;
    const labels = listOf([...new Set(listed.map(({ label }) => label))], 'or');
    report({
      severity: 'note',
      code: 'unbound-content',
      when: 'received',
      bothWays,
      message: `${mapping.owner.name} has no field for ${labels}, which reading will drop`,
      place: mapping.owner.place,
      help: inTermsOf(
        mapping,
        "bind what you need, and list the rest in the class decorator's `skip`",
        'bind what you need, and skip the rest with an empty structure',
      ),
    });
  };
  note(dropped, false);
  // Where the class is sent too, what is required has an error of its own.
  note(
    dropped.filter(({ required }) => !required),
    true,
  );
}
