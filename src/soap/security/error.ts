/** The fault codes of WS-Security. */
export type SecurityFailure =
  | 'InvalidSecurity'
  | 'InvalidSecurityToken'
  | 'UnsupportedSecurityToken'
  | 'UnsupportedAlgorithm'
  | 'FailedAuthentication'
  | 'FailedCheck'
  | 'MessageExpired';

/**
 * A reply or a signed document failed a security check. After a call, the service may still have acted. A service that
 * refuses a request sends a fault with the same code.
 */
export class SecurityError extends Error {
  override readonly name: string = 'SecurityError';
  /** The fault code that WS-Security has for this failure. */
  readonly code: SecurityFailure;

  constructor(code: SecurityFailure, message: string) {
    super(message);
    this.code = code;
  }
}
