import type { ReadLimits } from '../codec/read/reader.js';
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
  /** A file, a folder, a glob, a zip archive or an http(s) URL. */
  readonly wsdl?: string | undefined;
  /** The same for XSD files. */
  readonly schema?: readonly string[] | undefined;
  /** Paths of OASIS XML catalogs. */
  readonly catalog?: readonly string[] | undefined;
  /** Globs of your TypeScript sources. */
  readonly classes?: readonly string[] | undefined;
  /** Paths of binding files. */
  readonly binding?: readonly string[] | undefined;
  /** Globs of the sources that call `registerConverter`, where those are not among `classes`. */
  readonly converters?: readonly string[] | undefined;
  /** Picks the decorators that have this name as their `binding` option, beside those that have none. */
  readonly bindingName?: string | undefined;
  /** Leaves out the decorators that name no binding, as those that were written for another contract. */
  readonly bindingOnly?: boolean | undefined;
  /** By default, the nearest tsconfig.json that includes the classes. */
  readonly tsconfig?: string | undefined;
  /** Keeps only these operations, and what they reach. */
  readonly operation?: readonly string[] | undefined;
  /** Keeps only what your classes and the chosen operations reach. What no field holds is then not validated. */
  readonly prune?: boolean | undefined;
  /** Keeps only the service of this name. */
  readonly service?: string | undefined;
  /** Keeps only the ports of this name. */
  readonly port?: string | undefined;
  /** The folder of the generated module. */
  readonly out?: string | undefined;
  /** By default `jibx` where there are classes or binding files, and `adb` otherwise. */
  readonly databinding?: Databinding | undefined;
  /** What an `xs:dateTime` is in generated classes. By default, `string`. `instant` is `date` with no warning of the lost zone. */
  readonly dates?: 'string' | 'date' | 'instant' | undefined;
  /** What `xs:long`, `xs:integer` and the like are in generated classes. By default, `bigint`. */
  readonly integers?: 'bigint' | 'string' | undefined;
  /** What an `xs:base64Binary` is in generated classes. By default, `bytes`: a `Uint8Array`. A `blob` can be streamed. */
  readonly binary?: 'bytes' | 'blob' | undefined;
  /** What an `xs:any` holds in generated classes. By default, `nodes`. With `objects`, an element with a class gets that. */
  readonly wildcards?: 'nodes' | 'objects' | undefined;
  /** Makes the children of a request's wrapper element the method's parameters. */
  readonly unwrap?: boolean | undefined;
  /** Adds a package.json of this name and a tsconfig.json, so that the output builds by itself. */
  readonly package?: string | undefined;
  /** Which side your classes are on, and so which of them are sent and which are received. By default, `client`. */
  readonly role?: 'client' | 'service' | 'both' | undefined;
  /** The codes that every field of your classes accepts, such as `too-few`. */
  readonly accept?: readonly string[] | undefined;
  /** Namespaces by the prefix to write them with, in documents and in SOAP messages. `''` is the default namespace. */
  readonly prefixes?: PrefixOptions | undefined;
  /** The fields, as `Class.field`, whose text is written as a CDATA section. */
  readonly cdata?: readonly string[] | undefined;
  /** Changes that are laid over the contract, by the paths of what they change. */
  readonly corrections?: Corrections | undefined;
  /** The folder that keeps a contract from a URL. By default, `contracts`. */
  readonly downloads?: string | undefined;
  /** Refuses to download. */
  readonly offline?: boolean | undefined;
  /** For the contract, for binding files, and for the documents of `roundtrip`. */
  readonly limits?: (Partial<ContractLimits> & ReadLimits) | undefined;
  /** How downloads log in, with `XMLBIND_USERNAME` and `XMLBIND_PASSWORD`, or `XMLBIND_TOKEN`, of the environment. */
  readonly auth?: 'basic' | 'bearer' | 'digest' | 'ntlm' | undefined;
  /** Origins that get the credentials and the certificate, besides those of `wsdl` and `schema`. */
  readonly authOrigin?: readonly string[] | undefined;
  /** The path of a PEM file with more certificate authorities for downloads. */
  readonly ca?: string | undefined;
  /** The path of the client's certificate, as PEM, `.p12` or `.pfx`. Its passphrase is `XMLBIND_PASSPHRASE`. */
  readonly cert?: string | undefined;
  /** The path of its key, unless that is in the same file. */
  readonly key?: string | undefined;
  /** The URL of a proxy for downloads, without credentials. By default, the environment names it. */
  readonly proxy?: string | undefined;
  /** Its name under `contracts` in the config file. `loadSettings` takes it to choose one. */
  readonly contract?: string | undefined;
  /** The project's other contracts. A class that names an element or a type of one of these is left to that. */
  readonly otherContracts?: readonly Settings[] | undefined;
  /** Makes all downloads, in place of the six settings from `auth` to `proxy`. Only a program can give it. */
  readonly transport?: DownloadTransport | undefined;
}
