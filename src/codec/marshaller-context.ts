import { ANY_SHAPE } from '../xml/limits.js';
import type { QName } from '../xml/names.js';
import { parseNode } from '../xml/node.js';
import { bindingOf } from './binding.js';
import type { Features } from './features.js';
import type { MarshallerContext } from './marshaller.js';
import type { Model } from './model/model.js';
import { openCustom } from './read/custom.js';
import type { ReadOptions } from './read/options.js';
import { rootsOf } from './roots.js';
import { writeDocument } from './write/document.js';
import { writeCustom } from './write/nodes.js';
import type { PrefixMap } from './write/prefix-map.js';
import type { WriteWarningOptions } from './write/writer.js';

/** @param prefixMap The prefixes of the message that is being written, so that nested objects use the same. */
export function marshallerContext(
  model: Model,
  name: QName,
  options: ReadOptions & WriteWarningOptions,
  prefixMap?: PrefixMap,
): MarshallerContext {
  const binding = bindingOf(model);
  const { onWarning, strictWriting } = options;
  return {
    name,
    marshal: (given) => {
      const { particle, value, ...root } = rootsOf(model).forWriting(given, undefined);
      const xml = writeDocument(model, particle, value, { ...root, onWarning, strictWriting, prefixMap });
      return parseNode(xml, ANY_SHAPE);
    },
    unmarshal: (element, type) => binding.unmarshal(element, type, options),
  };
}

// This is not in features.ts, because it needs binding.ts, which needs that file.
/** For generated code: among the `features` of a plan that names a marshaller. */
export const customMarshallers: object = { marshallerContext, openCustom, writeCustom } satisfies Partial<Features>;
