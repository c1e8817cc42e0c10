import { SoapFault } from '../fault.js';

/*
 * What a request costs depends on the contract, on the user's classes and on the interceptors, so no count of
 * elements can bound it. The heap itself is measured instead, again and again while the request is read.
 *
 * The measure includes garbage. V8 collects before half of what was free after its last collection is gone, so garbage
 * alone stays below any share that is well above a half.
 */

const MEBIBYTE = 1024 * 1024;
/** Work that is announced below this total is not worth a measurement. */
const UNMEASURED_BYTES = MEBIBYTE;

interface Heap {
  /** Both are for the old generation, whose end is the end of the process. */
  readonly size: number;
  used(): number;
}

let heap: Heap | null | undefined;

/**
 * Gives the function that one request's readers announce their work to. Where the heap is not known, it never throws.
 */
export function heapMeter(given: number | undefined): (bytes: number) => void {
  let announced = 0;
  let lowest = Infinity;
  return (bytes) => {
    announced += bytes;
    if (announced < UNMEASURED_BYTES) return;
    announced = 0;
    if (heap === undefined) heap = findHeap();
    if (!heap) return;
    // What is left must hold the work between two measurements, which is a smaller part of a large heap.
    const share = given ?? (heap.size > 1500 * MEBIBYTE ? 0.9 : 0.7);
    const used = heap.used();
    lowest = Math.min(lowest, used);
    const taken = used - lowest;
    // What earlier requests left may be garbage, so an estimate is held against the whole heap.
    if (taken > share * Math.max(heap.size - lowest, 0) || taken + bytes > share * heap.size) throw tooLarge(share);
  };
}

function tooLarge(share: number): SoapFault {
  const reason = `the request needs more memory than this service's maxHeapShare of ${share} allows`;
  return new SoapFault(`${reason}; send less at once, or give the service a larger heap`, { code: 'Client' });
}

function findHeap(): Heap | null {
  try {
    const v8 = process.getBuiltinModule('node:v8');
    const used = (): number =>
      v8
        .getHeapSpaceStatistics()
        .reduce((sum, space) => sum + (space.space_name === 'new_space' ? 0 : space.space_used_size), 0);
    const size = Math.min(v8.getHeapStatistics().heap_size_limit, statedSize());
    return size > 0 && used() > 0 ? { size, used } : null;
  } catch {
    // Other runtimes lack the module, or have one that throws.
    return null;
  }
}

/** V8's own limit includes the young generation, which is much of a heap that has been made small. */
function statedSize(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const flag = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const megabytes = flag ?? process.getBuiltinModule('node:worker_threads').resourceLimits.maxOldGenerationSizeMb;
  return Number(megabytes) * MEBIBYTE || Infinity;
}
