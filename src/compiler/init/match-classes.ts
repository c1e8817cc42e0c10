import { listOf } from '../../codec/errors.js';
import type { ComplexType, SchemaType } from '../../contract/xsd/model.js';
import { type ClassInfo, classesOf, inherits, lineageOf } from '../classes/model.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Linked } from '../link/link.js';
import { subtypesOf } from '../link/subtypes.js';
import { ancestorsOf, compareRanks, type TypeCandidate, TypeChooser } from './choose.js';
import { ClassGraph } from './class-graph.js';
import { type InitDecisions, matchFlag, type NearMiss } from './decisions.js';
import { type ClassMatch, type FieldMatcher, heldType } from './match-fields.js';
import { LIKENESS } from './name-likeness.js';
import type { Targets } from './targets.js';

export interface MatchedClasses {
  /** A class that several fields hold may match several types. */
  readonly types: ReadonlyMap<ClassInfo, ReadonlyMap<SchemaType, ClassMatch>>;
  /** The types that classes are to be bound to by name. */
  readonly names: ReadonlyMap<ClassInfo, ComplexType>;
}

export interface MatchContext {
  readonly matcher: FieldMatcher;
  readonly targets: Targets;
  readonly decisions: InitDecisions;
  /** What is bound already, which is taken as it is. */
  readonly bindings: Linked['bindings'];
}

/**
 * Finds the schema type of each class, from the surest evidence to the weakest:
 * 1. Take the matches that the user has stated, and the bindings that exist.
 * 2. Go through the other classes, outermost first, and give each the one type that its name and fields fit best. A
 *    tie between types, or with another class, leaves it unmatched with a warning.
 * 3. Bind a class that is only held in fields to its type by name too, where that is unambiguous.
 * 4. Report the classes that are left.
 * Each match spreads at once to the classes that its fields hold, and to its base and its subclasses.
 */
export class ClassMatcher implements MatchedClasses {
  readonly types = new Map<ClassInfo, Map<SchemaType, ClassMatch>>();
  readonly names = new Map<ClassInfo, ComplexType>();
  readonly diagnostics: Diagnostic[] = [];
  readonly nearMisses: NearMiss[] = [];
  readonly #classes: ReadonlySet<ClassInfo>;
  readonly #graph: ClassGraph;
  readonly #matcher: FieldMatcher;
  readonly #targets: Targets;
  readonly #chooser: TypeChooser;
  readonly #owners = new Map<SchemaType, ClassInfo>();
  readonly #ambiguities = new Map<
    ClassInfo,
    { readonly diagnostic: Diagnostic; readonly types: readonly ComplexType[] }
  >();
  /** The matched classes and all their bases. */
  readonly #covered = new Set<ClassInfo>();
  /** What an undecided class holds. Those get their turn once it is decided. */
  readonly #waiting = new Set<ClassInfo>();
  readonly #choices = new Map<ClassInfo, TypeCandidate[]>();

  constructor(classes: readonly ClassInfo[], { matcher, targets, decisions, bindings }: MatchContext) {
    this.#classes = new Set(classes);
    this.#graph = new ClassGraph(classes, matcher.fieldsOf);
    this.#matcher = matcher;
    this.#targets = targets;
    this.#chooser = new TypeChooser(matcher, targets);
    const bound = [...bindings].flatMap(([type, mappings]) => mappings.map((mapping) => ({ type, mapping })));
    for (const { type, mapping } of bound)
      if (mapping.element ?? mapping.typeName) this.#owners.set(type, mapping.owner);
    this.#matchStated(decisions);
    for (const { type, mapping } of bound) this.#assign(mapping.owner, type);
    const known = new Set(
      bound.filter(({ mapping }) => mapping.members.length > 0).map(({ mapping }) => mapping.owner),
    );
    const rest = this.#graph.outermostFirst();
    this.#matchOutermost(rest);
    this.#nameHeld(known);
    this.#explain(rest);
  }

  /** Whether a class that was not among those to match would have fitted something. */
  isWanted(info: ClassInfo): boolean {
    return !this.#covered.has(info) && this.#bestFor(info).some(({ type }) => !this.#owners.has(type));
  }

  #bestFor(info: ClassInfo): TypeCandidate[] {
    const best = this.#choices.get(info) ?? this.#chooser.bestOfAll(info);
    this.#choices.set(info, best);
    return best;
  }

  #matchStated(decisions: InitDecisions): void {
    const stated = [...this.#classes].flatMap((info) => {
      const name = decisions.targetOf(info);
      return name === undefined ? [] : { info, type: this.#chooser.stated(info, name) };
    });
    for (const { info, type } of stated) {
      const rival = this.#owners.get(type);
      if (rival && rival !== info) {
        const help = 'only one class can be bound to it: remove the binding from the other class';
        throw new CompilerError(`${this.#targets.labelOf(type)} is bound to ${rival.name}`, {
          place: rival.place,
          help,
        });
      }
      if (!rival) this.names.set(info, type);
      this.#owners.set(type, info);
    }
    for (const { info, type } of stated) this.#assign(info, type);
  }

  #matchOutermost(classes: readonly ClassInfo[]): void {
    let claims: Map<ComplexType, ClassInfo[]> | undefined;
    for (const info of classes) {
      if (this.types.has(info) || this.#ambiguities.has(info)) continue;
      // The fields of a generic class have their types only where it is used.
      if (info.typeParameters > 0 && (this.#covered.has(info) || this.#graph.subclassesOf(info).length > 0)) continue;
      const best = this.#bestFor(info);
      const [only, other] = best;
      if (!only) continue;
      if (this.#waiting.has(info) && (other || this.#chooser.likeness(info, only.type) <= LIKENESS.qualified)) continue;
      if (other) {
        this.#reportAmbiguous(info, best);
        continue;
      }
      claims ??= this.#claims(classes);
      const rival = claims.get(only.type)?.find((one) => {
        const isApart =
          one !== info && !this.types.has(one) && !inherits(info, one) && !this.#graph.heldBy(info).has(one);
        return isApart && compareRanks(this.#bestFor(one)[0] as TypeCandidate, only) >= 0;
      });
      this.#name(info, only.type, rival);
    }
  }

  /** For each type, the classes that are yet to be matched and fit it best. */
  #claims(classes: readonly ClassInfo[]): Map<ComplexType, ClassInfo[]> {
    const claims = new Map<ComplexType, ClassInfo[]>();
    for (const info of classes.filter((one) => !this.types.has(one))) {
      const [only, other] = this.#bestFor(info);
      if (only && !other) claims.set(only.type, [...(claims.get(only.type) ?? []), info]);
    }
    return claims;
  }

  #explain(classes: readonly ClassInfo[]): void {
    for (const info of classes.filter((one) => !this.#covered.has(one))) {
      const uncertainty = this.#ambiguities.get(info);
      const isBase = this.#graph.subclassesOf(info).length > 0 && info.abstract;
      if (!uncertainty && (isBase || this.#waiting.has(info) || this.#matcher.fieldsOf(info).length === 0)) continue;
      const types = uncertainty?.types ?? this.#chooser.nearest(info, (type) => !this.#owners.has(type));
      const choices = types.map((type) => this.#targets.choiceFor(type));
      this.diagnostics.push(uncertainty?.diagnostic ?? unmatched(info, choices));
      if (choices.length === 0) continue;
      this.nearMisses.push({ subject: info.name, choices });
      for (const held of this.#graph.heldBy(info)) this.#waiting.add(held);
    }
  }

  /** A held class needs no name. With one it also serves where a generated class holds its type. */
  #nameHeld(known: ReadonlySet<ClassInfo>): void {
    const holders = new Map<SchemaType, number>();
    for (const type of [...this.types.values()].flatMap((types) => [...types.keys()]))
      holders.set(type, (holders.get(type) ?? 0) + 1);
    for (const [info, types] of this.types) {
      const [[type, match] = [], other] = types;
      if (
        type?.kind !== 'complex' ||
        other ||
        info.generic ||
        known.has(info) ||
        this.#owners.has(type) ||
        holders.get(type) !== 1
      )
        continue;
      if (match?.free.length === 0 || this.#chooser.likeness(info, type) > LIKENESS.qualified) this.#name(info, type);
    }
  }

  #name(info: ClassInfo, type: ComplexType, rival = this.#owners.get(type)): void {
    if (rival && rival !== info) {
      // A DTO often has the fields of its entity, and is no rival to one that is named as the type is.
      if (this.#chooser.likeness(rival, type) > this.#chooser.likeness(info, type)) return;
      this.#leaveOpen(info, this.#owners.has(type) ? [] : [type], {
        message: `${info.name} fits ${this.#targets.labelOf(type)}, and so does ${rival.name}`,
        related: [{ place: rival.place, label: `${rival.name} is here` }],
        help: `only one class can have it: name the one that you mean with --match, or add --ignore ${info.name}`,
      });
      return;
    }
    if (!this.#owners.has(type)) this.names.set(info, type);
    this.#owners.set(type, info);
    this.#assign(info, type);
  }

  #assign(info: ClassInfo, type: SchemaType): void {
    const types = this.types.get(info) ?? new Map<SchemaType, ClassMatch>();
    if (types.has(type) || !this.#classes.has(info.generic ?? info)) return;
    for (const one of lineageOf(info)) this.#covered.add(one);
    const match = this.#matcher.match(info, type);
    this.types.set(info, types.set(type, match));
    for (const { property, slot, fits } of match.matches) {
      const held = heldType(property.type, slot);
      const classes = classesOf(property.type);
      if (held.kind !== 'complex' || (!fits && classes.length !== 1)) continue;
      for (const one of classes) {
        if (classes.length === 1) this.#assign(one, held);
        else this.#relate(one, [held, ...subtypesOf(held)]);
      }
    }
    if (type.kind !== 'complex') return;
    const [base] = info.bases;
    if (base && this.#classes.has(base)) this.#relate(base, ancestorsOf(type));
    for (const subclass of this.#graph.subclassesOf(info)) this.#relate(subclass, subtypesOf(type));
  }

  /** The classes of a hierarchy need their types' names, for `xsi:type`. */
  #relate(info: ClassInfo, types: readonly ComplexType[]): void {
    if (this.types.has(info)) return;
    const best = this.#chooser.best(info, types);
    if (best.length > 1) this.#reportAmbiguous(info, best);
    else if (best[0]) this.#name(info, best[0].type);
  }

  #reportAmbiguous(info: ClassInfo, candidates: readonly TypeCandidate[]): void {
    const types = candidates.map(({ type }) => type);
    const labels = types.map((type) => this.#targets.labelOf(type));
    this.#leaveOpen(info, types, {
      message: `${info.name} fits ${listOf(labels, 'and')} equally well`,
      related: types.slice(0, 3).flatMap(({ place }) => (place ? { place, label: 'it may mean this' } : [])),
      help: `say which you mean, as with ${matchFlag(info.name, this.#targets.choiceFor(types[0] as ComplexType))}, or name the operations that you use with --operation`,
    });
  }

  #leaveOpen(
    info: ClassInfo,
    types: readonly ComplexType[],
    words: Pick<Diagnostic, 'message' | 'related' | 'help'>,
  ): void {
    const diagnostic: Diagnostic = { severity: 'warning', code: 'ambiguous-match', place: info.place, ...words };
    this.#ambiguities.set(info, { diagnostic, types });
    for (const held of this.#graph.heldBy(info)) this.#waiting.add(held);
  }
}

function unmatched({ name, place }: ClassInfo, [choice]: readonly string[]): Diagnostic {
  return {
    severity: 'note',
    code: 'unmatched-class',
    message: `${name} is left unbound: no matched class holds it, and its name and fields do not identify one element or type`,
    place,
    help: choice
      ? `if it means ${choice}, add ${matchFlag(name, choice)}`
      : `if it belongs in the XML, name its type, element or operation with --match ${name}=NAME`,
  };
}
