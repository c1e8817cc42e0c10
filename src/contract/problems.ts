import { placeOf, type SourceNode } from './documents/tree.js';
import { partOf } from './reach.js';
import type { ContractProblem, ContractProblemCode, SourceText } from './source.js';

interface FailedImport {
  readonly node: SourceNode;
  readonly namespace: string;
  readonly message: string;
  readonly help: string | undefined;
  /** It stands for a WSDL, which may hold schemas of any namespace. */
  readonly wsdl?: boolean;
  /** Not worth a word unless something of its namespace is missed. */
  readonly quiet?: boolean;
}

/** Gathers what is wrong with a contract, so that one run reports it all. */
export class Problems {
  readonly #found = new Map<string, ContractProblem>();
  readonly #failedImports: FailedImport[] = [];
  /** Each failed import, with the nodes that refer to something it should have supplied. */
  readonly #missed = new Map<FailedImport, SourceNode[]>();
  /** The parts of the contract that each error harms. */
  readonly #harmed = new WeakMap<ContractProblem, readonly (string | undefined)[]>();

  error(code: ContractProblemCode, node: SourceNode, message: string, help?: string): void {
    this.#add('error', code, node, message, help);
  }

  warning(code: ContractProblemCode, node: SourceNode, message: string, help?: string): void {
    this.#add('warning', code, node, message, help);
  }

  note(code: ContractProblemCode, node: SourceNode, message: string, help?: string): void {
    this.#add('note', code, node, message, help);
  }

  /** How much it matters is known only once every name has been looked up. */
  importFailed(failure: FailedImport): void {
    this.#failedImports.push(failure);
  }

  /** Puts a missing name down to the imports that should have brought it. False if there are none. */
  blameImport(namespace: string, namespaceIsKnown: boolean, node: SourceNode): boolean {
    let blamed = this.#failedImports.filter((failure) => failure.namespace === namespace);
    if (blamed.some((failure) => !failure.quiet)) blamed = blamed.filter((failure) => !failure.quiet);
    if (blamed.length === 0 && !namespaceIsKnown) blamed = this.#failedImports.filter((failure) => failure.wsdl);
    for (const failure of blamed) {
      if (!this.#missed.get(failure)?.push(node)) this.#missed.set(failure, [node]);
    }
    return blamed.length > 0;
  }

  /** All problems, by file and position. */
  list(sources: readonly SourceText[]): ContractProblem[] {
    for (const failure of this.#failedImports) {
      const { node, message, help } = failure;
      const users = this.#missed.get(failure);
      if (users) this.#add('error', 'unresolved-import', node, message, help, users);
      else if (!failure.quiet) this.warning('unresolved-import', node, message, help);
    }
    const order = new Map(sources.map((source, index) => [source, index]));
    return [...this.#found.values()].sort(
      ({ place: a }, { place: b }) =>
        (order.get(a.source) ?? 0) - (order.get(b.source) ?? 0) || a.line - b.line || a.column - b.column,
    );
  }

  #add(
    severity: ContractProblem['severity'],
    code: ContractProblemCode,
    node: SourceNode,
    message: string,
    help: string | undefined,
    harmed: readonly SourceNode[] = [node],
  ): void {
    // A chameleon schema is read once for each namespace, and would repeat itself.
    const key = `${node.source.path}:${node.line}:${node.column} ${message}`;
    if (this.#found.get(key)?.severity === 'error') return;
    const problem = { severity, code, message, place: placeOf(node), ...(help === undefined ? {} : { help }) };
    this.#found.set(key, problem);
    if (severity === 'error') this.#harmed.set(problem, harmed.map(partOf));
  }

  /** Makes an error a warning where it harms none of the parts that are used. */
  within(reached: ReadonlySet<string>, problem: ContractProblem): ContractProblem {
    const isHarmless = this.#harmed.get(problem)?.every((part) => part !== undefined && !reached.has(part));
    if (!isHarmless) return problem;
    return { ...problem, severity: 'warning', message: `${problem.message}; nothing that you selected uses it` };
  }
}
