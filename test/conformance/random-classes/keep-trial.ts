import { loadModule } from '../../../src/compiler/commands/load-module.js';
import { sampleDocument } from '../../../src/compiler/commands/sample/sample.js';
import type { Settings } from '../../../src/compiler/settings.js';
import { marshal, unmarshal } from '../../../src/index.js';
import { parseNode, type XmlNode } from '../../../src/xml/node.js';
import type { Untyped } from '../../support/compile.js';
import type { TestProject } from '../../support/project.js';
import { Dice } from '../mutation/dice.js';
import type { Family } from './family.js';
import { attempt, type Binder, compileAll, diagnosticsOf } from './trial.js';
import { isData, valuesOf } from './variations.js';

/** A family's source with `keep` on the root, and without a third of its fields. */
function keeping({ source, seed }: Family): string {
  const dice = new Dice(seed);
  // A wildcard's field would take what is unbound.
  const isRemovable = (name: string): boolean => !source.includes('@XmlAny') && !source.includes(`override ${name}:`);
  return source
    .replace(/^@XmlElement\(\{ /m, '$&keep: true, ')
    .replace(/(?<=;\n) {2}@Xml.*\) (f\d+)[?!: ].*\n/g, (line, name) =>
      isRemovable(name) && dice.below(3) === 0 ? '' : line,
    );
}

function objectsIn(value: unknown): Untyped[] {
  if (!isData(value) || value instanceof Set) return [];
  const inside = Object.values(value).flatMap(objectsIn);
  return value.constructor.name.startsWith('F') ? [value, ...inside] : inside;
}

/** Changes one field somewhere: it takes the value that a donor of its class has, or its items move. */
function change(root: Untyped, donors: unknown, dice: Dice): string | undefined {
  const target = dice.pick(objectsIn(root));
  // The items of a field for any attribute have no order.
  const names = Object.keys(target).filter((name) => name !== 'kind' && !target[name]?.[0]?.value);
  if (names.length === 0) return undefined;
  const name = dice.pick(names);
  const donor = objectsIn(donors).find((one) => one.constructor === target.constructor);
  const old = target[name];
  const candidates = [
    ...(donor ? [donor[name]] : []),
    ...(Array.isArray(old) && old.length > 1 ? [old.toReversed(), old.slice(1), [...old, old[0]]] : []),
  ].filter((value) => valuesOf(value).join() !== valuesOf(old).join());
  if (candidates.length === 0) return undefined;
  target[name] = dice.pick(candidates);
  return name;
}

const normal = (xml: string): string => parseNode(xml).toString();

/** The elements and attributes of the given fields, as they stand outside the XML of any other field. */
function xmlOf(names: ReadonlySet<string>, node: XmlNode): string[] {
  const attributes = node.attributes.filter(({ localName }) => names.has(localName));
  return [
    ...attributes.map(({ localName, value }) => `${localName}=${value}`),
    ...node.elements.flatMap((child) => {
      if (names.has(child.localName)) return child.toString();
      return /^([pqr]\d*|f\d+s)$/.test(child.localName) ? xmlOf(names, child) : [];
    }),
  ];
}

/** Reads documents with classes that have `keep` and bind only part of them, and writes them unchanged and changed. */
export class KeepTrial {
  readonly faults: string[] = [];
  readonly counts = { families: 0, unchanged: 0, changed: 0, unboundChecked: 0, told: 0 };

  /** With no schema, the documents are what the whole classes write, and the decorators also run alone. */
  async run(project: TestProject, families: readonly Family[], settings: Settings): Promise<void> {
    const written = settings.schema ? undefined : await this.#written(project, families);
    project.write(Object.fromEntries(families.map((family) => [family.file, keeping(family)])));
    const { compilation, accepted } = await compileAll(project, families, settings);
    const module = await loadModule(compilation, { cwd: project.dir });
    const roots = new Map([...compilation.contract.schema.elements.values()].map((one) => [one.name.localName, one]));
    const binders: Binder[] = [module.exports.binding, ...(written ? [{ marshal, unmarshal }] : [])];
    for (const family of accepted) {
      // The compiler has warned that these cannot tell where one object ends.
      if (diagnosticsOf(compilation, family).some(({ code }) => /^(ambiguous-content|order-lost)/.test(code))) continue;
      const root = roots.get(family.root.name);
      const sampled = (seed: number) => (root ? sampleDocument(compilation.contract, root, { seed }) : []);
      const documents = written ? (written.get(family) ?? []) : [1, 2, 3].flatMap(sampled);
      this.counts.families++;
      for (const binder of binders)
        this.#check(family, binder, module.import(family.file)[family.root.name] as never, documents);
    }
  }

  async #written(project: TestProject, families: readonly Family[]): Promise<Map<Family, string[]>> {
    const { compilation, accepted } = await compileAll(project, families, {});
    const module = await loadModule(compilation, { cwd: project.dir });
    const documentsOf = (family: Family): string[] =>
      [1, 2, 3].flatMap((round) => {
        const object = family.instance(new Dice(family.seed + round), module.import(family.file));
        return attempt((options) => marshal(object, options)).value ?? [];
      });
    return new Map(accepted.map((family) => [family, documentsOf(family)]));
  }

  #check(family: Family, binder: Binder, root: never, documents: readonly string[]): void {
    const dice = new Dice(family.seed);
    const read = (xml: string) => attempt((options) => binder.unmarshal(xml, root, options) as Untyped);
    const write = (object: object) => attempt((options) => binder.marshal(object, options));
    const fault = (kind: string, ...details: unknown[]): void =>
      void this.faults.push([`${kind}, seed ${family.seed}`, ...details].join('\n'));
    const source = keeping(family);
    const { members } = family.root;
    const unbound = new Set(
      members.map(({ name }) => name).filter((name) => !new RegExp(`\\b${name}\\b`).test(source)),
    );
    // These have a value although the XML has none, and it is written.
    const addsValues = family.features.has('lone getter') || family.features.has('initial value stays');
    const readable = documents.filter((xml) => !read(xml).said);
    this.counts.told += documents.length - readable.length;

    for (const xml of readable) {
      const object = read(xml).value as Untyped;
      // A spread has no getters.
      const hasGetters = family.features.has('accessor') || family.features.has('lone getter');
      for (const same of hasGetters ? [object] : [object, { ...object }]) {
        const { value, refusal } = write(same);
        this.counts.unchanged++;
        // Such a value may find the only place for its element taken by one that no test picks.
        if (addsValues && refusal?.code === 'misplaced-element') this.counts.told++;
        else if (refusal) fault('an unchanged object is refused', xml, refusal.message);
        else if (normal(value as string) !== normal(xml) && !addsValues)
          fault('an unchanged object differs', xml, value);
      }

      for (let round = 0; round < 8; round++) {
        const changed = read(xml).value as Untyped;
        const name = change(changed, read(dice.pick(readable)).value, dice);
        if (name === undefined) continue;
        const { value, said } = write(changed);
        if (value === undefined || said) {
          this.counts.told++;
          continue;
        }
        this.counts.changed++;
        const again = read(value);
        // A node may gain the declaration that it has no default namespace, which changes no name.
        const [meant, got] = [changed, again.value].map((one) => valuesOf(one).join('\n').replaceAll(' xmlns=""', ''));
        if (again.said || meant !== got)
          fault(`a change of ${name} does not arrive`, xml, value, meant, '--', again.refusal?.message ?? got);
        const [before, after] = [xml, value].map((one) => xmlOf(unbound, parseNode(one)).join('\n'));
        if (before !== '') this.counts.unboundChecked++;
        if (before !== after) fault(`a change of ${name} touches unbound content`, xml, value);
      }
    }
  }
}
