import { readFile } from 'node:fs/promises';
import type { SourceText } from '../../contract/source.js';
import { type FileChange, spliced } from './changes.js';
import { decoratorInsertions } from './decorator-options.js';
import type { Drafts, OptionEdit, OptionSite } from './model.js';
import { tagInsertions } from './tag-options.js';

/** The edits of one decorator, class or element, with one for each option. */
export interface SiteEdits {
  readonly site: Exclude<OptionSite, { kind: 'config' }>;
  readonly edits: readonly OptionEdit[];
}

/**
 * What the edits make of sources and binding files. It writes nothing, and leaves the config file to `configChanges`.
 * @param drafts The contents that the edits' places refer to, where those are not yet on disk.
 */
export function optionChanges(edits: readonly OptionEdit[], drafts: Drafts = new Map()): Promise<FileChange[]> {
  const files = new Map<string, { source: SourceText; sites: SiteEdits[] }>();
  for (const group of bySite(edits)) {
    const { source } = group.site.place;
    files.set(source.path, { source, sites: [...(files.get(source.path)?.sites ?? []), group] });
  }
  return Promise.all(
    [...files.values()].map(async ({ source, sites }) => {
      const insertionsFor = sites[0]?.site.kind === 'tag' ? tagInsertions : decoratorInsertions;
      const before = drafts.get(source.path) ?? (await readFile(source.path));
      return spliced(source, before, insertionsFor(source, sites));
    }),
  );
}

function bySite(edits: readonly OptionEdit[]): SiteEdits[] {
  const groups = new Map<string, { site: SiteEdits['site']; options: Map<string, OptionEdit> }>();
  for (const edit of edits) {
    const { site, option, value } = edit;
    if (site.kind === 'config') continue;
    const key = [site.place.source.path, site.place.line, site.place.column].join();
    const group = groups.get(key) ?? { site, options: new Map<string, OptionEdit>() };
    groups.set(key, group);
    const earlier = group.options.get(option)?.value;
    const isList = Array.isArray(earlier) && Array.isArray(value);
    group.options.set(option, isList ? { ...edit, value: [...new Set([...earlier, ...value])] } : edit);
  }
  return [...groups.values()].map(({ site, options }) => ({ site, edits: [...options.values()] }));
}
