import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../codec/group-by.js';
import { memoize } from '../../codec/memoize.js';
import { type Code, code, join } from '../code.js';
import type { Choice, Declaration, GeneratedClass, GeneratedField } from '../link/generated/model.js';
import { packageType } from '../link/generated/type-code.js';
import { type NamePool, pascalCase } from '../link/identifiers.js';
import type { FieldComments } from './field-comments.js';
import { findRuns, isWorthSharing, Numbering, type Piece, type Run } from './runs.js';

type Branch = Choice[number];

/**
 * Spells the types of one module. What many of them have in common, such as the members of a substitution group, gets
 * a name that is not exported. The exported types are the same to a program as if it were spelled out in each.
 */
export class SharedTypes {
  /** The declarations of the names that have been used. */
  readonly declarations: Code[] = [];
  readonly #names: NamePool;
  readonly #comments: FieldComments;
  readonly #numbering = new Numbering();
  readonly #numberOf = memoize((type: Code) => this.#numbering.of(JSON.stringify(type.parts)));
  readonly #declared = new Map<unknown, string>();
  /** The numbers of the unions of classes that many fields have. */
  readonly #unions = new Set<number>();
  readonly #branches: Map<Choice, Piece<Branch>[]>;
  readonly #fields = new Map<Declaration, Run<GeneratedField>[]>();
  /** The shared fields whose schema type differs between the classes that have them. Their comment names none. */
  readonly #disputed = new Set<GeneratedField>();

  /** @param decorated A field with a decorator must stand in its class. */
  constructor(declarations: readonly Declaration[], names: NamePool, decorated: boolean, comments: FieldComments) {
    this.#comments = comments;
    this.#names = names;
    const all = declarations
      .flatMap((one) => (one.kind === 'alias' ? [] : one.fields))
      .filter(({ type }) => membersOf(type) > 1);
    for (const [number, uses] of groupBy(all, ({ type }) => this.#numberOf(type))) {
      if (!decorated && isWorthSharing(membersOf((uses[0] as GeneratedField).type), uses.length))
        this.#unions.add(number);
    }

    const memberNumber = memoize(({ name, type }: GeneratedField) =>
      this.#numbering.of(`${name} ${this.#numberOf(type)}`),
    );
    const memberKey = ({ field, optional }: Branch[number]): number => 2 * memberNumber(field) + Number(optional);
    this.#branches = findRuns(declarations.flatMap(choicesOf), {
      keyOf: (branch) => (branch.length === 1 ? memberKey(branch[0] as Branch[number]) : branch.map(memberKey).join()),
    });

    const classes = decorated ? [] : declarations.filter((one) => one.kind === 'class');
    const lists = classes.map(({ fields }) => fields.filter(({ isArray, optional }) => optional || !isArray));
    const runs = findRuns(lists, {
      keyOf: memoize((field: GeneratedField) =>
        this.#numbering.of(`${memberNumber(field)} ${field.optional} ${field.documentation}`),
      ),
    });
    classes.forEach((declaration, index) => {
      const pieces = runs.get(lists[index] as GeneratedField[]);
      if (pieces)
        this.#fields.set(
          declaration,
          pieces.flatMap(({ run }) => run ?? []),
        );
    });
    for (const declaration of this.#fields.keys()) this.#findDisputed(declaration as GeneratedClass);
  }

  #findDisputed(declaration: GeneratedClass): void {
    const notes = new Map(declaration.fields.map(({ name, note }) => [name, note]));
    for (const field of this.#fields.get(declaration)?.flatMap(({ items }) => items) ?? []) {
      if (!isDeepStrictEqual(field.note, notes.get(field.name))) this.#disputed.add(field);
    }
  }

  #commentOf(field: GeneratedField): string {
    return this.#comments.ofField(this.#disputed.has(field) ? { ...field, note: undefined } : field);
  }

  /** The interfaces that a class merges with, and the names of the fields that they declare for it. */
  mixins(declaration: Declaration): { readonly interfaces: string[]; readonly fields: ReadonlySet<string> } {
    const runs = this.#fields.get(declaration) ?? [];
    const interfaces = runs.map((run) =>
      this.#declare(run, run.items, 'Fields', (name) => {
        const members = run.items.map(
          (field) => code`${this.#commentOf(field)}  ${this.member(field, field.optional)};\n`,
        );
        return code`interface ${name} {\n${join(members, '')}}`;
      }),
    );
    return { interfaces, fields: new Set(runs.flatMap(({ items }) => items.map(({ name }) => name))) };
  }

  typeOf(field: GeneratedField): Code {
    const number = membersOf(field.type) > 1 ? this.#numberOf(field.type) : -1;
    if (!this.#unions.has(number)) return field.type;
    return code`${this.#declare(number, [field], 'Value', (name) => code`type ${name} = ${field.type};`)}`;
  }

  member(field: GeneratedField, optional: boolean): Code {
    const type = this.typeOf(field);
    return optional ? code`${field.name}?: ${type} | undefined` : code`${field.name}: ${type}`;
  }

  object(members: Branch): Code {
    if (members.length === 0) return code`Record<never, never>`;
    const properties = members.map(({ field, optional }) => this.member(field, optional));
    return code`{ ${join(properties, '; ')} }`;
  }

  /** @param margin The indentation of the line that it starts on. */
  choice(choice: Choice, margin: string): Code {
    const pieces = this.#branches.get(choice) ?? choice.map((item): Piece<Branch> => ({ item }));
    const branches = pieces.map((piece) => (piece.run ? this.#union(piece.run) : this.object(piece.item)));
    const inline = join(branches, ' | ');
    if (inline.toString().length < 70) return code`${packageType('OneOf')}<${inline}>`;
    return code`${packageType('OneOf')}<\n${margin}  | ${join(branches, `\n${margin}  | `)}\n${margin}>`;
  }

  #union(run: Run<Branch>): string {
    const fields = (): GeneratedField[] => run.items.flat().map(({ field }) => field);
    const spell = (name: string): Code => {
      const branches = run.items.map((branch) => this.object(branch));
      return code`type ${name} =\n  | ${join(branches, '\n  | ')};`;
    };
    return this.#declared.get(run) ?? this.#declare(run, fields(), 'Branches', spell);
  }

  #declare(key: unknown, fields: readonly GeneratedField[], noun: string, spell: (name: string) => Code): string {
    let name = this.#declared.get(key);
    if (name === undefined) {
      const ends = new Set([fields[0], fields.at(-1)].map((field) => pascalCase(field?.name ?? '')));
      name = this.#names.take([...ends].join('To') + noun);
      this.#declared.set(key, name);
      this.declarations.push(spell(name));
    }
    return name;
  }
}

/** The choices of a declaration, including the inherited ones. */
export function choicesOf(declaration: Declaration): Choice[] {
  if (declaration.kind === 'alias') return [];
  const base = declaration.kind === 'class' ? declaration.base : undefined;
  return [...(base ? choicesOf(base) : []), ...declaration.choices];
}

/** How many classes or aliases a type refers to. */
function membersOf({ parts }: Code): number {
  return parts.reduce((count, part) => count + Number(typeof part !== 'string'), 0);
}
