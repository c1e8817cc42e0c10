import type { Plan } from '../../plan/plan.js';
import { IMPLIED_NAMESPACES } from '../../plan/prefixes.js';
import type { PlanName } from '../../plan/simple.js';
import type { QName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import { intern } from '../../xml/spellings.js';

/** Resolves the names in a plan. What is written may have other prefixes, which a `PrefixMap` gives. */
export class PlanNames {
  /** The prefixes for the QNames in the plan's own values. */
  readonly scope: NamespaceScope;
  /** The plan's prefixes, by namespace. */
  readonly prefixes: ReadonlyMap<string, string>;

  constructor(plan: Plan) {
    const namespaces = Object.entries({ ...plan.namespaces, ...IMPLIED_NAMESPACES });
    this.scope = NamespaceScope.root.extend(new Map(namespaces));
    this.prefixes = new Map(namespaces.map(([prefix, namespace]) => [namespace, prefix]));
  }

  resolve(name: PlanName): QName {
    const colon = name.indexOf(':');
    const namespace = colon < 0 ? '' : this.scope.namespaceOf(name.slice(0, colon));
    if (namespace === undefined) throw new TypeError(`the plan does not declare the prefix of ${name}`);
    return { namespace: intern(namespace), localName: intern(name.slice(colon + 1)) };
  }
}
