import { listOf } from '../../../codec/errors.js';
import type { Settings } from '../../settings.js';
import type { Finding } from '../findings.js';
import type { LinkedMethod } from '../service/methods.js';

/** What the settings make generated code lose. Each flag gets one warning, however many places it touches. */
export function flagLosses(settings: Settings, hasDates: boolean, methods: readonly LinkedMethod[]): Finding[] {
  if (settings.databinding === 'none') return [];
  return [dateLoss(settings, hasDates), unwrapLoss(settings, methods)].filter((loss) => loss !== undefined);
}

function dateLoss({ dates }: Settings, hasDates: boolean): Finding | undefined {
  if (dates !== 'date' || !hasDates) return undefined;
  return {
    severity: 'warning',
    code: 'lossy-date',
    message: '--dates date makes each xs:dateTime a Date, which loses the time zone and digits past the millisecond',
    place: undefined,
    help: 'leave out --dates to keep each as it is written, or accept this with --dates instant',
  };
}

function unwrapLoss({ role = 'client' }: Settings, methods: readonly LinkedMethod[]): Finding | undefined {
  const lossy = methods.flatMap(({ name, lossyWrappers: { request, reply } }) => {
    const received = { client: reply, service: request, both: request ?? reply }[role];
    return received ? { name, wrapper: received } : [];
  });
  const [first] = lossy;
  if (!first) return undefined;
  const names = listOf([...new Set(lossy.map(({ name }) => name))], 'and');
  return {
    severity: 'warning',
    code: 'lossy-unwrap',
    message: `--unwrap drops a nil or a subtype's content in the wrapper element, which the contract allows for ${names}`,
    place: first.wrapper.place,
    help: 'leave out --unwrap, or generate these operations separately with --operation',
  };
}
