import { join } from 'node:path';
import { Project, ts } from 'ts-morph';
import { expect, it } from 'vitest';
import { EXTENSIONS, extensionsOn } from '../../../src/compiler/binding-file/extensions.js';
import { COMPONENTS, VOCABULARY } from '../../../src/compiler/binding-file/vocabulary.js';
import { loadContract } from '../../../src/contract/load.js';
import type { ComplexType, ElementDeclaration, ModelGroup } from '../../../src/contract/xsd/model.js';
import type { Option } from '../../../src/decorators/option-table.js';
import { clark } from '../../../src/xml/names.js';
import { REPOSITORY } from '../../support/project.js';

const types = new Project({ tsConfigFilePath: join(REPOSITORY, 'tsconfig.json'), skipAddingFilesFromTsConfig: true });
const options = types.addSourceFileAtPath(join(REPOSITORY, 'src/decorators/options.ts'));
options.addStatements(
  "interface FileOptions extends OptionsOf<typeof import('./option-table.js').BINDING_FILE_OPTIONS> {}",
);

/** The TSDoc that an editor shows for an option. */
function documentationOf(name: string, ...interfaces: string[]): string {
  const [symbol] = interfaces.flatMap((each) => options.getInterfaceOrThrow(each).getType().getProperty(name) ?? []);
  return ts.displayPartsToString(symbol?.compilerSymbol.getDocumentationComment(types.getTypeChecker().compilerObject));
}

function attributeFor(name: string, { kind, keywords, holder }: Option): string[] {
  const interfaces = holder === 'mapping' ? ['ClassOptions'] : ['ElementOptions', 'TextOptions', 'FileOptions'];
  const text = documentationOf(name, ...interfaces)
    .replaceAll('`', '')
    .replace(/\s+/g, ' ')
    .replaceAll('<', '&lt;');
  const type = { flag: 'xs:boolean', text: 'xs:string', texts: 'xs:NMTOKENS', other: 'xs:string' }[kind];
  const values = keywords?.map((word) => `<xs:enumeration value="${word}"/>`).join('');
  return [
    `    <xs:attribute name="${name}"${values ? '' : ` type="${type}"`}>`,
    `      <xs:annotation><xs:documentation>${text}${kind === 'texts' ? ' Put spaces between them.' : ''}</xs:documentation></xs:annotation>`,
    ...(values
      ? [`      <xs:simpleType><xs:restriction base="xs:token">${values}</xs:restriction></xs:simpleType>`]
      : []),
    '    </xs:attribute>',
  ];
}

it('makes extensions.xsd from the table of options', async () => {
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!-- The part of binding.xsd that has a namespace, so that JiBX passes over it. Made from the table of options. -->',
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="${EXTENSIONS}" attributeFormDefault="qualified">`,
    ...['mapping', ...COMPONENTS].flatMap((element) => [
      `  <xs:attributeGroup name="${element}">`,
      ...[...extensionsOn(element)].flatMap(([name, option]) => attributeFor(name, option)),
      '  </xs:attributeGroup>',
    ]),
    '</xs:schema>',
  ];
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(join(REPOSITORY, 'bindings/extensions.xsd'));
});

it('shows editors the TSDoc of every option', () => {
  const all = options.getInterfaces().flatMap((each) =>
    each
      .getType()
      .getProperties()
      .map((option) => [each.getName(), option.getName()] as const),
  );
  expect(all.length).toBeGreaterThan(70);
  expect(all.filter(([owner, name]) => documentationOf(name, owner) === '')).toEqual([]);
});

it('tells editors the very vocabulary that the compiler reads', async () => {
  const { schema, problems } = await loadContract({
    schemas: [join(REPOSITORY, 'bindings/binding.xsd')],
    downloads: '',
    offline: true,
  });
  expect(problems).toEqual([]);
  const complex = [...schema.types].flatMap(([name, { kind }]) => (kind === 'complex' ? name : []));
  expect(complex).toEqual(Object.keys(VOCABULARY));
  for (const [name, { attributes, ignored = [], required, children }] of Object.entries(VOCABULARY)) {
    const type = schema.types.get(name) as ComplexType;
    const particles = (type.particle?.term as ModelGroup | undefined)?.particles ?? [];
    const ours = [...extensionsOn(name).keys()].map((option) => `{${EXTENSIONS}}${option}`);
    expect(type.attributes.map((use) => clark(use.name)).sort()).toEqual([...attributes, ...ignored, ...ours].sort());
    expect(type.attributes.filter((use) => use.required).map((use) => use.name.localName)).toEqual(required);
    expect(particles.map(({ term }) => (term as ElementDeclaration).name.localName)).toEqual(children);
  }
});
