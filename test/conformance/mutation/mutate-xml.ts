import { XS } from '../../../src/xml/names.js';
import { parseNode, XmlNode } from '../../../src/xml/node.js';
import type { Dice } from './dice.js';
import type { Mutation } from './mutate-classes.js';

type Change = (node: XmlNode, parent: XmlNode, dice: Dice) => void;

function set(node: XmlNode, localName: string, value: string | undefined) {
  node.attributes = node.attributes.filter((one) => one.localName !== localName);
  if (value !== undefined) node.attributes.push({ namespace: '', localName, value });
}

function toggle(name: string, ...values: (string | undefined)[]): Change {
  return (node, _, dice) => set(node, name, dice.pick(values.filter((value) => value !== node.attribute(name))));
}

function sibling(node: XmlNode, attributes: Record<string, string>) {
  const added = new XmlNode(node);
  added.prefix = node.prefix;
  for (const [name, value] of Object.entries(attributes)) set(added, name, value);
  return added;
}

const builtIn = (node: XmlNode, name: string) => (node.prefix ? `${node.prefix}:${name}` : name);
const remove: Change = (node, parent) => void parent.children.splice(parent.children.indexOf(node), 1);
const rename: Change = (node) => set(node, 'name', `${node.attribute('name')}x`);
const retype: Change = (node, _, dice) => {
  node.children = [];
  set(
    node,
    'type',
    builtIn(node, dice.pick(['string', 'int', 'long', 'decimal', 'boolean', 'date', 'base64Binary', 'NMTOKENS'])),
  );
};

const SCHEMA_CHANGES: Record<string, Record<string, Change>> = {
  element: {
    minOccurs: toggle('minOccurs', '0', '1'),
    maxOccurs: toggle('maxOccurs', '1', '3', 'unbounded'),
    nillable: toggle('nillable', 'true', undefined),
    form: toggle('form', 'qualified', 'unqualified'),
    retype,
    rename,
    remove,
    'move to the end': (node, parent, dice) => {
      remove(node, parent, dice);
      parent.children.push(node);
    },
    'add a sibling': (node, parent, dice) =>
      void parent.children.push(
        sibling(node, { name: 'added', type: builtIn(node, 'int'), minOccurs: dice.pick(['0', '1']) }),
      ),
    'let its group repeat': (_, parent) => set(parent, 'maxOccurs', 'unbounded'),
    'make its group optional': (_, parent) => set(parent, 'minOccurs', '0'),
    'swap sequence and choice': (_, parent) => {
      parent.localName = parent.localName === 'choice' ? 'sequence' : 'choice';
    },
  },
  attribute: { use: toggle('use', 'required', 'optional'), retype, rename, remove },
  enumeration: {
    remove,
    'add a value': (node, parent) => void parent.children.push(sibling(node, { value: 'added' })),
  },
};

const VALUE_CHANGES: Record<string, Change> = {
  rename,
  remove,
  style: toggle('style', 'attribute', 'text'),
  usage: toggle('usage', 'optional', 'required'),
  nillable: toggle('nillable', 'true'),
  'take another field': (node, parent, dice) => set(node, 'field', dice.pick(parent.elements).attribute('field')),
  'bind twice': (node, parent) => void parent.children.push(node),
};

interface Site {
  node: XmlNode;
  parent: XmlNode;
  /** The nearest named declaration or mapping around it. */
  owner: XmlNode | undefined;
}

function sitesIn(parent: XmlNode, owner?: XmlNode): Site[] {
  const inner = parent.attribute('name') === undefined ? owner : parent;
  return parent.elements.flatMap((node) => [{ node, parent, owner: inner }, ...sitesIn(node, inner)]);
}

function mutate(root: XmlNode, { node, parent }: Site, changes: Record<string, Change>, dice: Dice) {
  const before = root.toString();
  const name = node.attribute('name') ?? node.attribute('value') ?? node.attribute('field');
  const [description, change] = dice.pick(Object.entries(changes));
  change(node, parent, dice);
  const text = root.toString();
  const shown = node.attributes.map(({ localName, value }) => `${localName}=${value}`).join(' ');
  return text === before ? undefined : { text, description: `${description}: ${node.localName} ${name} (${shown})` };
}

/** Changes one local declaration of a type whose name is among `used`. */
export function mutateContract(text: string, used: ReadonlySet<string>, dice: Dice): Mutation | undefined {
  const root = parseNode(text);
  const sites = sitesIn(root).filter(
    ({ node, parent, owner }) =>
      node.namespace === XS &&
      node.localName in SCHEMA_CHANGES &&
      parent.localName !== 'schema' &&
      !node.attribute('ref') &&
      used.has(owner?.attribute('name') ?? ''),
  );
  if (sites.length === 0) return undefined;
  const site = dice.pick(sites);
  const mutation = mutate(root, site, SCHEMA_CHANGES[site.node.localName] ?? {}, dice);
  return mutation && { ...mutation, subjects: [site.owner?.attribute('name') ?? ''] };
}

export function mutateBindingFile(text: string, dice: Dice): Mutation | undefined {
  const root = parseNode(text);
  const site = dice.pick(sitesIn(root).filter(({ node }) => node.localName === 'value'));
  const mutation = mutate(root, site, VALUE_CHANGES, dice);
  return mutation && { ...mutation, subjects: [site.owner?.attribute('class') ?? ''] };
}
