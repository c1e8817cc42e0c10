import type { ServicePlan } from '../../plan/service.js';
import { serviceOf } from '../../soap/service/handler.js';
import type { SoapHandler } from '../../soap/service/options.js';
import type { StubSummary } from '../compilation.js';
import type { ModuleExports } from './load-module.js';

/** The generated module keeps its services' plans to itself, but each handler knows its own. */
export function servicePlansIn(exports: ModuleExports): ServicePlan[] {
  return Object.entries(exports).flatMap(([name, value]) => {
    if (!/^create.+Handler\d*$/.test(name)) return [];
    return serviceOf((value as (implementation: object) => SoapHandler)({}))?.plan ?? [];
  });
}

export function planOf({ service, ports }: StubSummary, exports: ModuleExports): ServicePlan {
  const isOfStub = ({ name, ports: [first] }: ServicePlan): boolean =>
    name === service && first?.name === ports[0]?.name;
  return servicePlansIn(exports).find(isOfStub) as ServicePlan;
}
