import { describe, expect, it } from 'vitest';
import * as xmlbind from '../../src/index.js';
import { build, planOf } from '../support/compile.js';
import { missingFeatures } from '../support/features.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { STANDARDS } from './standards.js';
import { VENDORS, vendorSettings } from './vendors.js';

const CONTRACTS = [...STANDARDS, ...VENDORS.map((vendor) => ({ name: vendor.name, settings: vendorSettings(vendor) }))];
const NAMES = new Map<unknown, string>(Object.entries(xmlbind).map(([name, value]) => [value, name]));

describe.runIf(hasCorpus())("a plan's features", () => {
  const missed = new Set<string>();
  let plans = 0;

  it.each(CONTRACTS)('are all that the model of $name needs', async ({ settings }) => {
    const plan = planOf((await build(new TestProject(), settings)).exports);
    const { features = [] } = plan;
    expect(missingFeatures(plan)).toEqual([]);
    plans++;
    for (const feature of features) {
      const name = NAMES.get(feature) as string;
      if (missed.has(name)) continue;
      const fewer = { ...plan, features: features.filter((one) => one !== feature) };
      if (missingFeatures(fewer).length > 0) missed.add(name);
    }
  });

  it('are missed when they are taken from a plan', () => {
    console.log(`${plans} plans need ${missed.size} features`);
    expect(plans).toBeGreaterThanOrEqual(38);
    expect(missed.size).toBeGreaterThanOrEqual(18);
  });
});
