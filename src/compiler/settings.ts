import type { ReadLimits } from '../codec/read/options.js';
import type { DownloadTransport } from '../contract/contract.js';
import type { Corrections } from '../contract/corrections/model.js';
import type { ContractLimits } from '../contract/limits.js';
import type { PrefixOptions } from '../plan/prefixes.js';

/** What `generate` makes of the contract's types. Only `jibx` uses your own classes. */
export type Databinding = 'jibx' | 'adb' | 'xmlbeans' | 'jaxbri' | 'none';

/** What to compile and how. `xmlbind.config.json` has the same keys, and each has a flag of that name. */
export interface Settings {
  /** The folder that relative paths start from. By default, the working directory. */
  readonly cwd?: string | undefined;
  /** The WSDL: a file, a folder, a glob, a zip archive or an http(s) URL. */
  readonly wsdl?: string | undefined;
  /** The XSD files. Each entry is a file, a folder, a glob, a zip archive or an http(s) URL. */
  readonly schema?: readonly string[] | undefined;
  /** Paths of OASIS XML catalogs. */
  readonly catalog?: readonly string[] | undefined;
  /** Globs of your TypeScript sources. */
  readonly classes?: readonly string[] | undefined;
  /** Paths of binding files. */
  readonly binding?: readonly string[] | undefined;
  /** Globs of the sources that call `registerConverter`, where those are not among `classes`. */
  readonly converters?: readonly string[] | undefined;
  /** Uses the decorators whose `binding` option is this name, in addition to those without a `binding`. */
  readonly bindingName?: string | undefined;
  /** Ignores the decorators without a `binding` option. Use it when those were written for another contract. */
  readonly bindingOnly?: boolean | undefined;
  /** The path of the tsconfig.json. By default, the nearest one that includes the classes. */
  readonly tsconfig?: string | undefined;
  /** Generates only these operations and the types that they use. */
  readonly operation?: readonly string[] | undefined;
  /**
   * Generates only what your classes and the chosen operations use. Elements that no field binds are then not
   * validated.
   */
  readonly prune?: boolean | undefined;
  /** Keeps only the service of this name. */
  readonly service?: string | undefined;
  /** Keeps only the ports of this name. */
  readonly port?: string | undefined;
  /** The folder of the generated module. */
  readonly out?: string | undefined;
  /**
   * The style of the generated code. By default `jibx` where there are classes or binding files, and `adb` otherwise.
   */
  readonly databinding?: Databinding | undefined;
  /**
   * The type of `xs:dateTime` in generated classes. By default, `string`. Both `date` and `instant` give a `Date`, but
   * only `date` warns that the time zone is lost.
   */
  readonly dates?: 'string' | 'date' | 'instant' | undefined;
  /** The type of `xs:long`, `xs:integer` and the like in generated classes. By default, `bigint`. */
  readonly integers?: 'bigint' | 'string' | undefined;
  /**
   * The type of `xs:base64Binary` in generated classes. By default, `bytes`: a `Uint8Array`. A `blob` can be streamed.
   */
  readonly binary?: 'bytes' | 'blob' | undefined;
  /** What an `xs:any` holds in generated classes. By default, `nodes`. With `objects`, an element with a class gets that. */
  readonly wildcards?: 'nodes' | 'objects' | undefined;
  /** Makes the children of a request's wrapper element the method's parameters. */
  readonly unwrap?: boolean | undefined;
  /** Adds a package.json of this name and a tsconfig.json, so that the output builds by itself. */
  readonly package?: string | undefined;
  /** Which side your classes are on, and so which of them are sent and which are received. By default, `client`. */
  readonly role?: 'client' | 'service' | 'both' | undefined;
  /** Diagnostic codes, such as `too-few`, that every field accepts as if it listed them in its own `accept`. */
  readonly accept?: readonly string[] | undefined;
  /** Namespaces by the prefix to write them with, in documents and in SOAP messages. `''` is the default namespace. */
  readonly prefixes?: PrefixOptions | undefined;
  /** The fields, as `Class.field`, whose text is written as a CDATA section. */
  readonly cdata?: readonly string[] | undefined;
  /** Changes to apply to the contract as it is loaded, keyed by the path of what they change. */
  readonly corrections?: Corrections | undefined;
  /** The folder where a downloaded contract is saved. By default, `contracts`. */
  readonly downloads?: string | undefined;
  /** Uses only contracts that are already saved, and never downloads. */
  readonly offline?: boolean | undefined;
  /** Limits on loading the contract, the binding files and the documents of `roundtrip`. */
  readonly limits?: (Partial<ContractLimits> & ReadLimits) | undefined;
  /**
   * The authentication scheme for downloads. The credentials come from the environment variables `XMLBIND_USERNAME`
   * and `XMLBIND_PASSWORD`, or `XMLBIND_TOKEN`.
   */
  readonly auth?: 'basic' | 'bearer' | 'digest' | 'ntlm' | undefined;
  /** Origins that get the credentials and the certificate, besides those of `wsdl` and `schema`. */
  readonly authOrigin?: readonly string[] | undefined;
  /** The path of a PEM file with more certificate authorities for downloads. */
  readonly ca?: string | undefined;
  /** The path of the client's certificate, as PEM, `.p12` or `.pfx`. Its passphrase is `XMLBIND_PASSPHRASE`. */
  readonly cert?: string | undefined;
  /** The path of the certificate's private key, if `cert` does not include it. */
  readonly key?: string | undefined;
  /** The URL of a proxy for downloads, without credentials. By default, the environment names it. */
  readonly proxy?: string | undefined;
  /** The contract's name under `contracts` in the config file. `loadSettings` takes it to choose one. */
  readonly contract?: string | undefined;
  /**
   * The project's other contracts. A class that names an element or a type of one of them is not checked against this
   * one.
   */
  readonly otherContracts?: readonly Settings[] | undefined;
  /**
   * A function that performs all downloads. It replaces the six settings from `auth` to `proxy`, and has no flag or
   * config key.
   */
  readonly transport?: DownloadTransport | undefined;
}
