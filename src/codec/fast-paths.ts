/** Tests switch a fast path off, to compare it with the general code. */
export const fastPaths = { read: true, write: true };
