import { expect, it } from 'vitest';
import type { Settings } from '../../../src/compiler/settings.js';
import { element, group, read, unqualifiedSchema } from '../../codec/support.js';
import { build, compileProject } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { typeErrors } from '../../support/tsc.js';

const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');
const type = (name: string, body: string): string => `<xs:complexType name="${name}">${body}</xs:complexType>`;
const derived = (name: string, base: string, body: string, way = 'extension'): string =>
  type(name, `<xs:complexContent><xs:${way} base="${base}">${body}</xs:${way}></xs:complexContent>`);
const sequence = (...children: string[]): string => group('sequence', children);
const elements = (n: number, more = ''): string => times(n, (i) => element(`e${i}`, 'xs:int', more));
/** As many types, each with a global element. */
const users = (n: number, body: (index: number) => string): string =>
  times(n, (i) => type(`T${i}`, body(i)) + element(`r${i}`, `T${i}`));
const features = (n: number, occurs: string): string =>
  type('Base', '') +
  element('feature', 'Base', 'abstract="true"') +
  times(
    n,
    (i) =>
      element(`kind${i}`, `Kind${i}`, 'substitutionGroup="feature"') +
      derived(`Kind${i}`, 'Base', sequence(`<xs:element ref="feature" ${occurs}/>`)),
  );

/** Schemas that grow with `n`, each with a document. */
const KINDS: Record<string, readonly [(n: number) => string, string]> = {
  'a substitution group': [(n) => features(n, 'minOccurs="0"'), '<kind1><kind7><kind19/></kind7></kind1>'],
  'a substitution group that repeats': [
    (n) => features(n, 'minOccurs="0" maxOccurs="unbounded"'),
    '<kind1><kind7/><kind2/><kind7/></kind1>',
  ],
  'a sequence': [
    (n) =>
      `<xs:group name="g">${sequence(elements(n, 'minOccurs="0"'))}</xs:group>${users(n, (i) =>
        sequence(element(`own${i}`), '<xs:group ref="g"/>'),
      )}`,
    '<r3><own3>1</own3><e5>2</e5></r3>',
  ],
  'a choice within choices': [
    (n) =>
      `<xs:group name="g">${group('choice', [elements(n)])}</xs:group>${users(n, (i) =>
        group('choice', [element(`own${i}`), '<xs:group ref="g"/>'], 'maxOccurs="unbounded"'),
      )}`,
    '<r3><e5>2</e5><own3>1</own3></r3>',
  ],
  'an attribute group': [
    (n) =>
      `<xs:attributeGroup name="g">${times(n, (i) => `<xs:attribute name="a${i}"/>`)}</xs:attributeGroup>${users(
        n,
        (i) => `<xs:attribute name="own${i}"/><xs:attributeGroup ref="g"/>`,
      )}`,
    '<r3 own3="1" a9="2"/>',
  ],
  'a hierarchy of restrictions': [
    (n) =>
      type('B', '') +
      times(n, (i) => derived(`X${i}`, 'B', '', 'restriction')) +
      users(n, () => sequence(element('c', 'B'))),
    '<r3><c/></r3>',
  ],
  'a chain of extensions': [
    (n) =>
      type('T0', '') +
      times(n, (i) => derived(`T${i + 1}`, `T${i}`, `<xs:attribute name="a${i}"/>`)) +
      element('r', 'T0'),
    '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="T19" a18="1"/>',
  ],
  'the documentation of an enumeration of numbers': [
    (n) =>
      `<xs:simpleType name="E"><xs:restriction base="xs:int">${times(
        n,
        (i) =>
          `<xs:enumeration value="${i}"><xs:annotation><xs:documentation>Level ${i}.</xs:documentation></xs:annotation></xs:enumeration>`,
      )}</xs:restriction></xs:simpleType>${users(n, () => sequence(element('c', 'E')))}`,
    '<r3><c>7</c></r3>',
  ],
  'an enumeration': [
    (n) =>
      `<xs:simpleType name="E"><xs:restriction base="xs:string">${times(
        n,
        (i) => `<xs:enumeration value="v${i}"/>`,
      )}</xs:restriction></xs:simpleType>${users(n, () => sequence(element('c', 'E')))}`,
    '<r3><c>v7</c></r3>',
  ],
};

const SETTINGS: Settings = { schema: ['a.xsd'] };
const projectOf = (content: string): TestProject => new TestProject({ 'a.xsd': unqualifiedSchema(content) });

it.each(Object.entries(KINDS))('writes %s once, however many types use it', async (_, [schema, xml]) => {
  const sizes: number[] = [];
  for (const n of [120, 240]) {
    const { compilation, exports } = await build(projectOf(schema(n)), SETTINGS);
    sizes.push((compilation.emit().get('index.ts') as string).length);
    expect(exports.binding.marshal(read(exports, xml, 'strict').value)).toContain(xml);
  }
  expect((sizes[1] as number) / (sizes[0] as number)).toBeLessThan(2.2);
});

it('gives a program the same types as if each were spelled out', async () => {
  const branches = times(20, (i) => `| { kind${i}: Kind${i} }`);
  const project = projectOf(
    features(20, 'minOccurs="0"') + users(20, () => sequence('<xs:element ref="feature" maxOccurs="unbounded"/>')),
  );
  project.write({
    'use.ts': `import type { Init, OneOf } from 'xmlbind';
      import { ${times(20, (i) => `Kind${i}, `)} type T3FeatureItem } from './generated/index.js';
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      export const fields: Same<Pick<Kind3, keyof Kind3>, { ${times(20, (i) => `kind${i}?: Kind${i} | undefined;`)} }> = true;
      export const items: Same<T3FeatureItem, OneOf<${branches}>> = true;
      export const init: Init<Kind3> = new Kind3({ kind4: new Kind4() });
      // @ts-expect-error
      new Kind3({ kind4: new Kind4(), kind5: new Kind5() });`,
  });
  const compilation = await compileProject(project, { ...SETTINGS, out: 'generated' });
  expect(compilation.emit().get('index.ts')).toContain('export interface Kind3 extends Kind0ToKind19Fields {}');
  expect(await typeErrors(project, compilation)).toBe('');
});
