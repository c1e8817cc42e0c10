import { ANY_TYPE } from '../../contract/xsd/built-in-types.js';
import { contentOf } from '../../contract/xsd/derivation.js';
import { impliedElement } from '../../contract/xsd/implied-components.js';
import type { AttributeUse, ComplexType, ElementDeclaration, SchemaType } from '../../contract/xsd/model.js';
import type { QName } from '../../xml/names.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { BoundName } from '../mappings/model.js';
import { CommonTypes, complexOf, leavesIn } from './common-types.js';
import { occurring, PARTICLES } from './particles.js';
import { builtIn } from './simple-types.js';

/** An element as one position or test has it. */
export interface SelectedDeclaration {
  readonly name: BoundName;
  readonly declaration: ElementDeclaration;
}

/**
 * The elements of a schema file that positions or tests pick from. XSD gives a name one type, which must admit what
 * each selection writes. That waits until every class has its type, since a selection may hold the class around it.
 */
export class SelectedElements {
  readonly #open = new Map<ElementDeclaration, readonly SelectedDeclaration[]>();
  readonly #common = new CommonTypes((declaration) => this.#close(declaration));
  readonly #warn: (finding: Diagnostic) => void;

  constructor(warn: (finding: Diagnostic) => void) {
    this.#warn = warn;
  }

  declare(name: QName, selections: readonly SelectedDeclaration[]): ElementDeclaration {
    const declaration = impliedElement(name, ANY_TYPE, selections[0]?.declaration.place);
    this.#open.set(declaration, selections);
    return declaration;
  }

  /** @param names Gains one for each type that holds itself, and so cannot be written in place. */
  finish(names: Map<SchemaType, QName>): void {
    const declared = [...this.#open.keys()];
    for (const { name, declaration } of [...this.#open.values()].flat()) {
      for (const { path } of name.selector?.tests ?? []) this.#admit(declaration, path.split('/'), name);
    }
    for (const declaration of declared) this.#close(declaration);
    for (const { name, type } of declared) if (holdsItself(type, names)) names.set(type, name);
  }

  #close(declaration: ElementDeclaration): void {
    const selections = this.#open.get(declaration);
    if (!selections) return;
    this.#open.delete(declaration);
    Object.assign(declaration, this.#common.element(selections.map((one) => one.declaration)));
  }

  /**
   * Adds what a test looks at, as optional and with no fixed text, since other occurrences differ. A class's own type
   * gains it, so that `xsi:type` can still name a subclass.
   */
  #admit(declaration: ElementDeclaration, [step, ...rest]: readonly string[], tested: BoundName): void {
    if (step === undefined || declaration.type.kind === 'any') return;
    const { place } = tested;
    const type = complexOf(declaration.type);
    Object.assign(declaration, { type });
    if (step.startsWith('@')) {
      if (type.attributes.some(({ name }) => name.localName === step.slice(1))) return;
      const name = { namespace: '', localName: step.slice(1) };
      const use = { name, type: builtIn('string'), required: false, constraint: undefined, place };
      addAttribute(type, { ...use, documentation: undefined }, type.attributes.length);
      return;
    }
    let child = leavesIn(contentOf(type)).find(
      (term): term is ElementDeclaration => term.kind === 'element' && term.name.localName === step,
    );
    if (!child) {
      const inside: SchemaType = rest.length > 0 ? complexOf(undefined) : builtIn('string');
      child = impliedElement({ namespace: declaration.name.namespace, localName: step }, inside, place);
      addElement(type, child);
      if (extendsContent(type)) this.#warn(testAfterSubclass(step, tested));
    }
    this.#admit(child, rest, tested);
  }
}

function holdsItself(start: SchemaType, names: ReadonlyMap<SchemaType, QName>): boolean {
  const inside = (type: SchemaType): SchemaType[] =>
    type.kind === 'complex' && !type.name && !names.has(type)
      ? leavesIn(contentOf(type)).flatMap((term) => (term.kind === 'element' ? term.type : []))
      : [];
  const reached = new Set(inside(start));
  for (const type of reached) for (const one of inside(type)) reached.add(one);
  return reached.has(start);
}

/** The types that extend this one have its attributes before their own. */
function addAttribute(type: ComplexType, use: AttributeUse, index: number): void {
  const others = type.attributes.filter(({ name }) => name.namespace !== '' || name.localName !== use.name.localName);
  Object.assign(type, { attributes: others.toSpliced(index, 0, use) });
  for (const derived of type.derived) addAttribute(derived, use, index);
}

function addElement(type: ComplexType, element: ElementDeclaration): void {
  const { particle: own, text, mixed } = type;
  const isFlat = own?.term.kind === 'sequence' && own.min === 1 && own.max === 1;
  const whole = own ? [own] : [];
  const before = isFlat && 'particles' in own.term ? own.term.particles : whole;
  const particle = PARTICLES.group('sequence', [...before, occurring(element, 0, 1)]);
  Object.assign(type, { particle, text: undefined, mixed: mixed || text !== undefined });
}

function extendsContent({ derived }: ComplexType): boolean {
  return derived.some((one) => one.particle !== undefined || extendsContent(one));
}

function testAfterSubclass(step: string, { localName, place }: BoundName): Diagnostic {
  return {
    severity: 'warning',
    code: 'dropped-subclass',
    message: `the tested <${step}> is written after a subclass's elements, where a schema cannot have it, so <${localName}> is invalid with such a subclass`,
    place,
    help: `bind <${step}> to a field of the base class`,
  };
}
