import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean', default: false },
    only: { type: 'string', multiple: true, default: [] },
    keep: { type: 'string' },
  },
});

export const sections = positionals;

/** Short rounds, timed by the processor and not by the clock, for tuning on a busy machine. */
export const isQuick = values.quick;

/** A folder that keeps the first release's build and all the stubs from one run to the next. */
export const keptFolder = values.keep;

/** Whether a heading has every word that `--only` gives. */
export function isWanted(title) {
  return values.only.every((word) => title.toLowerCase().includes(word.toLowerCase()));
}
