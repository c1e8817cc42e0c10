import { type ClassInfo, classesOf, lineageOf, type Property } from '../classes/model.js';

/** Which of the user's classes extend and hold which. */
export class ClassGraph {
  readonly #classes: ReadonlySet<ClassInfo>;
  readonly #fieldsOf: (info: ClassInfo) => readonly Property[];
  readonly #subclasses = new Map<ClassInfo, ClassInfo[]>();

  constructor(classes: readonly ClassInfo[], fieldsOf: (info: ClassInfo) => readonly Property[]) {
    this.#classes = new Set(classes);
    this.#fieldsOf = fieldsOf;
    for (const info of classes) {
      for (const base of new Set(lineageOf(info).slice(1))) {
        if (!this.#subclasses.get(base)?.push(info)) this.#subclasses.set(base, [info]);
      }
    }
  }

  /** The classes that extend or implement a class, at any depth. */
  subclassesOf(info: ClassInfo): readonly ClassInfo[] {
    return this.#subclasses.get(info) ?? [];
  }

  /** The class, and all that its fields can hold at any depth. */
  heldBy(info: ClassInfo): Set<ClassInfo> {
    const held = new Set([info]);
    for (const holder of held) for (const one of this.#holdings(holder)) held.add(one);
    return held;
  }

  /** Each class comes before those that it holds. Those that neither hold nor are held say least, and come last. */
  outermostFirst(): ClassInfo[] {
    const classes = [...this.#classes];
    const held = new Set(classes.flatMap((info) => this.#holdings(info)));
    const roots = classes.filter((info) => !held.has(info));
    const isHolder = (info: ClassInfo): boolean => this.#holdings(info).length > 0;
    const inner = this.#innermostFirst([...roots, ...classes]).filter(
      (info) => held.has(info) && this.#classes.has(info),
    );
    return [...roots.filter(isHolder), ...inner.reverse(), ...roots.filter((info) => !isHolder(info))];
  }

  /** A depth-first search with a stack of its own, because a chain of classes may be longer than the call stack. */
  #innermostFirst(starts: readonly ClassInfo[]): ClassInfo[] {
    const seen = new Set<ClassInfo>();
    const finished: ClassInfo[] = [];
    const stack = starts.toReversed().map((info) => ({ info, isDone: false }));
    for (let top = stack.pop(); top; top = stack.pop()) {
      if (top.isDone) finished.push(top.info);
      if (seen.has(top.info)) continue;
      seen.add(top.info);
      stack.push({ ...top, isDone: true }, ...this.#holdings(top.info).map((info) => ({ info, isDone: false })));
    }
    return finished;
  }

  /** The classes that its own fields can hold. */
  #holdings(info: ClassInfo): ClassInfo[] {
    const held = this.#fieldsOf(info).flatMap(({ type }) => classesOf(type));
    const own = held.filter((one) => one !== info && this.#classes.has(one.generic ?? one));
    // A generic class can hold itself with ever longer arguments.
    const next = info.generic ? own.map((one) => one.generic ?? one) : own;
    return next.flatMap((one) => [one, ...(one.generic ? [one.generic] : []), ...this.subclassesOf(one)]);
  }
}
