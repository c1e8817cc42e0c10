import type { Class, Plan } from '../plan/plan.js';
import { encoderFor } from './document/byte-encoder.js';
import { DocumentFraming } from './document/framing.js';
import type { MarshalBytesOptions, MarshalOptions } from './document/options.js';
import { explainMissingSignature, isLeftForSigning } from './document/signed.js';
import type { BindingIssue } from './errors.js';
import { documentFeatures } from './features.js';
import { Model } from './model/model.js';
import { readDocument } from './read/document.js';
import type { ReadOptions, XmlInput } from './read/options.js';
import { type Roots, rootsOf } from './roots.js';
import { draftDocument } from './write/document.js';
import { Output } from './write/fast/output.js';

/** The options of `validate`. Without `onWarning`, it prints no warnings. */
export type ValidateOptions = Pick<
  MarshalOptions,
  'element' | 'forSigning' | 'maxDepth' | 'onWarning' | 'strictWriting'
>;

interface BindingInternals {
  readonly model: Model;
  readonly roots: Roots;
}

const internals = new WeakMap<XmlBinding, BindingInternals>();
const models = new WeakMap<Plan, Model>();
const bindings = new WeakMap<Model, XmlBinding>();

/** Reads and writes documents by one plan. The generated module exports one as `binding`. */
export class XmlBinding {
  readonly #model: Model;
  readonly #roots: Roots;

  constructor(plan: Plan) {
    this.#model = modelOf(plan);
    this.#model.addFeatures(...documentFeatures);
    bindings.set(this.#model, this);
    this.#roots = rootsOf(this.#model);
    internals.set(this, { model: this.#model, roots: this.#roots });
  }

  /** Writes an object as valid XML, or throws a `BindingError` that names the class and the field. */
  marshal(value: object, options: MarshalOptions = {}): string {
    return Output.lend((output) => output.toText(this.#write(value, options, output)));
  }

  /** Writes an object as the bytes of a file, which starts with a declaration of its encoding. */
  marshalBytes(value: object, options: MarshalBytesOptions = {}): Uint8Array {
    const { name, encode } = encoderFor(options.encoding);
    return Output.lend((output) => {
      const xml = this.#write(value, { ...options, declaration: options.declaration ?? true }, output, name);
      return name === 'UTF-8' ? output.toBytes(xml) : encode(output.toText(xml));
    });
  }

  #write(value: object, options: MarshalOptions, output: Output, encoding?: string): string {
    const root = this.#roots.forWriting(value, options.element);
    const form = new DocumentFraming(this.#model, root, options, encoding);
    let xml: string;
    try {
      xml = draftDocument(this.#model, root.particle, root.value, form.writing, output);
    } catch (error) {
      throw explainMissingSignature(error, this.#model);
    }
    if (form.needsText) xml = output.toText(xml);
    form.see(xml);
    const whole = form.before + form.root(xml) + form.after;
    form.finish(whole);
    return whole;
  }

  /** Lists every reason why `marshal` would refuse an object. The list is empty for a valid one. */
  validate(value: object, options: ValidateOptions = {}): BindingIssue[] {
    const { particle, ...root } = this.#roots.forWriting(value, options.element);
    const { maxDepth, onWarning = () => {}, strictWriting } = options;
    const problems: BindingIssue[] = [];
    const omits = options.forSigning ? isLeftForSigning : undefined;
    const writing = { ...root, problems, omits, maxDepth, onWarning, strictWriting };
    Output.lend((output) => draftDocument(this.#model, particle, root.value, writing, output));
    return problems;
  }

  /** Reads a document into an instance of `type`, or throws a `BindingError` that names the place. */
  unmarshal<T>(xml: XmlInput, type: Class<T>, options?: ReadOptions): T;
  /** Reads a document into the class of its root element. A root with no class is returned as a `RootElement`. */
  unmarshal(xml: XmlInput, options?: ReadOptions): object;
  unmarshal(xml: XmlInput, type: undefined, options?: ReadOptions): object;
  unmarshal(xml: XmlInput, second?: Class<unknown> | ReadOptions, third?: ReadOptions): unknown {
    const type = typeof second === 'function' ? (second as Class) : undefined;
    const options = third ?? (type ? undefined : (second as ReadOptions | undefined)) ?? {};
    return this.#roots.result(readDocument(this.#model, this.#roots.finder(type), xml, options), type);
  }
}

export function internalsOf(binding: XmlBinding): BindingInternals {
  const found = internals.get(binding);
  if (!found) throw new TypeError('this Binding comes from another copy of xmlbind');
  return found;
}

/** A stub's client takes the plan, so that the code for documents is bundled only if `binding` is used. */
export function modelOf(source: XmlBinding | Plan): Model {
  if (!('format' in source)) return internalsOf(source).model;
  const model = models.get(source) ?? new Model(source);
  models.set(source, model);
  return model;
}

/** The binding of a model. A client that was given only a plan has none until a marshaller needs it. */
export function bindingOf(model: Model): XmlBinding {
  return bindings.get(model) ?? new XmlBinding(model.plan);
}
