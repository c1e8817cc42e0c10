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
    const items = [...new Set(listed.map(({ label }) => label))];
    const message = (all: readonly string[]): string =>
      `${mapping.owner.name} has no field for ${abridged(all)}, which reading will drop`;
    report({
      severity: 'note',
      code: 'unbound-content',
      when: 'received',
      bothWays,
      message: message(items),
      list: { items, message },
      ifKept: () => undefined,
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

/** As many as fit on a line with the rest of the message. */
function abridged(labels: readonly string[]): string {
  const fitting = labels
    .slice(0, 4)
    .filter((_, index) => index === 0 || labels.slice(0, index + 1).join().length <= 40);
  const rest = labels.length - fitting.length;
  return listOf(rest > 1 ? [...fitting, `${rest} more`] : labels, 'or');
}
