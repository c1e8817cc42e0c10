import { ANY_TYPE } from '../../contract/xsd/built-in-types.js';
import { impliedElement } from '../../contract/xsd/implied-components.js';
import type {
  AttributeUse,
  ElementDeclaration,
  ModelGroup,
  Particle,
  SchemaType,
  SimpleType,
  Wildcard,
} from '../../contract/xsd/model.js';
import { occurrenceOf, withSkipped } from '../../plan/rules/content.js';
import { itemsIn, mergePaths, moveIntoSharedElements, type PathTree, type Placed } from '../../plan/rules/paths.js';
import { selectorText } from '../../plan/rules/selectors.js';
import { clark, sameName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import { collectionOf } from '../classes/model.js';
import type {
  AttributeMember,
  BoundField,
  Compositor,
  ElementMember,
  Mapping,
  Member,
  MixedMember,
  ObjectGroup,
} from '../mappings/model.js';
import { fieldsOf, isPathStep } from '../mappings/model.js';
import { ownContent } from '../mappings/own-content.js';
import type { Inference } from './inference.js';
import { isNillable, isRequired, repeats } from './member-facts.js';
import { membersInWritingOrder } from './member-order.js';
import { occurring, PARTICLES } from './particles.js';

const ANYTHING: Wildcard = { kind: 'wildcard', only: undefined, except: [], process: 'skip' };

/** The class that some members belong to, and what they inherit from their surroundings. */
export interface MemberContext {
  readonly mapping: Mapping;
  /** The namespace of elements that state none. */
  readonly namespace: string;
  /** The members are in a group that may be absent, so the element need not have their attributes. */
  readonly optional: boolean;
  /** The mappings that share this element. */
  readonly groups: readonly Mapping[];
}

interface ContentItem {
  readonly member: Member;
  readonly context: MemberContext;
}

interface ElementItem extends ContentItem {
  readonly member: ElementMember;
}

/** A placed item with its source: the member that the class declares. For an item of a group, that is the group. */
type SourcedItem = Placed<ElementItem, ContentItem> & { readonly source: Member };

/**
 * Infers the content of one element from the members that are bound inside it, in three steps:
 * 1. `#flatten` lists each member with its path, and inlines the embedded objects that are always there.
 * 2. `#mergePaths` joins the members whose paths start alike into trees.
 * 3. `#particlesOfTrees` makes a particle of each tree. A step of a path becomes an element with an anonymous type,
 *    and the trees that select from one element by position or by test become a single particle.
 * Attributes and text make no particles, and are collected in the builder's own fields.
 */
export class ContentBuilder {
  readonly attributes: AttributeUse[] = [];
  anyAttribute: Wildcard | undefined;
  text: SimpleType | undefined;
  mixed = false;
  readonly #inference: Inference;
  readonly #skipped: Particle[] = [];

  constructor(inference: Inference) {
    this.#inference = inference;
  }

  /** The content model of the members. Their attributes and text are kept here. */
  particleOf(members: readonly Member[], context: MemberContext): Particle | undefined {
    return this.#asOneParticle(this.#particles(members, context));
  }

  #asOneParticle(declared: readonly Particle[]): Particle | undefined {
    const particles = withSkipped(declared, this.#skipped, PARTICLES);
    const [only] = particles;
    if (!only) return undefined;
    return particles.length === 1 && 'particles' in only.term ? only : PARTICLES.group('sequence', particles);
  }

  #particles(members: readonly Member[], context: MemberContext): Particle[] {
    return this.#particlesOfTrees(this.#mergePaths(this.#flatten(members, context)));
  }

  readonly #keyOf = ({ member, context }: ElementItem): string =>
    clark(this.#inference.elementName(member.name, context));

  #mergePaths(placed: readonly Placed<ElementItem, ContentItem>[]): PathTree<ElementItem, ContentItem>[] {
    const isAttribute = ({ member }: ContentItem): boolean => member.kind === 'attribute';
    const contentOf = ({ member, context }: ContentItem): Placed<ElementItem, ContentItem> | undefined => {
      const content = member.kind === 'element' && ownContent(member);
      return content ? { path: [{ member, context }], item: { member: content, context } } : undefined;
    };
    const keyOf = (step: ElementItem): string => this.#keyOf(step) + selectorText(step.member.name.selector);
    return mergePaths(moveIntoSharedElements(placed, keyOf, isAttribute, contentOf), keyOf);
  }

  /** The members of a group that is always there stand among the others, and share their paths. */
  #flatten(members: readonly Member[], outer: MemberContext): SourcedItem[] {
    const placed = members.flatMap((member): SourcedItem | SourcedItem[] => {
      const context = { ...outer, namespace: member.classNamespace ?? outer.namespace };
      if (isPathStep(member)) {
        const inside = this.#flatten(member.children, { ...context, optional: false });
        return inside.map((one) => ({ ...one, path: [{ member, context }, ...one.path] }));
      }
      if (member.kind !== 'group' || repeats(member) || !isRequired(member, context.mapping)) {
        return { path: [], item: { member, context }, source: member };
      }
      const inner = this.#enter(member, context, false);
      return inner
        ? this.#flatten(membersInWritingOrder(member.mapping), inner).map((one) => ({ ...one, source: member }))
        : [];
    });
    return this.#inDeclaredOrder(placed, outer.mapping);
  }

  /** A class's step holds all of its own members, and those of a group may belong between them. */
  #inDeclaredOrder(placed: SourcedItem[], { declared }: Mapping): SourcedItem[] {
    if (!declared || !placed.some(({ source }) => source.kind === 'group')) return placed;
    const keyOf = ({ path: [step] }: SourcedItem): string | undefined => step && this.#keyOf(step);
    const waiting = placed.toSorted((a, b) => declared.indexOf(a.source) - declared.indexOf(b.source));
    return placed.flatMap((one) => {
      if (one.path.length === 0) return one;
      return waiting.splice(
        waiting.findIndex((other) => keyOf(other) === keyOf(one)),
        1,
      );
    });
  }

  #particlesOfTrees(trees: readonly PathTree<ElementItem, ContentItem>[]): Particle[] {
    const nameOf = (tree: PathTree<ElementItem, ContentItem>): string | undefined => {
      const element = elementOf(tree);
      return element && this.#keyOf(element);
    };
    const selects = (element: ElementItem | undefined): unknown =>
      element?.member.name.selector && !isSkipped(element.member);
    const selected = new Set(trees.filter((tree) => selects(elementOf(tree))).map(nameOf));
    return trees.flatMap((tree) => {
      if (!selected.has(nameOf(tree))) return this.#particlesOfTree(tree);
      const isSkip = (one: PathTree<ElementItem, ContentItem>): boolean =>
        'item' in one && isSkipped(one.item.member as ElementMember);
      const all = trees.filter((other) => nameOf(other) === nameOf(tree));
      const namesakes = all.filter((other) => !isSkip(other));
      return namesakes[0] === tree ? this.#selected(elementOf(tree) as ElementItem, namesakes, all.some(isSkip)) : [];
    });
  }

  #particlesOfTree(tree: PathTree<ElementItem, ContentItem>): Particle[] {
    return 'item' in tree ? this.#member(tree.item) : [this.#step(tree.step, tree.inside)];
  }

  /**
   * The one element that several positions or tests pick from.
   * @param hasOthers `skip` lists those that nothing picks.
   */
  #selected(
    first: ElementItem,
    namesakes: readonly PathTree<ElementItem, ContentItem>[],
    hasOthers: boolean,
  ): Particle {
    const inference = this.#inference;
    const name = inference.elementName(first.member.name, first.context);
    const picks = namesakes.flatMap((tree) => {
      const { member } = 'step' in tree ? tree.step : (tree.item as ElementItem);
      return this.#particlesOfTree(tree).map((particle) => ({ name: member.name, particle }));
    });
    const needed = picks.filter(({ particle }) => particle.min > 0);
    if (!inference.published) {
      const selections = new Map(picks.map((pick) => [selectorText(pick.name.selector), pick.particle]));
      const element = impliedElement(name, ANY_TYPE, first.member.place);
      return occurring({ ...element, nillable: true, selections }, needed.length > 0 ? 1 : 0, Infinity);
    }
    const term = inference.selected.declare(
      name,
      picks.map((pick) => ({ name: pick.name, declaration: pick.particle.term as ElementDeclaration })),
    );
    const min = Math.max(0, ...needed.map((pick) => pick.name.selector?.position ?? 1));
    // A position is there to pick among several.
    const mayRepeat = picks.some((pick) => pick.particle.max > 1 || pick.name.selector?.position);
    const max = hasOthers || picks.length > 1 || mayRepeat ? Infinity : 1;
    return { ...occurring(term, min, max), place: first.member.place };
  }

  #step({ member, context }: ElementItem, inside: readonly PathTree<ElementItem, ContentItem>[]): Particle {
    const content = new ContentBuilder(this.#inference);
    const particles = content.#particlesOfTrees(inside);
    const type = this.#inference.anonymousType(content, content.#asOneParticle(particles), member.place);
    // A constant is no reason to write a step that has fields.
    const fields = itemsIn(inside).filter((item) => fieldsOf(item.member).length > 0);
    const isNeeded = fields.some((item) => isRequired(item.member, item.context.mapping));
    const term = impliedElement(this.#inference.elementName(member.name, context), type, member.place);
    return { ...occurring(term, isNeeded ? 1 : 0, 1), place: member.place };
  }

  #member({ member, context }: ContentItem): Particle[] {
    switch (member.kind) {
      case 'element':
        return this.#element(member, context);
      case 'any-element':
        return [this.#occurs(member, ANYTHING, context)];
      case 'group':
        return this.#group(member, context);
      case 'mixed':
        return this.#mixed(member, context);
      case 'attribute':
        this.#attribute(member, context);
        return [];
      case 'any-attribute':
        this.anyAttribute = ANYTHING;
        return [];
      case 'text':
        this.text = this.#inference.simpleTypeOf(member);
        return [];
      default:
        return this.#compositor(member, context);
    }
  }

  #element(member: ElementMember, context: MemberContext): Particle[] {
    const declaration = this.#declaration(member, context);
    const particle = this.#occurs(member, declaration, context);
    if (!isSkipped(member) || context.mapping.origin !== 'decorators') return [particle];
    // Decorators let a skipped element come any number of times. Only a schema file must give it one place.
    if (this.#inference.published) return [{ ...particle, max: Infinity }];
    this.#skipped.push({ ...particle, term: { ...declaration, nillable: true } });
    return [];
  }

  #occurs(member: Member, term: Particle['term'], { mapping }: MemberContext): Particle {
    const isRepeated = repeats(member) || (member.kind === 'element' && member.lastCounts);
    const documentation = member.kind === 'element' && member.reference ? member.field?.documentation : undefined;
    if ('field' in member && member.field) this.#inference.fieldNames.set(member.place, member.field.name);
    const [least = 0, most = Infinity] = (isRepeated && 'field' in member && lengthOf(member.field)) || [];
    return {
      min: Math.max(least, isRequired(member, mapping) ? 1 : 0),
      max: isRepeated ? most : 1,
      term,
      place: member.place,
      documentation,
    };
  }

  #declaration(member: ElementMember, context: MemberContext): ElementDeclaration {
    const inference = this.#inference;
    const nillable = isNillable(member, context.mapping);
    const [referred] = member.reference ? member.mappings : [];
    if (referred?.element) return inference.globalElement(referred, referred.element, context.namespace, nillable);
    return {
      ...impliedElement(inference.elementName(member.name, context), this.#typeOf(member, context), member.place),
      nillable,
      constraint: fixedValue(member.fixed),
      documentation: member.field?.documentation,
    };
  }

  #typeOf(member: ElementMember, context: MemberContext): SchemaType {
    const inference = this.#inference;
    if (member.children) {
      // The wrapper has the field's documentation, so its items need not repeat it.
      const children = member.children.map((child) => undocumented(child, member));
      const content = new ContentBuilder(inference);
      const particle = content.particleOf(children, { ...context, optional: false, groups: [] });
      return inference.anonymousType(content, particle, member.place);
    }
    if (member.marshaller || isSkipped(member)) return ANY_TYPE;
    const isText = member.converter || member.field?.identity === 'reference' || member.mappings.length === 0;
    if (isText) return inference.simpleTypes.of(member) ?? ANY_TYPE;
    return inference.commonType(member, context.namespace);
  }

  #attribute(member: AttributeMember, context: MemberContext): void {
    const { localName, namespace, impliedNamespace } = member.name;
    const name = { localName, namespace: namespace ?? impliedNamespace ?? '' };
    // The linker reports an attribute that is bound twice.
    if (this.attributes.some((known) => sameName(known.name, name))) return;
    this.attributes.push({
      name,
      type: this.#inference.simpleTypeOf(member),
      required: !context.optional && isRequired(member, context.mapping),
      constraint: fixedValue(member.fixed),
      place: member.place,
      documentation: member.field?.documentation,
    });
  }

  /** Undefined where the group is inside itself. */
  #enter({ mapping, place }: ObjectGroup, context: MemberContext, mayBeAbsent: boolean): MemberContext | undefined {
    if (context.groups.includes(mapping)) {
      const message = `${mapping.owner.name} contains itself with no element between`;
      this.#inference.report('circular-group', message, place, 'give it an element of its own');
      return undefined;
    }
    return {
      mapping,
      namespace: this.#inference.namespaceOf(mapping, context.namespace),
      optional: context.optional || mayBeAbsent,
      groups: [...context.groups, mapping],
    };
  }

  /** The particle of an embedded object that repeats or may be absent. */
  #group(member: ObjectGroup, context: MemberContext): Particle[] {
    const inner = this.#enter(member, context, true);
    const particles = inner ? this.#particles(membersInWritingOrder(member.mapping), inner) : [];
    if (particles.length === 0) return [];
    const makesObjects = repeats(member);
    // A schema file says the same with a sequence, and so lets a peer's object have several of the members.
    const mayChoose = makesObjects && context.mapping.origin === 'decorators' && !this.#inference.published;
    const { term } = mayChoose ? occurrenceOf(particles, PARTICLES) : PARTICLES.group('sequence', particles);
    return [this.#occurs(member, { ...(term as ModelGroup), makesObjects }, context)];
  }

  #mixed({ mapping }: MixedMember, context: MemberContext): Particle[] {
    this.mixed = true;
    const namespace = mapping ? this.#inference.namespaceOf(mapping, context.namespace) : '';
    const members = this.#particles(mapping?.members ?? [], { ...context, namespace });
    const branches = members.map((each) => ({ ...each, min: 1 }));
    return branches.length === 0 ? [] : [PARTICLES.withBounds(PARTICLES.group('choice', branches), 0, Infinity)];
  }

  #compositor(member: Compositor, context: MemberContext): Particle[] {
    const { kind } = member;
    const many = repeats(member);
    const inner = {
      ...context,
      optional: context.optional || kind === 'choice' || !isRequired(member, context.mapping),
    };
    const particles =
      kind === 'choice' ? this.#branches(member.members, inner, many) : this.#particles(member.members, inner);
    if (member.flexible) particles.push(occurring(ANYTHING, 0, Infinity));
    if (particles.length === 0) return [];
    const group: ModelGroup = { kind, name: undefined, particles };
    return [this.#occurs(member, group, context)];
  }

  /** Branches that are one element with different tests are one branch. */
  #branches(branches: readonly Member[], context: MemberContext, many: boolean): Particle[] {
    const selecting = branches.filter((branch) => branch.kind === 'element' && branch.name.selector);
    const selected = this.#particles(selecting, context).map((particle) => ({ ...particle, min: 1, max: 1 }));
    return branches.flatMap((branch) => {
      if (selecting.includes(branch)) return branch === selecting[0] ? selected : [];
      return this.#branch(branch, context, many);
    });
  }

  /** A branch's field is optional because another may be taken, and its items repeat with the choice. */
  #branch(branch: Member, context: MemberContext, choiceRepeats: boolean): Particle[] {
    const particles = this.#particles([branch], context);
    const [only] = particles;
    if (!only) return [];
    if (particles.length > 1) return [occurring({ kind: 'sequence', name: undefined, particles }, 1, 1)];
    return [{ ...only, min: 1, max: choiceRepeats ? 1 : only.max }];
  }
}

/** How often the items of a tuple occur. One that may be absent has none then. */
function lengthOf(field: BoundField | undefined): readonly [number, number] | undefined {
  const length = field && collectionOf(field.type)?.length;
  return length && (field.type.optional || field.type.nullable ? [0, length[1]] : length);
}

function isSkipped({ field, fixed, children }: ElementMember): boolean {
  return !field && fixed === undefined && !children;
}

function fixedValue(value: string | undefined): AttributeUse['constraint'] {
  return value === undefined ? undefined : { kind: 'fixed', value, scope: NamespaceScope.root };
}

function undocumented(child: Member, { field }: ElementMember): Member {
  const isItem = child.kind === 'element' && field !== undefined && child.field === field;
  return isItem ? { ...child, field: { ...field, documentation: undefined } } : child;
}

/** The element that a tree stands for, if it is a step of a path or an element member. */
function elementOf(tree: PathTree<ElementItem, ContentItem>): ElementItem | undefined {
  if ('step' in tree) return tree.step;
  return tree.item.member.kind === 'element' ? (tree.item as ElementItem) : undefined;
}
