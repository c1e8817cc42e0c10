/** Stands in an array for items that are still to come. */
export class Streamed {
  readonly items: AsyncIterable<unknown> | Iterable<unknown>;

  constructor(items: AsyncIterable<unknown> | Iterable<unknown>) {
    this.items = items;
  }
}

/**
 * A stand-in for the array of a repeated element or group, whose items `marshalStream` takes one at a time. It has an array's
 * type so that the field accepts it, and is of no other use.
 */
export function streamed<T>(items: AsyncIterable<T> | Iterable<T>): T[] {
  return [new Streamed(items) as T];
}
