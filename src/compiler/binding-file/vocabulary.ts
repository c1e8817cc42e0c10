import { listOf } from '../../codec/errors.js';
import { parseStep, STEP_SYNTAX } from '../../plan/rules/selectors.js';
import { isNCName } from '../../xml/names.js';
import type { TextMember } from '../mappings/model.js';
import { EXTENSIONS, elementsWith, extensionsOn } from './extensions.js';
import { suggest, type Tag } from './tag.js';

export interface ElementRule {
  readonly attributes: readonly string[];
  readonly required: readonly string[];
  readonly children: readonly string[];
  /** Attributes that only steer JiBX's bytecode generation. */
  readonly ignored?: readonly string[];
}

const NAME = ['name', 'ns'];
const OBJECT = ['create-type', 'factory', 'marshaller', 'unmarshaller', 'nillable', 'pre-set', 'post-set', 'pre-get'];
const PROPERTY = ['field', 'type', 'usage', 'get-method', 'set-method', 'test-method', 'flag-method'];
const STRUCTURE = ['value-style', 'ordered', 'choice', 'flexible', 'allow-repeats', 'label', 'using'];
const STRING = ['default', 'serializer', 'deserializer', 'enum-value-method', 'whitespace'];
const ITEMS = ['item-type', 'key', 'add-method', 'iter-method', 'size-method', 'load-method', 'store-method'];

/** The elements that bind something, as opposed to those that define something. */
export const COMPONENTS: readonly string[] = ['value', 'structure', 'collection'];

/** What each element of a binding file may hold. bindings/binding.xsd says the same to editors. */
export const VOCABULARY: Readonly<Record<string, ElementRule>> = {
  binding: {
    attributes: ['name', 'direction', 'value-style', 'forwards', 'trim-whitespace'],
    ignored: ['package', 'force-classes', 'add-constructors', 'track-source', 'major-version', 'minor-version'],
    required: [],
    children: ['namespace', 'format', 'include', 'mapping'],
  },
  include: { attributes: ['path'], ignored: ['precompiled'], required: ['path'], children: [] },
  namespace: { attributes: ['uri', 'prefix', 'default'], required: ['uri'], children: [] },
  format: { attributes: ['label', 'type', ...STRING], required: ['type'], children: [] },
  mapping: {
    attributes: ['class', 'abstract', 'extends', 'type-name', ...NAME, ...OBJECT, ...STRUCTURE],
    required: ['class'],
    children: ['namespace', 'format', 'mapping', ...COMPONENTS],
  },
  value: {
    attributes: ['style', 'constant', 'format', 'ident', 'nillable', ...NAME, ...PROPERTY, ...STRING],
    required: [],
    children: [],
  },
  structure: {
    attributes: ['map-as', ...NAME, ...OBJECT, ...PROPERTY, ...STRUCTURE],
    required: [],
    children: COMPONENTS,
  },
  collection: {
    attributes: [...ITEMS, ...NAME, ...OBJECT, ...PROPERTY, ...STRUCTURE],
    required: [],
    children: COMPONENTS,
  },
};

/** The attributes whose value names a class or a function. */
export const CODE_ATTRIBUTES: ReadonlySet<string> = new Set(
  'class extends type item-type create-type map-as factory marshaller unmarshaller serializer deserializer whitespace'.split(
    ' ',
  ),
);

/** The styles of a `<value>` that make it the enclosing element's text, with the options that each stands for. */
export const TEXT_STYLES: ReadonlyMap<string, Partial<TextMember>> = new Map([
  ['text', {}],
  ['cdata', { cdata: true }],
]);

const BOOLEAN = ['true', 'false', '1', '0'];
const FLAGS = ['abstract', 'nillable', 'ordered', 'choice', 'flexible', 'allow-repeats', 'forwards', 'trim-whitespace'];

const VALUES: ReadonlyMap<string, readonly string[]> = new Map([
  ...FLAGS.map((name): [string, string[]] => [name, BOOLEAN]),
  ['direction', ['both', 'input', 'output']],
  ['value-style', ['element', 'attribute']],
  ['style', ['element', 'attribute', ...TEXT_STYLES.keys()]],
  ['usage', ['required', 'optional']],
  ['ident', ['none', 'def', 'ref']],
  ['namespace default', ['none', 'elements', 'attributes', 'all']],
]);

/** Reports every element, attribute and keyword that the vocabulary lacks. */
export function checkVocabulary(tag: Tag): void {
  const rule = VOCABULARY[tag.kind];
  if (!rule) return;
  for (const { localName, namespace, value } of tag.node.attributes) {
    // Other namespaces are other tools', such as that of the xsi:noNamespaceSchemaLocation that editors read.
    if (namespace === '') checkAttribute(tag, rule, localName);
    else if (namespace === EXTENSIONS || elementsWith(localName).length > 0)
      checkExtension(tag, namespace, localName, value);
  }
  for (const name of rule.required) {
    if (tag.get(name) !== undefined) continue;
    tag.error('missing-binding-attribute', `<${tag.kind}> has no ${name}`, { help: `add ${name}="…"` });
  }
  for (const child of tag.children) {
    if (rule.children.includes(child.kind)) checkVocabulary(child);
    else {
      const allowed = rule.children.length > 0 ? `it can hold ${rule.children.join(', ')}` : 'it must be empty';
      const help = suggest(child.kind, rule.children, allowed);
      child.error('unknown-binding-element', `<${tag.kind}> cannot hold <${child.kind}>`, { help });
    }
  }
}

/** Says how to write one of our attributes. Undefined where we have none of this name. */
function howToExtend(name: string): string | undefined {
  const elements = elementsWith(name).map((kind) => `a ${kind}`);
  if (elements.length === 0) return undefined;
  return `write xb:${name}="…" on ${listOf(elements, 'or')}, with xmlns:xb="${EXTENSIONS}"`;
}

function checkExtension(tag: Tag, namespace: string, name: string, value: string): void {
  const known = extensionsOn(tag.kind);
  const option = namespace === EXTENSIONS ? known.get(name) : undefined;
  if (option) {
    const words = option.kind === 'texts' ? (value.match(/\S+/g) ?? []) : [value.trim()];
    for (const word of words) checkKeyword(tag, name, word, option.kind === 'flag' ? BOOLEAN : option.keywords);
    return;
  }
  const offer = known.size > 0 ? `it can have xb:${[...known.keys()].join(', xb:')}` : 'remove it';
  const help = howToExtend(name) ?? suggest(name, known.keys(), offer);
  tag.error('unknown-binding-attribute', `<${tag.kind}> has no attribute ${name} in the namespace ${namespace}`, {
    help,
  });
}

function checkAttribute(tag: Tag, rule: ElementRule, at: string): void {
  const value = tag.get(at) ?? '';
  if (rule.ignored?.includes(at)) {
    const help = 'keep it if JiBX reads this file too';
    tag.note('ignored-binding-attribute', `${at} is ignored, because it only concerns Java bytecode`, { at, help });
  } else if (!rule.attributes.includes(at)) {
    const help = howToExtend(at) ?? suggest(at, rule.attributes, `it can have ${rule.attributes.join(', ')}`);
    tag.error('unknown-binding-attribute', `<${tag.kind}> has no attribute ${at}`, { at, help });
  } else if ((at === 'name' && tag.kind !== 'binding') || (at === 'prefix' && value !== '')) {
    const help = 'a name has no spaces and no prefix; give its namespace with ns="…"';
    const isInside = at === 'name' && tag.kind !== 'mapping' && tag.get('style') !== 'attribute';
    const step = isInside ? parseStep(value) : { name: value };
    if (typeof step === 'string') tag.error('invalid-path', step, { at, help: STEP_SYNTAX });
    else if (!isNCName(step.name)) tag.error('invalid-binding-value', `"${value}" is not an XML name`, { at, help });
  } else checkKeyword(tag, at, value, VALUES.get(`${tag.kind} ${at}`) ?? VALUES.get(at));
}

function checkKeyword(tag: Tag, at: string, value: string, allowed: readonly string[] | undefined): void {
  if (!allowed || allowed.includes(value)) return;
  const choice = allowed === BOOLEAN ? 'true or false' : `one of ${allowed.join(', ')}`;
  tag.error('invalid-binding-value', `${at} cannot be "${value}"`, {
    at,
    help: suggest(value, allowed, `use ${choice}`),
  });
}
