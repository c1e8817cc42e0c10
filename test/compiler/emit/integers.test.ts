import { expect, it } from 'vitest';
import { element, group, read, restriction, root } from '../../codec/support.js';
import { runCli } from '../../support/cli.js';
import { build, compileProject } from '../../support/compile.js';
import { schemaOf } from '../../support/contracts.js';
import { issue } from '../../support/issues.js';
import { TestProject } from '../../support/project.js';
import { typeErrors } from '../../support/tsc.js';

const FIELDS = { id: 'xs:long', total: 'xs:integer', age: 'Age', ids: 'Ids', limit: 'Limit', count: 'xs:int' };
const content = Object.entries(FIELDS).map(([name, type]) => element(name, type));
const SCHEMA = schemaOf(
  root('row', `${group('sequence', content)}<xs:attribute name="at" type="xs:unsignedLong" default="1"/>`) +
    restriction('Age', 'xs:positiveInteger', 'maxInclusive=150') +
    '<xs:simpleType name="Ids"><xs:list itemType="xs:long"/></xs:simpleType>' +
    '<xs:simpleType name="Limit"><xs:union memberTypes="xs:long xs:boolean"/></xs:simpleType>',
);
const XML =
  '<row xmlns="urn:t"><id>9007199254740993</id><total>-5</total><age>7</age><ids>1 2</ids><limit>3</limit><count>4</count></row>';
const ROW = { id: '9007199254740993', total: '-5', age: '7', ids: ['1', '2'], limit: '3', count: 4, at: '1' };
const settings = { schema: ['row.xsd'], integers: 'string' } as const;

it('makes a string of all that would be a bigint, and still validates it', async () => {
  const { exports } = await build(new TestProject({ 'row.xsd': SCHEMA }), settings);
  const { value } = read(exports, XML, 'strict');
  expect(JSON.parse(JSON.stringify(value))).toEqual(ROW);
  expect(exports.binding.marshal(value)).toBe(XML);
  expect(exports.binding.validate({ ...ROW, id: '1.5', age: '151' })).toEqual([
    issue('malformed-value', { field: 'id' }),
    issue('facet-violation', { field: 'age' }),
  ]);
});

it('gives the fields that type, from the config file too', async () => {
  const project = new TestProject({
    'row.xsd': SCHEMA,
    'xmlbind.config.json': JSON.stringify(settings),
    'src/main.ts': `import { Row } from './generated/index.js';\nexport const row = new Row(${JSON.stringify(ROW)});`,
  });
  expect(await runCli(project, 'generate')).toMatchObject({ status: 0 });
  expect(project.read('src/generated/index.ts')).not.toMatch(/bigint/i);
  expect(await typeErrors(project)).toBe('');
});

it('makes decorated classes that pass the check', async () => {
  const project = new TestProject({ 'row.xsd': SCHEMA });
  const kept = await compileProject(project, { ...settings, databinding: 'jaxbri' });
  project.write({ 'classes.ts': kept.emit().get('classes.ts') ?? '' });
  const { exports, compilation } = await build(project, { schema: ['row.xsd'], classes: ['classes.ts'] });
  expect(compilation.diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect({ ...read(exports, XML, 'strict').value }).toEqual(ROW);
});
