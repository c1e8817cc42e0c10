import { beforeAll, describe, expect, it } from 'vitest';
import { schema } from '../../../src/compiler/commands/schema.js';
import { marshal } from '../../../src/index.js';
import { build, compileProject, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { hasXmllint, schemaErrors } from '../../support/xmllint.js';

const IMPORTS = "import { XmlAttribute, XmlElement, XmlElements, XmlType } from 'xmlbind';";
const PARTIES = `
  @XmlType() export class Party { @XmlElement() name = 'Ann'; }
  @XmlType() export class Firm extends Party { @XmlElement() vat = 'DE1'; }`;

const MODEL = `${IMPORTS}${PARTIES}
  @XmlElement('single') export class Single {
    @XmlElement("weight[@unit='kg']", { type: () => Number }) weight?: number = 1.5;
    @XmlElement("party[@role='buyer']", { type: () => Party, required: false }) buyer?: Party = new Firm();
    @XmlElement('line[1]') street = 'High Street';
    @XmlElement('line[2]') town = 'Bath';
  }
  export class Left { @XmlElement() a = 1; @XmlElement() b = 2; }
  export class Right { @XmlElement() b = 3; @XmlElement() a = 4; }
  @XmlElement('shared') export class Shared {
    @XmlElement('value', { path: "item[kind/code='size']/detail" }) size = 3;
    @XmlAttribute('exact', { path: "item[kind/code='size']" }) exact = true;
    @XmlElement('value', { path: "item[kind/code='sold']/detail" }) sold = false;
    @XmlElement('at', { path: "item[kind/code='sold']/detail" }) at = new Date(0);
    @XmlElement("side[@of='left']") left = new Left();
    @XmlElement("side[@of='right']") right = new Right();
    @XmlElements([{ name: "who[@as='text']", type: () => String }, { name: "who[@as='party']", type: () => Party }])
    who: (string | Party)[] = ['Bob', new Firm()];
    @XmlElement("part[@in='a']", { type: () => Shared }) parts: Shared[] = [];
    @XmlElement("part[@in='b']") spare = new Left();
  }`;

const publish = (project: TestProject) => schema({ cwd: project.dir, classes: ['model.ts'] });

describe('the schema of classes with positions and tests', () => {
  let project: TestProject;
  let xsd: string;
  let model: Untyped;

  beforeAll(async () => {
    project = new TestProject({ 'model.ts': MODEL });
    const { diagnostics, written } = await publish(project);
    expect(diagnostics.map(({ message }) => message)).toEqual([]);
    xsd = written[0] as string;
    model = (await build(project, { classes: ['model.ts'] })).import('model.ts');
  });

  it.runIf(hasXmllint())('admits what they write', async () => {
    const nested = Object.assign(new model.Shared(), { parts: [new model.Shared()] });
    for (const object of [new model.Single(), nested]) expect(await schemaErrors(marshal(object), xsd)).toBe('');
  });

  it.runIf(hasXmllint()).each([
    ['Single', '>1.5<', '>heavy<'],
    ['Single', '<line>Bath</line>', ''],
    ['Shared', '<value>3</value>', '<value>large</value>'],
    ['Shared', '<value>3</value>', ''],
    ['Shared', '<a>4</a>', '<c>4</c>'],
  ])('still refuses a %s with %s changed to "%s"', async (name, from, to) => {
    expect(await schemaErrors(marshal(new model[name]()).replace(from, to), xsd)).toContain('validity error');
  });

  it('fits a class whose tests each have an element to themselves', async () => {
    const own = new TestProject({ 'model.ts': MODEL.slice(0, MODEL.indexOf('export class Left')) });
    const { written } = await publish(own);
    const { diagnostics } = await compileProject(own, { classes: ['model.ts'], schema: [...written] });
    expect(diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([]);
  });

  it('warns where a tested element would follow the elements of a subclass', async () => {
    const root = `@XmlElement('r') export class R { @XmlElement("party[role='buyer']") buyer = new Party(); }`;
    const { diagnostics } = await publish(new TestProject({ 'model.ts': IMPORTS + PARTIES + root }));
    expect(diagnostics.map(({ code }) => code)).toEqual(['dropped-subclass']);
  });
});
