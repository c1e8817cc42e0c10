import 'reflect-metadata/lite';
import type { Class } from '../plan/plan.js';
import { registrationCount } from './converters.js';
import type { ClassDeclaration, DecoratedMember, MemberDeclaration } from './declarations.js';
import { connect } from './recording.js';

const METADATA: symbol = Reflect.get(Symbol, 'metadata');

const DECLARATIONS = 'xmlbind:declarations';
const MEMBERS = 'xmlbind:members';
const SUBCLASSES = 'xmlbind:subclasses';

let subclassCount = 0;

export interface MetadataRecorder {
  readonly recordClass: typeof recordClass;
  readonly recordMember: typeof recordMember;
}

connect({ recordClass, recordMember });

interface PlacedMember extends DecoratedMember {
  readonly place: SourceOrder | undefined;
}

/** Standard decorators are made in source order, but those of fields are applied after those of accessors. */
export interface SourceOrder {
  readonly isField: boolean;
  readonly creationIndex: number;
}

function listAt<T>(key: string, holder: object): T[] {
  if (!Reflect.hasOwnMetadata(key, holder)) Reflect.defineMetadata(key, [], holder);
  return Reflect.getOwnMetadata(key, holder);
}

/** From the first base to the class itself. */
export function lineageOf(owner: Class): Class[] {
  const base: unknown = Object.getPrototypeOf(owner);
  return typeof base === 'function' && base !== Function.prototype ? [...lineageOf(base), owner] : [owner];
}

function recordClass(owner: Class, declaration: ClassDeclaration): void {
  const declarations = listAt<ClassDeclaration>(DECLARATIONS, owner);
  if (declarations.unshift(declaration) > 1) return;
  for (const base of lineageOf(owner).slice(0, -1)) {
    listAt<Class>(SUBCLASSES, base).push(owner);
    subclassCount++;
  }
}

/** Changes when a subclass or a converter is loaded, which a plan that was made before then lacks. */
export function revision(): number {
  return subclassCount + registrationCount();
}

/** @param holder The class, or the metadata object that standard decorators get in its place. */
export function recordMember(
  holder: object,
  member: Pick<PlacedMember, 'key' | 'access' | 'place'>,
  declaration: MemberDeclaration,
): void {
  const members = listAt<PlacedMember>(MEMBERS, holder);
  const known = members.find(({ key }) => key === member.key);
  if (known) known.declarations.unshift(declaration);
  else members.splice(positionOf(member, members), 0, { ...member, declarations: [declaration] });
}

function positionOf({ key, place }: Pick<PlacedMember, 'key' | 'place'>, members: readonly PlacedMember[]): number {
  if (typeof key === 'number')
    return members.filter((other) => typeof other.key === 'number' && other.key < key).length;
  if (!place?.isField) return members.length;
  return (
    members.findLastIndex(
      (other) => !other.place || other.place.isField || other.place.creationIndex < place.creationIndex,
    ) + 1
  );
}

/** The decorators on the class itself, in source order. */
export function declarationsOf(owner: Class): readonly ClassDeclaration[] {
  return Reflect.getOwnMetadata(DECLARATIONS, owner) ?? [];
}

/** The members that the class itself declares: its constructor's parameters, then the rest in source order. */
export function ownMembersOf(owner: Class): readonly DecoratedMember[] {
  const standard: object | null = Object.hasOwn(owner, METADATA) ? Reflect.get(owner, METADATA) : null;
  return (standard && Reflect.getOwnMetadata(MEMBERS, standard)) ?? Reflect.getOwnMetadata(MEMBERS, owner) ?? [];
}

/** The subclasses, at any depth, that have a class decorator and have been loaded so far. */
export function subclassesOf(owner: Class): readonly Class[] {
  return Reflect.getOwnMetadata(SUBCLASSES, owner) ?? [];
}

/** Whether any decorator speaks of the class, of a base of it, or of a subclass. */
export function isDecorated(owner: Class): boolean {
  const hasOwn = (one: Class): boolean => declarationsOf(one).length + ownMembersOf(one).length > 0;
  return lineageOf(owner).some(hasOwn) || subclassesOf(owner).length > 0;
}

/** What `emitDecoratorMetadata` says of a member's type, if the toolchain has it. */
export function designTypeOf(owner: Class, key: string | number): unknown {
  return typeof key === 'number'
    ? Reflect.getOwnMetadata('design:paramtypes', owner)?.[key]
    : Reflect.getOwnMetadata('design:type', owner.prototype, key);
}
