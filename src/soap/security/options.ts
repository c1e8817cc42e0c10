import type { XmlNode } from '../../xml/node.js';
import type { HttpMessage } from '../http/message.js';
import type { Exchange } from '../interceptor.js';
import type { NonceStore } from './nonces.js';
import type { Signer } from './sender.js';

/** The credentials that a stub sends in the security header. */
export interface UsernameToken {
  readonly username: string;
  readonly password: string;
  /**
   * `text` sends the password itself, so use it only with HTTPS.
   * @defaultValue as the contract's policy says, or else `'text'`
   */
  readonly type?: 'text' | 'digest' | undefined;
  /**
   * Whether a text token includes a nonce and the time. A digest always does.
   * @defaultValue true
   */
  readonly nonce?: boolean | undefined;
}

/** How a service checks a UsernameToken. A digest can only be checked against the password itself. */
export type Users =
  | {
      /** Gives undefined for an unknown user. */
      passwordOf(username: string): string | undefined | Promise<string | undefined>;
    }
  | {
      /** For passwords that are stored as hashes. Digests are refused. */
      accepts(username: string, password: string): boolean | Promise<boolean>;
    };

/** Made by `x509` from `xmlbind/node`. Its members are not for direct use. */
export interface Signatures {
  /** Gives the signed envelope, for a message that has its Security header. */
  readonly sign: ((message: HttpMessage, exchange: Exchange) => Promise<string>) | undefined;
  /** Gives undefined for a reply that may pass without a signature. */
  readonly verify: ((message: HttpMessage, exchange: Exchange) => Promise<Verified | undefined>) | undefined;
}

export interface Verified {
  /** The envelope to read, if it is not the one that came. */
  readonly envelope: string | undefined;
  /** The Security header. A Timestamp in it is signed, unless the user has waived that. */
  readonly header: XmlNode;
  readonly signer: Signer;
  /** The same for every copy of this message. Undefined where the signature does not tell messages apart. */
  readonly digest: string | undefined;
}

/** Made by `x509Encryption` from `xmlbind/node`. Its members are not for direct use. */
export interface Encryption {
  /** Gives the encrypted envelope, for a message that has its Security header. */
  readonly encrypt: ((message: HttpMessage, exchange: Exchange) => string) | undefined;
  readonly decrypts: boolean;
  readonly usesRsa15: boolean;
  /** Decrypts and then verifies, in one step, so that a sender cannot tell which of the two failed. */
  open(message: HttpMessage, exchange: Exchange, verify: Signatures['verify']): Promise<Opened>;
}

export interface Opened {
  /** The decrypted envelope, if it was encrypted. */
  readonly envelope?: string;
  readonly verified: Verified | undefined;
}

/** What `security` adds to the messages that go out, and demands of those that arrive. */
export interface SecurityOptions {
  /** What a stub sends, or a function that gives it for each call. */
  readonly token?: UsernameToken | (() => UsernameToken | Promise<UsernameToken>) | undefined;
  /** Makes a service require a UsernameToken. */
  readonly users?: Users | undefined;
  /** Signs what is sent, verifies what arrives, or both: `x509({ … })` from `xmlbind/node`. */
  readonly signatures?: Signatures | undefined;
  /**
   * Encrypts the body that is sent, decrypts the one that arrives, or both: `x509Encryption({ … })` from
   * `xmlbind/node`.
   */
  readonly encryption?: Encryption | undefined;
  /**
   * Whether to send a Timestamp, and to require one in a request and in a verified reply. It is on by default with
   * `signatures`. By default one is also sent if the contract's policy asks for it, or the request had one. A Timestamp
   * that arrives is always checked.
   */
  readonly timestamp?: boolean | undefined;
  /**
   * Milliseconds after its creation at which a message is stale, be it sent or received.
   * @defaultValue 300,000
   */
  readonly maxAge?: number | undefined;
  /**
   * Milliseconds by which the sender's clock may be ahead.
   * @defaultValue 60,000
   */
  readonly clockSkew?: number | undefined;
  /**
   * Whether the Security header is marked `mustUnderstand`.
   * @defaultValue true in a request, and false in a reply
   */
  readonly mustUnderstand?: boolean | undefined;
  /** Where a service remembers nonces and signatures. By default in memory, which serves only one process. */
  readonly nonces?: NonceStore | undefined;
  /**
   * The most that the default store holds. When it is full, requests fail until some have expired.
   * @defaultValue 500,000
   */
  readonly maxNonces?: number | undefined;
}
