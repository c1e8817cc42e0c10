/** Remembers what a service has seen, so that a request cannot be sent again. */
export interface NonceStore {
  /**
   * Keeps `key` at least until `expires`, and says whether it is new. Both must be one atomic step, as with `SET NX`
   * in Redis or an insert into a unique column.
   */
  add(key: string, expires: Date): boolean | Promise<boolean>;
}

const SWEEP_INTERVAL = 1000;

/** When it is full it throws, because forgetting a live key would let its request be replayed. */
export function memoryNonceStore(maxNonces: number): NonceStore {
  const expiries = new Map<string, number>();
  let swept = 0;
  return {
    add(key, expires) {
      const now = Date.now();
      if (Math.abs(now - swept) >= SWEEP_INTERVAL) {
        swept = now;
        for (const [old, expiry] of expiries) if (expiry < now) expiries.delete(old);
      }
      if (expiries.has(key)) return false;
      if (expiries.size >= maxNonces) {
        throw new RangeError(
          `${maxNonces} unexpired nonces fill the store; raise maxNonces, lower maxAge, or pass a store as nonces`,
        );
      }
      expiries.set(key, expires.getTime());
      return true;
    },
  };
}
