import { expect, it } from 'vitest';
import { marshal, unmarshal } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

/** A decorator for a string field, the field's value, and the XML that it is written as. */
const WRITTEN = [
  ['@XmlText({ cdata: true })', 'a < b', '<item><![CDATA[a < b]]></item>'],
  ['@XmlText({ cdata: false })', 'a < b', '<item>a &lt; b</item>'],
];

/** A decorator for a string field, some XML, and the value that is read from it. */
const READ = [['@XmlText({ cdata: true })', '<item>a <![CDATA[< b]]></item>', 'a < b']];

/** Two items stand in a list, so that the fast paths get their turn. */
async function bind(decorator: string) {
  const source = `
    import { ${decorator.match(/\w+/)?.[0]} as Decorator, XmlElement } from 'xmlbind';
    export class Item { ${decorator.replace(/\w+/, 'Decorator')} value = ''; }
    @XmlElement('list') export class List { @XmlElement('item', { type: () => Item }) items: Item[] = []; }`;
  const built = await build(new TestProject({ 'src/list.ts': source }), { classes: ['src/list.ts'] });
  const { Item, List } = built.import('src/list.ts');
  const byCompiler: Untyped = built.exports.binding;
  const byDecorators: Untyped = { marshal, unmarshal: (xml: string) => unmarshal(xml, List) };
  return { Item, List, bindings: [byCompiler, byDecorators] };
}

it.each(WRITTEN)('%s writes %j, with the compiler and without', async (decorator, value, xml) => {
  const { Item, List, bindings } = await bind(decorator);
  const item = Object.assign(new Item(), { value });
  const list = Object.assign(new List(), { items: [item, item] });
  for (const binding of bindings) expect(binding.marshal(list)).toBe(`<list>${xml}${xml}</list>`);
});

it.each(READ)('%s reads %s, with the compiler and without', async (decorator, xml, value) => {
  const { bindings } = await bind(decorator);
  for (const binding of bindings)
    expect(binding.unmarshal(`<list>${xml}${xml}</list>`).items).toEqual([{ value }, { value }]);
});
