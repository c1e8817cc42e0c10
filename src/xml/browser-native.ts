import type { Native } from './native.js';

/** Takes the place of native.ts in a bundle for browsers. */
export const native: Native = {};
