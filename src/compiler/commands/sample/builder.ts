import type { Datatype } from '../../../codec/values/datatype.js';
import { FACET_SCOPE } from '../../../codec/values/scopes.js';
import { contentOf, textTypeOf } from '../../../contract/xsd/derivation.js';
import type {
  ComplexType,
  ElementDeclaration,
  Particle,
  SchemaType,
  SimpleType,
  ValueConstraint,
} from '../../../contract/xsd/model.js';
import { clark, ENCODING_11, type QName, XSI } from '../../../xml/names.js';
import { CompilerError } from '../../diagnostics/cannot-run.js';
import { arrayItem, datatypeOf } from '../declarations.js';
import { type Feasibility, involves, type Variant } from './feasibility.js';
import { SeededRandom } from './values/seeded-random.js';
import { sampleText } from './values/text.js';

export interface SampleValue {
  text: string;
  /** The text holds QNames, each as `{namespace}localName`. */
  readonly hasNames?: boolean;
}

/** An element of a sample. It differs from `XmlNode` in its values, whose QNames get prefixes only when it is written. */
export interface SampleElement {
  readonly name: QName;
  readonly attributes: [QName, SampleValue][];
  readonly children: SampleElement[];
  value?: SampleValue;
}

/** Where in the sample an element stands. */
interface SamplePosition {
  /** How many levels may still follow. */
  readonly depth: number;
  readonly outerTypes: readonly SchemaType[];
  /** Under an identity constraint, whether values must differ for a key or agree for a reference to one. */
  readonly identity?: 'distinct' | 'equal' | undefined;
  readonly encoded: boolean;
}

/** What is optional is left out beyond these. */
const SPARE_DEPTH = 4;
const MOST_ELEMENTS = 200;

const MOST_TRIES = 200;

/** Builds the elements of one document. With no seed it takes the plainest way, and shows what is optional once. */
export class SampleBuilder {
  readonly #feasibility: Feasibility;
  readonly #random: SeededRandom | undefined;
  readonly #ids: string[] = [];
  readonly #references: [Datatype, SampleValue][] = [];
  readonly #used = new Set<string>();
  #count = 0;

  constructor(feasibility: Feasibility, seed: number | undefined) {
    this.#feasibility = feasibility;
    this.#random = seed === undefined ? undefined : new SeededRandom(seed);
  }

  /** @param encoded Follows the SOAP encoding, in which elements state their types. */
  root(element: ElementDeclaration, encoded = false): SampleElement {
    const least = this.#feasibility.depthOf(element);
    if (least === undefined) {
      throw new CompilerError(`no valid sample of ${element.name.localName} can be made`, {
        place: element.place,
        help: 'it requires itself, an abstract type with no subtype, an element from outside the contract, or an impossible value',
      });
    }
    this.#count = 0;
    return this.#term(element, { depth: least + SPARE_DEPTH, outerTypes: [], encoded })[0] as SampleElement;
  }

  /** Points each IDREF at an ID, and says whether all of them found one. */
  link(): boolean {
    return this.#references.every(([datatype, value]) => {
      const count = Math.max(value.text.split(' ').length, 1);
      const texts = this.#ids.map((id) => Array(count).fill(id).join(' '));
      const text = texts.find((each) => datatype.validate(each, FACET_SCOPE) === undefined);
      value.text = text ?? value.text;
      return text !== undefined;
    });
  }

  #particle({ min, max, term }: Particle, position: SamplePosition): SampleElement[] {
    const varied = this.#random && position.identity === undefined;
    const isRecursive = term.kind === 'element' && position.outerTypes.includes(term.type);
    const usualCount = term.kind === 'wildcard' || isRecursive ? 0 : 1;
    const wanted = varied ? min + this.#random.between(0, 2) : usualCount;
    const built: SampleElement[][] = [];
    const hasRoom = (): boolean => this.#count < MOST_ELEMENTS && this.#feasibility.termFits(term, position.depth);
    while (built.length < min || (built.length < Math.min(wanted, max) && hasRoom()))
      built.push(this.#term(term, position));
    return built.flat();
  }

  #term(term: Particle['term'], position: SamplePosition): SampleElement[] {
    const feasibility = this.#feasibility;
    const isFull = this.#count >= MOST_ELEMENTS;
    const here = isFull ? { ...position, depth: feasibility.depthOf(term) ?? position.depth } : position;
    const choose = <T>(options: readonly T[], fits: (option: T) => boolean): T =>
      this.#random && !position.identity ? this.#random.pick(options.filter(fits)) : (options.find(fits) as T);
    if (term.kind === 'element' || term.kind === 'wildcard') {
      const variants = feasibility.variantsOf(term);
      const fits = (variant: Variant): boolean => feasibility.variantFits(variant, here.depth);
      const variant = choose(variants, fits);
      // Half of the variants may be nil, which would leave too little to look at.
      return [this.#element(variant.nil && this.#random?.oneIn(2) ? (variants.find(fits) as Variant) : variant, here)];
    }
    const particles =
      term.kind === 'choice'
        ? [choose(term.particles, (branch) => feasibility.particleFits(branch, here.depth))]
        : term.particles;
    return particles.flatMap((particle) => this.#particle(particle, here));
  }

  #element({ element, type, nil }: Variant, outer: SamplePosition): SampleElement {
    this.#count++;
    const kinds = element.identityConstraints.map(({ kind }) => kind);
    const identity = kinds.includes('keyref')
      ? 'equal'
      : (outer.identity ?? (kinds.length > 0 ? 'distinct' : undefined));
    const position: SamplePosition = {
      ...outer,
      depth: outer.depth - 1,
      outerTypes: [...outer.outerTypes, type],
      identity,
    };
    const node: SampleElement = { name: element.name, attributes: [], children: [] };
    if (type.name && (type !== element.type || outer.encoded)) {
      node.attributes.push([
        { namespace: XSI, localName: 'type' },
        { text: clark(type.name), hasNames: true },
      ]);
    }
    if (nil) node.attributes.push([{ namespace: XSI, localName: 'nil' }, { text: 'true' }]);
    if (type.kind === 'complex' && type.soapArray)
      return nil ? node : this.#array(node, type, type.soapArray, position);
    if (type.kind === 'complex') node.attributes.push(...this.#attributes(type, position));
    if (nil) return node;
    const text = textTypeOf(type);
    if (text) node.value = this.#value(text, element.constraint, position);
    else if (element.constraint?.kind === 'fixed') node.value = { text: element.constraint.value };
    else if (type.kind === 'complex') {
      return { ...node, children: contentOf(type).flatMap((particle) => this.#particle(particle, position)) };
    }
    return node;
  }

  #array(
    node: SampleElement,
    type: ComplexType,
    array: NonNullable<ComplexType['soapArray']>,
    position: SamplePosition,
  ): SampleElement {
    const { item, depth } = array;
    const term = arrayItem(type, array);
    const particle = { min: 0, max: Infinity, term, place: undefined, documentation: undefined };
    const children = this.#particle(particle, position);
    const text = `${item.name ? clark(item.name) : ''}${'[]'.repeat(depth - 1)}[${children.length}]`;
    node.attributes.push([
      { namespace: ENCODING_11, localName: 'arrayType' },
      { text, hasNames: true },
    ]);
    return { ...node, children };
  }

  #attributes({ attributes }: ComplexType, position: SamplePosition): [QName, SampleValue][] {
    const isWanted = (): boolean => position.identity !== undefined || (this.#random?.oneIn(2) ?? true);
    return attributes
      .filter(({ required, type }) => required || (this.#feasibility.isWritable(type) && isWanted()))
      .map(({ name, type, constraint }) => [name, this.#value(type, constraint, position)]);
  }

  #value(type: SimpleType, constraint: ValueConstraint | undefined, { identity }: SamplePosition): SampleValue {
    const datatype = datatypeOf(type);
    const hasNames = involves(datatype, 'QName') || involves(datatype, 'NOTATION');
    const isId = involves(datatype, 'ID');
    const isUsual = (!this.#random && !identity && !isId) || !this.#feasibility.isWritable(type);
    if (constraint && (constraint.kind === 'fixed' || isUsual)) {
      const resolve = (token: string): string =>
        clark(constraint.scope.resolve(token) ?? { namespace: '', localName: token });
      return { text: hasNames ? constraint.value.replace(/\S+/g, resolve) : constraint.value, hasNames };
    }
    const value = { text: this.#text(datatype, identity === 'equal', isId || identity === 'distinct'), hasNames };
    if (isId) this.#ids.push(value.text);
    else if (involves(datatype, 'IDREF')) this.#references.push([datatype, value]);
    return value;
  }

  #text(datatype: Datatype, plain: boolean, distinct: boolean): string {
    let text = sampleText(datatype, plain ? undefined : this.#random?.between(0, 2 ** 30));
    const isUsable = (): boolean =>
      datatype.validate(text, FACET_SCOPE) === undefined &&
      !(distinct && this.#used.has(datatype.key(text, FACET_SCOPE)));
    for (let tries = 0; tries < MOST_TRIES && !isUsable(); tries++)
      text = sampleText(datatype, this.#used.size + tries);
    if (distinct) this.#used.add(datatype.key(text, FACET_SCOPE));
    return text;
  }
}
