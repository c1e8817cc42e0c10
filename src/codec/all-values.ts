import { featureSource, patternFacets } from './features.js';
import { STANDARD } from './standard-binding.js';

/** For simple types of any kind where there is no plan. Patterns make it too large for a bundle. */
export const allValueFeatures = featureSource([...STANDARD, patternFacets]);
