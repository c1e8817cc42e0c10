import type { Place } from '../../../contract/source.js';
import type { SimpleType } from '../../../contract/xsd/model.js';
import type { DiagnosticCode } from '../../diagnostics/codes.js';
import type { AttributeMember, BoundField, ElementMember, TextMember } from '../../mappings/model.js';
import type { Direction } from '../findings.js';
import type { Mismatch } from './checks/index.js';
import type { ObjectLink } from './object.js';

/** One field at one place in the contract. */
export interface FieldSite {
  readonly object: ObjectLink;
  readonly field: BoundField;
  readonly member: ElementMember | AttributeMember | TextMember;
  /** Such as `Product.price`. */
  readonly label: string;
  /** Such as `<price>`. */
  readonly xml: string;
  readonly declared: Place | undefined;
  /** The contract's fixed value. */
  readonly fixed?: string | undefined;
  /** The severity of a mismatch here. By default it is an error. */
  readonly severity?: 'warning';
  /** For an element: the names from the class's own element down to it. */
  readonly path?: readonly string[];
}

export interface ValueSite extends FieldSite {
  readonly type: SimpleType;
}

export function reportMismatch(
  site: FieldSite,
  when: Direction | undefined,
  message: string,
  help: string,
  code: DiagnosticCode = 'type-mismatch',
): void {
  const { object, field, declared, severity = 'error' } = site;
  object.report({ severity, code, when, message, help, place: field.place, declared });
}

/** Reports a mismatch that the user may state never to come, or not to matter. */
export function reportAssumable(
  { object, field, declared, ...site }: FieldSite,
  { claim, isUnlikely, isUnenforced, ...finding }: Mismatch & { readonly claim: string },
): void {
  const assumption = { ...object.assumption(claim, field), isUnlikely, isUnenforced };
  const isUnread = finding.when === 'received' && UNREAD_IN_GETTERS.includes(finding.code);
  const isIrrelevant = (): boolean => isUnread && object.isOnlyWritten(field);
  object.report({
    severity: site.severity ?? 'error',
    ...finding,
    assumption,
    isIrrelevant,
    place: field.place,
    declared,
  });
}

/** What arrives for a lone getter is only compared with its value, so its type need not hold that. */
const UNREAD_IN_GETTERS: readonly DiagnosticCode[] = ['enum-mismatch', 'nil-not-held'];

/** Reports a risk that a field can accept. The advice keeps the field's type, and so comes first. */
export function reportRisk(
  { object, field, declared }: FieldSite,
  when: Direction | undefined,
  code: DiagnosticCode,
  message: string,
  advice: string,
  severity: 'warning' | 'note' = 'warning',
): void {
  const claim = 'you know that it is safe';
  const assumption = { ...object.assumption(claim, field), isUnlikely: true, isUnenforced: true };
  object.report({ severity, when, code, message, help: advice, assumption, place: field.place, declared });
}
