/**
 * The boolean options that change how one simple value is read or written. Both planners copy them from a member to
 * the plan of its element, attribute or text, and the fast paths leave a value that has one to the general code.
 */
const VALUE_FLAGS = ['cdata'] as const;

/** A plan states only the flags that are set. Each means what the decorator option of its name does. */
export type ValueFlags = { readonly [Name in (typeof VALUE_FLAGS)[number]]?: true };

/** The flags that are set among a member's options. */
export function valueFlagsOf(options: object): ValueFlags {
  return Object.fromEntries(VALUE_FLAGS.filter((name) => Reflect.get(options, name)).map((name) => [name, true]));
}

export function hasValueFlag(plan: ValueFlags): boolean {
  return VALUE_FLAGS.some((name) => plan[name]);
}
