import { type ValidateOptions, XmlBinding } from '../codec/binding.js';
import type { MarshalBytesOptions, MarshalOptions, OutputEncoding } from '../codec/document/options.js';
import { BindingError, type BindingIssue, listOf, usageError } from '../codec/errors.js';
import { boundWildcards, keptContent, objectReferences, selections } from '../codec/features.js';
import type { FromJsonOptions, JsonObject, ToJsonOptions } from '../codec/json/format.js';
import { readJson, writeJson } from '../codec/json/json-binding.js';
import { keptOf } from '../codec/model/kept-link.js';
import type { ReadOptions, XmlInput } from '../codec/read/options.js';
import { type Binding as GeneratedBinding, withStandardFeatures } from '../codec/standard-binding.js';
import { readStream, writeStream } from '../codec/stream/documents.js';
import type { ItemStream } from '../codec/stream/item-stream.js';
import type { StreamReadOptions, XmlSource } from '../codec/stream/read-stream.js';
import type { ItemSelector } from '../codec/stream/selection.js';
import { describeValue } from '../codec/values/describe.js';
import { printOnce } from '../codec/warnings.js';
import type { WriteWarningOptions } from '../codec/write/writer.js';
import type { Class } from '../plan/plan.js';
import { classDecoratorsOf, inheritedOption, namedType } from './classes.js';
import { isDecorated, lineageOf, revision } from './metadata.js';
import { planOf } from './plan/planner.js';
import { bindingNames } from './recording.js';

/** Chooses among a class's named bindings. */
export interface BindingChoice {
  /** The named binding to use. Without it, only the decorators that have no `binding` option apply. */
  readonly binding?: string | undefined;
}

/** Picks the binding that a stream follows. */
export interface StreamBindingChoice {
  /** The `binding` that a generated module exports. For decorators alone, the name of a binding, or nothing. */
  readonly binding?: GeneratedBinding | string | undefined;
}

interface Prepared {
  readonly binding: XmlBinding;
  readonly readError: BindingError | undefined;
  readonly warnings: readonly BindingIssue[];
  /** The class, or one of its bases, is a global element. */
  readonly hasElement: boolean;
  readonly revision: number;
}

const cache = new WeakMap<Class, Map<string | undefined, Prepared>>();

/** Writes an instance of a decorated class as XML, or throws a `BindingError` that names the class and the field. */
export function marshal(object: object, options: MarshalOptions & BindingChoice = {}): string {
  return forWriting(object, options).marshal(object, options);
}

/** Writes an instance of a decorated class as the bytes of a file, which starts with a declaration of its encoding. */
export function marshalBytes(object: object, options: MarshalBytesOptions & BindingChoice = {}): Uint8Array {
  return forWriting(object, options).marshalBytes(object, options);
}

/** Writes a document as a stream of bytes in the given `encoding`, with a declaration as in `marshalBytes`. */
export function marshalStream(
  object: object,
  options: MarshalOptions & StreamBindingChoice & { readonly encoding: OutputEncoding },
): AsyncIterable<Uint8Array>;
/**
 * Writes a document as a stream of text. Put `streamed(items)` in place of an array, and each item is fetched only when
 * the consumer has taken the text before it. An invalid item throws, and leaves the document unfinished.
 */
export function marshalStream(object: object, options?: MarshalOptions & StreamBindingChoice): AsyncIterable<string>;
export function marshalStream(
  object: object,
  options: MarshalBytesOptions & StreamBindingChoice = {},
): AsyncIterable<string | Uint8Array> {
  const { binding } = options;
  return writeStream(
    typeof binding === 'object' ? binding : forWriting(object, { ...options, binding }),
    object,
    options,
  );
}

/**
 * Lists the values that `marshal` would refuse. The list is empty for a valid object. A mistake in the decorators
 * throws.
 */
export function validate(object: object, options: ValidateOptions & BindingChoice = {}): BindingIssue[] {
  return forWriting(object, options).validate(object, options);
}

/** Reads a document into an instance of a decorated class, or throws a `BindingError` that names the place. */
export function unmarshal<T>(xml: XmlInput, type: Class<T>, options: ReadOptions & BindingChoice = {}): T {
  return forReading(type, options).unmarshal(xml, type, options);
}

/**
 * Reads a document of the class `root`, and gives its repeated elements of one class or name as they arrive. With a
 * generated binding, `root` may be undefined.
 */
export function unmarshalStream<Item = unknown, Root = object>(
  source: XmlSource,
  root: Class<Root> | undefined,
  items: ItemSelector<Item>,
  options: StreamReadOptions & StreamBindingChoice = {},
): ItemStream<Item, Root> {
  const { binding } = options;
  return readStream(
    typeof binding === 'object' ? binding : forReading(root, { ...options, binding }),
    source,
    root,
    items,
    options,
  );
}

/** Converts an array of instances of decorated classes to plain JSON. */
export function toJson(objects: readonly object[], options?: ToJsonOptions & BindingChoice): JsonObject[];
/** Gives the bound fields of an instance of a decorated class as plain JSON, which `fromJson` takes back. */
export function toJson(object: object, options?: ToJsonOptions & BindingChoice): JsonObject;
export function toJson(given: object, options: ToJsonOptions & BindingChoice = {}): JsonObject | JsonObject[] {
  const convert = (object: object): JsonObject => writeJson(forJson(classOf(object), options.binding), object, options);
  return Array.isArray(given) ? given.map(convert) : convert(given);
}

/** Validates JSON and makes an instance of a decorated class, or throws a `BindingError` that names the place. */
export function fromJson<T>(json: unknown, type: Class<T>, options: FromJsonOptions & BindingChoice = {}): T {
  forReading(type, options);
  return readJson(forJson(type as Class, options.binding), json, type, options) as T;
}

/** Writing XML can do without the type of a field, but JSON must show whether it is a number or an array. */
function forJson(type: Class, name: string | undefined): XmlBinding {
  const { binding, readError } = prepare(type, name);
  if (readError) throw readError;
  return binding;
}

function forReading(type: Class<unknown> | undefined, options: ReadOptions & BindingChoice): XmlBinding {
  if (typeof (type as unknown) !== 'function') {
    throw usageError(`expected the class to read into, and got ${describeValue(type)}`);
  }
  const { binding, readError, warnings, hasElement } = prepare(type as Class, options.binding);
  // A class that is only written is refused for that, and need not be fit for reading.
  if (readError && inheritedOption(type as Class, 'direction', options.binding) !== 'output') throw readError;
  if (hasElement && !isClassDecorated(type as Class, options.binding)) {
    throw usageError('only its base class is bound; add @XmlElement() or @XmlType() to it', { className: type?.name });
  }
  warn(warnings, options);
  return binding;
}

function warn(warnings: readonly BindingIssue[], { onWarning = printOnce, strictWriting }: WriteWarningOptions): void {
  for (const warning of warnings) {
    if (strictWriting) throw new BindingError(warning);
    onWarning(warning);
  }
}

function isClassDecorated(type: Class, name: string | undefined): boolean {
  return classDecoratorsOf(type, 'XmlElement', name).length > 0 || namedType(type, name) !== undefined;
}

function classOf(object: object): Class {
  const own: unknown = typeof object === 'object' && object && Object.getPrototypeOf(object)?.constructor;
  // A copy of an object that has kept its XML still knows its class.
  const type = (own === Object && keptOf(object)?.element?.type.class) || own;
  if (typeof type !== 'function' || type === Object || type === Array) {
    throw usageError(`expected an instance of a decorated class, and got ${describeValue(object)}`);
  }
  return type;
}

function forWriting(object: object, options: MarshalOptions & BindingChoice): XmlBinding {
  const type = classOf(object);
  const { binding, warnings, hasElement } = prepare(type, options.binding);
  warn(warnings, options);
  if (hasElement || options.element !== undefined) return binding;
  const where = options.binding === undefined ? '' : ` in the binding ${options.binding}`;
  throw usageError(`the class has no root element${where}; add @XmlElement() to it, or pass the option \`element\``, {
    className: type.name,
  });
}

/** Subclasses share the plan of their base, which remembers the element that each object was read from. */
function prepare(type: Class, name: string | undefined): Prepared {
  const plans = cache.get(type) ?? new Map<string | undefined, Prepared>();
  let prepared = plans.get(name);
  if (prepared?.revision !== revision()) {
    const root = lineageOf(type).find((one) => classDecoratorsOf(one, 'XmlElement', name).length > 0);
    prepared = root && root !== type ? prepare(root, name) : build(type, name, root !== undefined);
    cache.set(type, plans.set(name, prepared));
  }
  return prepared;
}

function build(type: Class, name: string | undefined, hasElement: boolean): Prepared {
  if (!isDecorated(type)) {
    throw usageError('the class has no decorators; add them, and make sure that the toolchain compiles them', {
      className: type.name,
    });
  }
  if (name !== undefined && !bindingNames.has(name)) {
    const known = bindingNames.size > 0 ? `use ${listOf([...bindingNames], 'or')}, or ` : '';
    throw usageError(`no decorator is part of a binding named "${name}"; ${known}leave the option out`);
  }
  const { plan, readError, warnings } = planOf(type, name);
  return {
    binding: new XmlBinding(
      withStandardFeatures({ ...plan, features: [boundWildcards, objectReferences, keptContent, selections] }),
    ),
    readError,
    warnings,
    hasElement,
    revision: revision(),
  };
}
