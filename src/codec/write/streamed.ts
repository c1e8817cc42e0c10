/** Stands in an array for items that are still to come. */
export class Streamed {
  readonly items: AsyncIterable<unknown> | Iterable<unknown>;

  constructor(items: AsyncIterable<unknown> | Iterable<unknown>) {
    this.items = items;
  }
}

/**
 * Wraps an iterable for an array field, so that `marshalStream` writes its items one at a time. The result is typed as
 * an array so that the field accepts it, but it does not hold the items.
 */
export function streamed<T>(items: AsyncIterable<T> | Iterable<T>): T[] {
  return [new Streamed(items) as T];
}
