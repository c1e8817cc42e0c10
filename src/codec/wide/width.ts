/** A list of particles, fields, attributes or subtypes that is longer than this gets an index. */
export const WIDE = 32;
