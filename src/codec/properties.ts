/** An object of unknown shape, seen by its keys. */
export type Properties = Record<string, unknown>;
