import { listOf } from '../../../codec/errors.js';
import { usualRepresentations } from '../../../codec/values/representations.js';
import type { Place } from '../../../contract/source.js';
import { closest } from '../../../contract/suggest.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import type { ElementPlan } from '../../../plan/plan.js';
import { DSIG, isSignature, type QName } from '../../../xml/names.js';
import { quote } from '../../code.js';
import { type AttributeMember, type ElementMember, fieldsOf } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Finding } from '../findings.js';
import { memberName, typeName } from '../identifiers.js';
import { type GroupNode, isEmptiable, isGroup, type LayoutLeaf, type LayoutNode } from '../layout.js';
import { checkForgotten, namesakeOf } from './checks/unfilled.js';
import { valuesOf } from './enums.js';
import { declarationsIn } from './fit.js';
import type { MemberEntry, MemberScope } from './member-scope.js';
import { inTermsOf, namespaceLabel, typeLabel } from './wording.js';

/** Something in the contract that no field holds. */
export interface Unbound {
  readonly kind: 'element' | 'attribute' | 'text' | 'any';
  readonly name?: QName;
  readonly type?: SchemaType;
  readonly place: Place | undefined;
  readonly node?: LayoutLeaf;
  readonly plan?: Draft<ElementPlan>;
  /** The user said to drop it. */
  readonly skipped?: boolean;
  /** Where they said so. */
  readonly skippedAt?: Place | undefined;
  required: boolean;
  /** A member that is wrong in some way was meant for it. */
  explained?: boolean;
}

const MISPLACED = {
  text: 'text',
  mixed: 'mixed content',
  group: 'a repeating group with these elements',
  'any-element': 'a wildcard for elements',
  'any-attribute': 'a wildcard for attributes',
} as const;

/** A skipped signature is no gap, since it is added after the document has been written. */
function isSignatureElement({ kind, name }: Unbound): boolean {
  return kind === 'element' && name !== undefined && isSignature(name);
}

/**
 * Collects the members that matched nothing in the contract, and the parts of the contract that no member matched. It
 * pairs the two where it can, so that one misspelled name gives one error.
 */
export class Leftovers {
  readonly #scope: MemberScope;
  readonly #container: SchemaType | GroupNode;
  readonly #path: readonly string[];
  readonly #unbound: Unbound[] = [];

  /** @param path The elements around the container that have no object. */
  constructor(scope: MemberScope, container: SchemaType | GroupNode, path: readonly string[] = []) {
    this.#path = path;
    this.#scope = scope;
    this.#container = container;
  }

  unbound(unbound: Unbound): void {
    this.#unbound.push(unbound);
  }

  /** Notes an element of which fields hold only the occurrences that their paths pick. */
  unselected(name: QName): void {
    const label = `any other ${labelOf({ kind: 'element', name }, this.#path)}`;
    this.#scope.object.dropped.push({ label, required: false });
  }

  /** Marks the unbound elements without which nothing valid can be written. */
  requireFrom(nodes: readonly LayoutNode[], isBound: (node: LayoutNode) => boolean): void {
    const binds = (node: LayoutNode): boolean => isBound(node) || (isGroup(node) && node.children.some(binds));
    const lacking = (node: LayoutNode): LayoutLeaf[] => {
      if (isBound(node) || (node.min === 0 && !binds(node))) return [];
      if (!isGroup(node)) return node.kind === 'element' && node.declaration.constraint?.kind === 'fixed' ? [] : [node];
      if (node.kind !== 'choice') return node.children.flatMap(lacking);
      if (binds(node)) return node.children.filter(binds).flatMap(lacking);
      // With no field to tell the branch, the writer takes the first.
      return isEmptiable(node) ? [] : node.children.slice(0, 1).flatMap(lacking);
    };
    const required = new Set(nodes.flatMap(lacking));
    for (const unbound of this.#unbound) if (unbound.node && required.has(unbound.node)) unbound.required = true;
  }

  report(): void {
    const { object, all } = this.#scope;
    const { mapping, report } = object;
    const { owner } = mapping;
    if (mapping.members.length === 0 && !mapping.incomplete && owner.properties.size > 0 && this.#unbound.length > 0) {
      const help = inTermsOf(
        mapping,
        `state \`${mapping.site?.kind === 'class' ? "@XmlType('', { fields: 'all' })" : "fields: 'all'"}\` on it, decorate its fields, as with @XmlElement(), or describe it in a binding file`,
        'add xb:fields="all", given xmlns:xb="urn:xmlbind:binding", or put a <value> for each field inside it',
      );
      report({
        code: 'unbound-class',
        message: `no member of ${owner.name} is bound`,
        place: mapping.place,
        declared: this.#container.place,
        help,
      });
      return;
    }
    for (const entry of all) if (!entry.used) this.#reportUnused(entry);
    if (mapping.incomplete) return;
    const open = this.#unbound.filter(({ explained }) => !explained);
    const place = object.unwrapped?.place ?? owner.place;
    const missing = open.filter((one) => one.required && !(one.skipped && isSignatureElement(one)));
    for (const unbound of missing) {
      const { skippedAt } = unbound;
      const message = skippedAt
        ? `${labelOf(unbound)} is skipped, and the contract requires it with content`
        : `the contract requires ${labelOf(unbound)}, and ${owner.name} has no field for it`;
      report({
        code: 'unbound-required',
        when: 'sent',
        message,
        place: skippedAt ?? place,
        declared: unbound.place,
        help: skippedAt ? `give ${labelOf(unbound)} a fixed text, or bind a field to it` : this.#supply(unbound),
        isForgotten: !skippedAt && this.#namesake(unbound) !== undefined,
        ifKept: () => this.#keptOnly(unbound, missing, place),
      });
    }
    const dropped = open.filter(({ skipped }) => !skipped);
    if (this.#scope.isOutermost) checkForgotten(dropped, object);
    for (const unbound of dropped)
      object.dropped.push({ label: labelOf(unbound, this.#path), required: unbound.required });
  }

  /** With `keep`, what is required comes from the XML that was read. One note lists all that is `missing`. */
  #keptOnly(unbound: Unbound, missing: readonly Unbound[], place: Place | undefined): Finding | undefined {
    if (unbound.plan) unbound.plan.keptOnly = true;
    if (unbound !== missing[0]) return undefined;
    const { name } = this.#scope.object.mapping.owner;
    const labels = listOf(
      missing.map((one) => labelOf(one, this.#path)),
      'and',
    );
    return {
      severity: 'note',
      code: 'kept-only',
      when: 'sent',
      message: `${name} has no field for the required ${labels}, so only an object that was read can be written`,
      place,
      declared: unbound.place,
      help: `to write a new ${name} too, ${this.#addition(unbound)}`,
    };
  }

  /** A constant needs no field. */
  #supply(unbound: Unbound): string {
    const { kind, name, type } = unbound;
    const { mapping, builder } = this.#scope.object;
    if (isSignatureElement(unbound)) {
      const path = quote([...this.#path, 'Signature'].join('/'));
      const skip = inTermsOf(
        mapping,
        `state \`skip: [${path}]\` on the class`,
        `add <structure name="Signature" ns="${DSIG}"/>`,
      );
      return `if signDocument is to add it, ${skip}, and write with forSigning; otherwise ${this.#addition(unbound)}`;
    }
    const isSimple = type && type.kind !== 'complex' && type.kind !== 'any';
    if (!name || !isSimple || this.#namesake(unbound)) return this.#addition(unbound);
    const [only, other] = valuesOf(builder.datatype(type)) ?? [];
    const text = only !== undefined && other === undefined ? only : '…';
    const path = [...this.#path, `${kind === 'attribute' ? '@' : ''}${name.localName}`].join('/');
    const fixed = inTermsOf(
      mapping,
      `\`fixed: { ${quote(path)}: ${quote(text)} }\` on the class`,
      `<value name="${name.localName}"${kind === 'attribute' ? ' style="attribute"' : ''} constant="${text}"/>`,
    );
    return `if its text is always the same, state ${fixed}; otherwise ${this.#addition(unbound)}`;
  }

  #namesake(unbound: Unbound): string | undefined {
    const { mapping, unwrapped } = this.#scope.object;
    return unwrapped ? undefined : namesakeOf(unbound, mapping)?.name;
  }

  #addition(unbound: Unbound): string {
    const { kind, name, type, node } = unbound;
    const existing = this.#namesake(unbound);
    const { mapping, builder } = this.#scope.object;
    const field = existing ?? memberName(name?.localName ?? (kind === 'text' ? 'value' : 'any'));
    const isSimple = type && type.kind !== 'complex' && type.kind !== 'any';
    const className = kind === 'any' ? 'XmlNode' : typeName(type?.name?.localName ?? name?.localName ?? '');
    const held = isSimple ? usualRepresentations(builder.datatype(type)).join(' | ') : className;
    const decorator = { element: 'XmlElement', attribute: 'XmlAttribute', text: 'XmlText', any: 'XmlAnyElement' }[kind];
    const path =
      this.#path.length > 0 && !this.#scope.object.unwrapped ? `{ path: ${quote(this.#path.join('/'))} }` : [];
    const argument = [name && name.localName !== field ? `'${name.localName}'` : [], path].flat().join(', ');
    const tag = isSimple || kind === 'text' ? 'value' : 'structure';
    if (existing && mapping.origin === 'decorators') return `put \`@${decorator}(${argument})\` on its member ${field}`;
    return `add ${inTermsOf(
      mapping,
      `\`@${decorator}(${argument}) ${field}!: ${held}${node && node.max > 1 ? '[]' : ''};\``,
      `<${tag}${name ? ` name="${name.localName}"` : ''}${kind === 'attribute' || kind === 'text' ? ` style="${kind}"` : ''} field="${field}"/>`,
    )}`;
  }

  #reportUnused({ member, embed }: MemberEntry): void {
    const { object } = this.#scope;
    if ('members' in member || (member.kind === 'element' && member.ifDeclared)) return;
    if (member.kind === 'element' || member.kind === 'attribute') {
      this.#reportUnknown(member);
      return;
    }
    const label = member.field ? object.labelOf(member.field, embed) : 'the binding';
    // The elements that it was meant for would only be reported again.
    if (member.kind !== 'any-attribute') for (const unbound of this.#unbound) unbound.explained = true;
    object.report({
      code: 'misplaced-member',
      message: `${label} is bound to ${MISPLACED[member.kind]}, and ${this.#where} has none that is still unbound`,
      place: member.place,
      declared: this.#container.place,
      help: this.#offer(),
    });
  }

  #reportUnknown(member: ElementMember | AttributeMember): void {
    const { mapping, report } = this.#scope.object;
    const { kind, name } = member;
    const { localName, place } = name;
    const label = labelOf({ kind, name: { namespace: '', localName } });
    const open = this.#unbound.filter(({ explained }) => !explained);
    const claim = (unbound: Unbound): Place | undefined => {
      unbound.explained = true;
      return unbound.place;
    };
    const namesake =
      open.find((one) => one.name?.localName === localName && one.kind === kind) ??
      open.find((one) => one.name?.localName === localName);
    if (namesake?.kind === kind) {
      const namespace = namesake.name?.namespace ?? '';
      const message = `${label} is in ${namespaceLabel(namespace)}, not in ${namespaceLabel(name.namespace ?? '')}`;
      report({
        code: 'wrong-namespace',
        message,
        place,
        declared: claim(namesake),
        help: `use '${namespace}', or leave the namespace out`,
      });
      return;
    }
    if (namesake) {
      const help = `use ${inTermsOf(mapping, kind === 'element' ? '@XmlAttribute' : '@XmlElement', `style="${namesake.kind}"`)}`;
      report({
        code: 'wrong-kind',
        message: `${localName} is an ${namesake.kind}, not an ${kind}`,
        place,
        declared: claim(namesake),
        help,
      });
      return;
    }
    const entries: MemberEntry<ElementMember | AttributeMember>[] =
      kind === 'element' ? this.#scope.elements : this.#scope.attributes;
    const twin = entries.find((entry) => entry.used && entry.member.name.localName === localName);
    if (twin) {
      const other = { place: twin.member.name.place, label: 'it is also bound here' };
      report({
        code: 'double-binding',
        message: `${label} is bound twice`,
        place,
        other,
        help: 'bind one field to it',
      });
      return;
    }
    const meant = closest(
      localName,
      open.flatMap((one) => one.name?.localName ?? []),
    );
    const near = open.find((one) => meant !== undefined && one.name?.localName === meant);
    const outer = (near ? [near] : open).find(({ type }) =>
      declarationsIn(type).some((inner) => inner.localName === localName),
    );
    const required = open.filter((one) => one.required && one.kind === kind);
    const only = near ?? outer ?? (required.length === 1 ? required[0] : undefined);
    const option =
      member.kind === 'element' && member.field?.type.alternatives.some((one) => 'item' in one) ? 'wrapper' : 'path';
    let help: string;
    if (outer) {
      const outerName = outer.name?.localName;
      const how = inTermsOf(mapping, `add \`${option}: '${outerName}'\``, `put it in <structure name="${outerName}">`);
      help = `it is inside ${labelOf(outer)}: ${how}`;
    } else if (only) help = `did you mean ${only.name?.localName}?${this.#renaming(member, only)}`;
    else help = this.#offer();
    const isImplied = member.kind === 'element' && member.implied;
    const elsewhere = outer || near ? undefined : this.#onlyInHelp(member);
    const declared = only && !elsewhere ? claim(only) : this.#container.place;
    report({
      code: kind === 'element' ? 'unknown-element' : 'unknown-attribute',
      message: `${this.#where} has no ${isImplied ? 'element or attribute' : kind} ${localName}`,
      place,
      declared,
      help: elsewhere ?? (isImplied ? this.#impliedHelp(localName, help) : help),
    });
  }

  /** The decorator of an inherited field serves the other subclasses too, so this one needs its own. */
  #renaming({ field }: ElementMember | AttributeMember, { kind, name }: Unbound): string {
    const { origin, owner, base } = this.#scope.object.mapping;
    if (origin !== 'decorators' || !field || !base?.members.flatMap(fieldsOf).includes(field)) return '';
    const decorator = `@${kind === 'attribute' ? 'XmlAttribute' : 'XmlElement'}('${name?.localName}')`;
    const again = `\`${decorator} override ${field.name} = …\`, or with \`declare\` under experimentalDecorators`;
    return ` To rename it for ${owner.name} alone, declare it again there: ${again}`;
  }

  /** Advises `onlyIn` for a member that only another of its class's schema types has. */
  #onlyInHelp({ field, name }: ElementMember | AttributeMember): string | undefined {
    const { mapping, types, typeNames } = this.#scope.object;
    const others = types.typesWith(mapping, name.localName).filter((one) => !typeNames.includes(one));
    if (!field || others.length === 0) return undefined;
    const option = inTermsOf(mapping, `\`onlyIn: ['${others.join("', '")}']\``, `xb:onlyIn="${others.join(' ')}"`);
    return `${mapping.owner.name} also serves ${listOf(others, 'and')}; if ${field.name} is only there, state ${option}`;
  }

  /** The help for a field that is bound only through `fields: 'all'`. */
  #impliedHelp(field: string, hint: string): string {
    const { mapping } = this.#scope.object;
    const leave = inTermsOf(mapping, '@XmlTransient()', `xb:transient="${field}"`);
    const name = this.#unbound.some(({ kind }) => kind === 'text')
      ? `bind it to the text with ${inTermsOf(mapping, '@XmlText()', `<value style="text" field="${field}"/>`)}`
      : `name its element with ${inTermsOf(mapping, '@XmlElement', `<value name="…" field="${field}"/>`)}`;
    return `leave it out with ${leave}${this.#unbound.length > 0 ? `, or ${name}; ${hint}` : ''}`;
  }

  get #where(): string {
    const container = this.#container;
    if ('children' in container) return 'the group';
    return container.name
      ? `the type ${typeLabel(container)}`
      : `the type that ${this.#scope.object.mapping.owner.name} is bound to`;
  }

  #offer(): string {
    const labels = [...new Set(this.#unbound.map((unbound) => labelOf(unbound)))];
    return labels.length > 0
      ? `still unbound there: ${listOf(labels, 'and')}`
      : 'everything there is already bound, so remove this binding';
  }
}

function labelOf({ kind, name }: Pick<Unbound, 'kind' | 'name'>, path: readonly string[] = []): string {
  const steps = path.map((step) => `<${step}>`);
  if (kind === 'element') return [...steps, `<${name?.localName}>`].join('/');
  const what = { attribute: `the attribute ${name?.localName}`, text: 'the text', any: 'the wildcard' }[kind];
  return steps.length > 0 ? `${what} of ${steps.join('/')}` : what;
}
