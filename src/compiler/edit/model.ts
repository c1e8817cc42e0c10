import type { Place } from '../../contract/source.js';

/** Where the options of a class or a field are written. */
export type OptionSite =
  /** `place` is that of the decorator's name, and `argument` is the index that its options have or would have. */
  | { readonly kind: 'decorator'; readonly place: Place; readonly argument: number }
  /** A class that has yet to get a decorator, by its name. `binding` is what that must name in order to count. */
  | { readonly kind: 'class'; readonly place: Place; readonly binding?: string | undefined }
  /** An element of a binding file, by its name. The option is an `xb:` attribute there. */
  | { readonly kind: 'tag'; readonly place: Place }
  | { readonly kind: 'config' };

/** Sets one option, and leaves all else as it is. */
export interface OptionEdit {
  readonly site: OptionSite;
  readonly option: string;
  /** A list or a map is added to the items that the option has. Any other value takes the place of the old one. */
  readonly value: boolean | string | readonly string[] | Map<string, string>;
  /** The items that a list has already. They are repeated where a shared constant supplies them. */
  readonly present?: readonly string[] | undefined;
}

/** The contents that files will have, by absolute path, which the compiler reads in place of those on disk. */
export type Drafts = ReadonlyMap<string, Buffer>;
