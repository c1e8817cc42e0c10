const listeners = new WeakMap<AbortSignal, Set<() => void>>();

function notify(this: AbortSignal): void {
  for (const listener of listeners.get(this) ?? []) listener();
}

/**
 * Gives the function that stops listening. All calls share one listener on a signal, because Node warns of a leak
 * past ten.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (!signal) return () => {};
  const all = listeners.get(signal) ?? new Set();
  listeners.set(signal, all.add(listener));
  signal.addEventListener('abort', notify);
  return () => {
    all.delete(listener);
    if (all.size === 0) signal.removeEventListener('abort', notify);
  };
}
