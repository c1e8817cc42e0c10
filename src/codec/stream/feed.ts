import type { TextTarget } from '../../xml/decode-stream.js';
import type { ParserOptions } from '../../xml/parser.js';
import type { Frame } from '../read/frame.js';
import type { Reader } from '../read/reader.js';

/** Takes a document piece by piece. */
export interface Feed extends TextTarget {
  close(): void;
}

/** Starts to read a document that comes in pieces. `document` gets its root element as a child. */
export function openFeed(reader: Reader, document: Frame, options?: ParserOptions): Feed {
  const parser = reader.begin(document, options);
  const attempt = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw reader.explain(error);
    }
  };
  return {
    write: (text) => attempt(() => void parser.write(text)),
    fail: (message) => attempt(() => parser.fail(message)),
    close: () => {
      attempt(() => parser.close());
      reader.finish();
    },
  };
}
