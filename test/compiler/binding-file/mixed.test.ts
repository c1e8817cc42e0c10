import { expect, it } from 'vitest';
import { build } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';

const FILES = {
  'm.ts': 'export class Part { b?: string; n?: number; }\nexport class Text { content: (string | Part)[] = []; }',
  'b.xml': `<binding><mapping name="p" class="Text"><structure field="content">
    <value name="b" field="b"/><value name="n" field="n"/></structure></mapping></binding>`,
  'p.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="p"><complexType mixed="true">
    <choice minOccurs="0" maxOccurs="unbounded"><element name="b" type="string"/><element name="n" type="int"/></choice>
    </complexType></element></schema>`,
};

it.each([{}, { schema: ['p.xsd'] }])(
  'binds mixed content to an array of strings and objects, with %j',
  async (more) => {
    const built = await build(new TestProject(FILES), { classes: ['m.ts'], binding: ['b.xml'], ...more });
    const xml = '<p>one <n>2</n> and <b>three</b><n>4</n>.</p>';
    const text = built.exports.binding.unmarshal(xml);
    expect(text.content).toEqual(['one ', { n: 2 }, ' and ', { b: 'three' }, { n: 4 }, '.']);
    expect(text.content[1]).toBeInstanceOf(built.import('m.ts').Part);
    expect(built.exports.binding.marshal(text)).toBe(xml);
  },
);
