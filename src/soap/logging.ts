import { messageOf } from '../codec/errors.js';
import { terminalSafe } from '../xml/terminal-safe.js';
import { describeUrl } from './client/endpoint.js';
import { bodyText, type HttpMessage } from './http/message.js';
import type { Interceptor } from './interceptor.js';
import { checkOptions, type OptionNames } from './known-options.js';
import { MASK, Masker } from './secrets.js';

/** The options of `logging`. */
export interface LoggingOptions {
  /**
   * Gets one entry for each request, and one for its outcome.
   * @defaultValue `console.error`
   */
  readonly log?: ((entry: string) => void) | undefined;
  /**
   * Adds the HTTP headers and the envelope to each entry.
   * @defaultValue false
   */
  readonly messages?: boolean | undefined;
  /**
   * The most characters shown of an envelope.
   * @defaultValue 10,000
   */
  readonly maxLength?: number | undefined;
  /** Names of elements, attributes and HTTP headers to mask, besides those that look like secrets. */
  readonly secrets?: readonly string[] | undefined;
}

const OPTIONS: OptionNames<LoggingOptions> = { log: true, messages: true, maxLength: true, secrets: true };

/** Logs the messages of a stub or a service, with their secrets masked. List it last to see what is on the wire. */
export function logging(options: LoggingOptions = {}): Interceptor {
  checkOptions(options, OPTIONS, 'logging');
  const { log: write = console.error, messages = false, maxLength = 10_000 } = options;
  const log = (entry: string): void => write(entry.split(/\r?\n/).map(terminalSafe).join('\n'));
  const masker = new Masker(options.secrets);
  let count = 0;

  function details(message: HttpMessage): string {
    if (!messages) return '';
    const headers = Object.entries(message.headers).flatMap(([name, value]) => {
      if (value === undefined) return [];
      return `${name}: ${value && masker.isSecret(name) ? MASK : masker.text(value)}`;
    });
    const text = textOf(message);
    const rest = text.length > maxLength ? `… (${text.length - maxLength} more characters)` : '';
    // A tag that the cut has split could not be masked.
    const shown = rest ? text.slice(0, maxLength).replace(/<[^<>]*$/, '') : text;
    // The further lines of a body are indented, so that none can pass for an entry.
    return ['', ...headers, '', masker.xml(shown).replaceAll('\n', '\n  ') + rest].join('\n');
  }

  return {
    streams: true,
    async intercept(request, next, exchange) {
      const id = ++count;
      const start = performance.now();
      const name = (): string => `#${id} ${[exchange.service.name, exchange.operation].filter(Boolean).join('.')}`;
      const took = (): string => `${Math.round(performance.now() - start)} ms`;
      const url = URL.canParse(request.url) ? ` ${describeUrl(request.url)}` : '';
      log(`${name()} POST${url}${details(request)}`);
      const response = await next(request).catch((error: unknown) => {
        log(`${name()} failed after ${took()}: ${terminalSafe(masker.text(messageOf(error)))}`);
        throw error;
      });
      log(`${name()} ${response.status} in ${took()}${details(response)}`);
      return response;
    },
  };
}

function textOf(message: HttpMessage): string {
  try {
    return bodyText(message);
  } catch {
    return `(${message.body.length} bytes that are not text)`;
  }
}
