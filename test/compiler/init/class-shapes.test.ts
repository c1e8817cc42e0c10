import { expect, it } from 'vitest';
import { runCli } from '../../support/cli.js';
import { succeed } from '../../support/process.js';
import { type Files, REPOSITORY, STRICT_OPTIONS } from '../../support/project.js';
import { elementOf, initIn, projectWith, typeOf } from './support.js';

const TYPES = [
  typeOf('User', 'Name', 'NickName', 'Home:Place', 'Posts:PostPage'),
  typeOf('Place', 'City', 'Zip'),
  typeOf('PostPage', 'Total:int', 'Item:Post:maxOccurs="unbounded"'),
  typeOf('Post', 'Title', 'Body'),
  elementOf('User'),
].join('');
const XML = `<User xmlns="urn:t"><Name>a</Name><NickName>b</NickName><Home><City>c</City><Zip>d</Zip></Home>
  <Posts><Total>1</Total><Item><Title>e</Title><Body>f</Body></Item></Posts></User>`;
const PLACE = "export class Place { city = ''; zip = ''; visits = 0 }";
const HELD = `export class Post { title = ''; body = '' }
  export class Page<T> { total = 0; items: T[] = [] }`;
const OWN = 'home!: Place; posts!: Page<Post>;';
const MIXIN = 'export function Named<B extends new (...args: any[]) => object>(Base: B)';

const SHAPES: Record<string, string> = {
  'declare fields': `${PLACE} ${HELD}
    export class User { declare name: string; declare nickName: string; declare hash: string; ${OWN} }`,
  mixins: `${PLACE} ${HELD}
    ${MIXIN} { class WithName extends Base { name = '' } return WithName }
    ${MIXIN.replace('Named', 'Nicked')} { return class extends Base { nickName = ''; hash = '' } }
    export class Model {}
    export class User extends Nicked(Named(Model)) { ${OWN} }`,
  'a mapped type': `${PLACE} ${HELD}
    class Row { name = ''; nickName = ''; hash = ''; salt = ''; ${OWN} }
    const OmitType = <T, K extends keyof T>(_: new () => T, _keys: K[]) => class {} as new () => Omit<T, K>;
    export class User extends OmitType(Row, ['salt']) {}`,
  'a generic base, and a class that is declared later': `${HELD}
    export class Base<K> { name!: K }
    export class User extends Base<string> { nickName = ''; ${OWN} }
    ${PLACE}`,
};
const FORMS = {
  'standard decorators': {},
  experimentalDecorators: { experimentalDecorators: true, emitDecoratorMetadata: true },
  'a binding file': {},
};

const cases = Object.keys(SHAPES).flatMap((shape) => Object.keys(FORMS).map((form) => [shape, form] as const));

it.each(cases)('binds %s with %s, and the result compiles and loses nothing', async (shape, form) => {
  const compilerOptions = { ...STRICT_OPTIONS, ...FORMS[form as keyof typeof FORMS], noEmit: true };
  const files: Files = {
    'src/a.ts': SHAPES[shape] ?? '',
    'a.xml': XML,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  const project = projectWith(TYPES, files);
  const { diagnostics } = await initIn(project, form === 'a binding file' ? { binding: ['b.xml'] } : {}, true);
  expect(diagnostics.filter(({ severity }) => severity !== 'note').map(({ message }) => message)).toEqual([]);
  await succeed(process.execPath, [`${REPOSITORY}/node_modules/typescript/bin/tsc`], { cwd: project.dir });
  const { stdout, stderr } = await runCli(project, 'roundtrip', '--json', 'a.xml');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject({ nickName: 'b', home: { zip: 'd' }, posts: { items: [{ body: 'f' }] } });
});

it.each([undefined, ['b.xml']])('binds a generic class that nothing instantiates (%j)', async (binding) => {
  const project = projectWith(TYPES, { 'src/a.ts': "export class Place<T> { city = ''; zip = ''; tag?: T }" });
  expect(await initIn(project, { binding }, true)).toMatchObject({ ok: true, classes: [{ fields: { zip: 'Zip' } }] });
  expect((await runCli(project, 'check')).status).toBe(0);
  await succeed(process.execPath, [`${REPOSITORY}/node_modules/typescript/bin/tsc`, '--noEmit'], { cwd: project.dir });
});

it('binds an inherited field for the subclasses that have a place for it, in a later run too', async () => {
  const project = projectWith(typeOf('Cat', 'Id', 'Name') + typeOf('Dog', 'Name') + typeOf('Eel', 'Name'), {
    'src/a.ts': `export abstract class Row { id = '' }
      export class Cat extends Row { name = '' }
      export class Dog extends Row { name = '' }
      export class Log extends Row {}`,
  });
  await initIn(project, {}, true);
  project.write({ 'src/b.ts': "import { Row } from './a.js';\nexport class Eel extends Row { name = '' }" });
  expect((await runCli(project, 'init', '--write')).status).toBe(0);
  expect(project.read('src/a.ts')).toContain("@XmlType('Dog', { transient: ['id'] })");
  expect(project.read('src/b.ts')).toContain("@XmlType('Eel', { transient: ['id'] })");
  expect(await runCli(project, 'check')).toMatchObject({ status: 0, stderr: '' });
});
