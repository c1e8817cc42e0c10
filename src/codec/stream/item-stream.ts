import { usageError } from '../errors.js';

/** The repeated elements of a document, which is read only as fast as they are taken. It can be iterated once. */
export interface ItemStream<Item, Rest = object> extends AsyncIterable<Item> {
  /** The rest of the document, with the streamed arrays empty. Reading it throws until the loop has finished. */
  readonly rest: Rest;
}

export function itemStream<Item, Rest>(read: () => AsyncGenerator<Item, Rest, undefined>): ItemStream<Item, Rest> {
  let isBegun = false;
  let ending: { readonly rest: Rest } | undefined;
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<Item, void, undefined> {
      if (isBegun) throw usageError('the stream has been iterated already');
      isBegun = true;
      ending = { rest: yield* read() };
    },
    get rest(): Rest {
      if (!ending) throw usageError('`rest` is available only after the loop over the items has run to its end');
      return ending.rest;
    },
  };
}
