// Writes the generated module: the classes and types, then the plan as data, `binding`, and a stub for each service.
//
// Each piece is a `Code`, which is text with references to what it imports. module.ts resolves those last, when it
// knows which file a piece is in and which names are taken there.

import { type Code, code, quote, typeUse, valueUse } from '../code.js';
import type { Declaration } from '../link/generated/model.js';
import { NamePool } from '../link/identifiers.js';
import type { Linked } from '../link/link.js';
import type { Databinding } from '../settings.js';
import { declarationsCode } from './classes.js';
import { dataCode } from './data.js';
import { featuresOf } from './features.js';
import { GENERATED_HEADER } from './header.js';
import { type ModuleLayout, renderModule, specifierOf } from './module.js';
import { packageFiles } from './package.js';
import { SharedPlan } from './shared-plan.js';
import { type StubNames, serviceCode } from './stub.js';

export interface EmitOptions extends Pick<ModuleLayout, 'out' | 'extension'> {
  readonly databinding: Databinding;
  readonly package: string | undefined;
  /** The names of the WSDL and the schemas, for the header. */
  readonly contracts: readonly string[];
  /** Some of the user's classes may have accessors, which a plan does not show. */
  readonly hasSetters: boolean;
  /** The exported names of each linked service, in order. */
  readonly stubs: readonly StubNames[];
}

const INDEX = 'index.ts';

/** The keys of a plan that concern classes. `-d none` leaves them out, since its plan only validates. */
const CLASS_KEYS: ReadonlySet<string> = new Set(['class', 'field', 'absent', 'unwrap', 'as', 'nullable']);

/** The generated files by path. */
export function emit(linked: Linked, options: EmitOptions): Map<string, string> {
  const { databinding } = options;
  const declarations = databinding === 'none' ? [] : linked.declarations;
  const layout = { ...options, moduleOf: moduleNamer(databinding) };
  const modules = new Map<string, Declaration[]>([[INDEX, []]]);
  for (const declaration of declarations) {
    const path = layout.moduleOf(declaration.namespace);
    if (!modules.has(path)) modules.set(path, []);
    modules.get(path)?.push(declaration);
  }

  const files = new Map<string, string>();
  const header = `${GENERATED_HEADER}\n${options.contracts.map((name) => `// Contract: ${name}\n`).join('')}`;
  const ownNames = ['plan', 'binding', 'validate', ...options.stubs.flatMap((stub) => Object.values(stub))];
  const pool = linked.names.copy();
  for (const name of ownNames) pool.take(name);
  const firstShared = pool.names.length;
  for (const [path, own] of modules) {
    const isEditable = databinding === 'jaxbri' && path !== INDEX;
    const pieces = declarationsCode(own, isEditable, pool);
    const names = own.map(({ name }) => name);
    if (path === INDEX) {
      const others = [...modules.keys()]
        .slice(1)
        .map((other) => `export * from ${quote(specifierOf(INDEX, other, layout))};`);
      pieces.unshift(code`${others.join('\n')}`);
      pieces.push(...indexCode(linked, options, pool));
      names.push(...ownNames);
    }
    names.push(...pool.names.slice(firstShared));
    files.set(path, (isEditable ? '' : header) + renderModule(path, pieces, names, layout));
  }
  if (options.package !== undefined)
    for (const [path, text] of packageFiles(options.package, databinding === 'jaxbri')) files.set(path, text);
  return files;
}

function indexCode(
  { plan, services }: Linked,
  { databinding, stubs, hasSetters }: EmitOptions,
  names: NamePool,
): Code[] {
  const omitted = databinding === 'none' ? CLASS_KEYS : new Set<string>();
  const { format, ...rest } = plan;
  const own = (name: string): Code => typeUse({ from: 'xmlbind', name });
  const create = valueUse({ from: 'xmlbind', name: 'createBinding' });
  const validate = code`/** Lists what keeps an object from being written as valid XML. The list is empty if the object is valid. */
export function validate(value: object, options?: ${own('ValidateOptions')}): ${own('BindingIssue')}[] {
  return binding.validate(value, options);
}`;
  const shared = new SharedPlan(plan.types, names, omitted);
  return [
    ...shared.constants,
    code`const plan: ${own('Plan')} = ${dataCode(
      {
        format,
        features: featuresOf(
          plan,
          services.map((service) => service.plan),
          { omitted, hasSetters },
        ),
        ...rest,
        types: shared.types,
      },
      omitted,
    )};`,
    code`/** Reads and writes XML documents of this contract. */\nexport const binding: ${own('Binding')} = /* @__PURE__ */ ${create}(plan);`,
    ...(databinding === 'xmlbeans' ? [validate] : []),
    ...services.flatMap((service, index) => serviceCode(service, stubs[index] as StubNames, omitted)),
  ];
}

function moduleNamer(databinding: Databinding): (namespace: string) => string {
  if (databinding !== 'xmlbeans') return () => (databinding === 'jaxbri' ? 'classes.ts' : INDEX);
  const taken = new NamePool(['index']);
  const paths = new Map<string, string>();
  return (namespace) => {
    // Only letters and digits survive, so no namespace can lead outside the folder.
    const words = namespace
      .toLowerCase()
      .replace(/^(https?|urn):(\/\/)?(www\.)?/, '')
      .match(/[a-z\d]+/g) ?? ['no', 'namespace'];
    const path = paths.get(namespace) ?? `${taken.take(words.join('-').slice(-80).replace(/^-/, ''))}.ts`;
    paths.set(namespace, path);
    return path;
  };
}
