import { BindingError } from '../../codec/errors.js';
import { printOnce } from '../../codec/warnings.js';
import { writtenText } from '../../codec/write/fast/output.js';
import { isBlank } from '../../xml/escape.js';
import { clark } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { isMandatory } from '../envelope/header-blocks.js';
import type { Message, Operation } from '../envelope/operation.js';
import { EnvelopeReader, type EnvelopeReadOptions } from '../envelope/read.js';
import { ENVELOPE } from '../envelope/stray.js';
import { isHtml } from '../excerpt.js';
import type { SoapFault } from '../fault.js';
import { bodyText, type HttpResponse } from '../http/message.js';
import { Masker } from '../secrets.js';
import type { Version } from '../versions.js';
import { headOf, httpFailure, withFaultText } from './http-failure.js';

/** What was asked, and how its answer is to be read. */
export interface Call {
  readonly operation: Operation;
  readonly version: Version;
  readonly url: string;
  readonly options: EnvelopeReadOptions;
  /** The header blocks that interceptors take care of. */
  readonly understood: ReadonlySet<string>;
  readonly requestBody?: string | Uint8Array;
}

/** Turns an HTTP response into a call's result or error. */
export class Reply extends EnvelopeReader {
  readonly #call: Call;
  readonly #response: HttpResponse;
  readonly #successful: boolean;

  constructor(call: Call, response: HttpResponse) {
    super(call.operation.model, replyText(response), call.options, call.operation.encoding);
    this.#call = call;
    this.#response = response;
    this.#successful = response.status >= 200 && response.status < 300;
  }

  result(): unknown {
    const { operation, options, url } = this.#call;
    const failure = isBlank(this.xml) ? undefined : this.#attempt();
    const fault = this.fault(headOf(this.#response));
    if (fault) {
      // That the call failed matters more than a flaw in how the service said so.
      if (failure) (options.onWarning ?? printOnce)(failure);
      maskEcho(fault);
      throw errorFor(fault);
    }
    const isSoap = this.version !== undefined || (!isHtml(this.xml) && ENVELOPE.test(this.xml));
    if (this.#successful && isSoap) {
      if (failure) throw withFaultText(failure, this.xml);
      return operation.resultOf(this.values);
    }
    const needsNoReply = operation.plan.output ? operation.output.parts.length === 0 && !failure : !isHtml(this.xml);
    if (this.#successful && needsNoReply) return undefined;
    const isXml = isSoap || (/^\s*</.test(this.xml) && !isHtml(this.xml));
    throw httpFailure(url, this.#response, this.xml, isXml ? failure : undefined);
  }

  #attempt(): BindingError | undefined {
    try {
      this.read();
      return undefined;
    } catch (error) {
      if (error instanceof BindingError) return error;
      throw error;
    }
  }

  protected choose(): Message | undefined {
    const { operation, version } = this.#call;
    if (!this.#successful || !operation.plan.output) return undefined;
    if (this.version !== version) {
      this.reader.reportInvalid(
        'wrong-soap-version',
        `the reply is SOAP ${this.version?.name}, and the port is SOAP ${version.name}`,
      );
    }
    return operation.output;
  }

  protected faultSources(): readonly Operation[] {
    return [this.#call.operation];
  }

  protected undeclaredHeader(block: StartTag): void {
    if (this.#call.understood.has(clark(block))) return;
    // A service answers the caller's own Security header with one.
    const isAnswer =
      block.localName === 'Security' && writtenText(this.#call.requestBody ?? '').includes(block.namespace);
    const mandatory = this.version && isMandatory(block, this.version) ? ', which is marked mustUnderstand' : '';
    if (isAnswer && !mandatory) return;
    this.reader.reportInvalid('unknown-header', `unknown header ${clark(block)}${mandatory}`);
  }
}

/** Error pages are careless about their charset, and are only quoted. A reply is never guessed at. */
function replyText(response: HttpResponse): string {
  try {
    return bodyText(response);
  } catch (error) {
    const text = new TextDecoder().decode(response.body as Uint8Array);
    if (ENVELOPE.test(text)) throw error instanceof BindingError ? withFaultText(error, text) : error;
    return text;
  }
}

/** A reason that quotes XML may quote the request, with its password. Any other is left as it is. */
function maskEcho(fault: SoapFault): void {
  const { message, stack = '' } = fault;
  if (!/(<|&lt;)\//.test(message)) return;
  fault.message = new Masker().text(message);
  fault.stack = stack.replace(message, () => fault.message);
}

/** A detail whose class extends `Error` is thrown itself, with the fault as its cause. */
function errorFor(fault: SoapFault): Error {
  const { detail } = fault;
  if (!(detail instanceof Error)) return fault;
  if (!detail.message) Reflect.set(detail, 'message', fault.message);
  if (detail.cause === undefined)
    Reflect.defineProperty(detail, 'cause', { value: fault, writable: true, configurable: true });
  return detail;
}
