import type { Markup, StartTag, XmlHandler } from './parser.js';

/**
 * An element that is held back to be read later. It is no `XmlNode` because it keeps its start tag as the parser gave
 * it, with the line and the column for messages and the prefixes in force. `Extra` is `Markup` where comments are kept.
 */
export interface BufferedElement<Extra extends Markup = never> {
  readonly tag: StartTag;
  readonly children: readonly (BufferedElement<Extra> | Extra | string)[];
}

/** Sends content to a handler as a parser would. It uses no recursion, because the sender chooses the depth. */
export function play(content: BufferedElement<Markup>['children'], handler: XmlHandler): void {
  // Null stands for an end tag.
  const pending: (BufferedElement<Markup> | Markup | string | null)[] = content.toReversed();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next === null) handler.close();
    else if (typeof next === 'string') handler.text(next);
    else if ('markup' in next) handler.markup?.(next.markup);
    else {
      handler.open(next.tag);
      pending.push(null);
      for (const child of next.children.toReversed()) pending.push(child);
    }
  }
}
