import type { ValueConstraintPlan } from '../../plan/plan.js';
import type { ValuePlan } from '../../plan/simple.js';
import type { FeatureSource } from '../features.js';
import type { FastValue } from '../read/fast/values.js';
import { valueCodec } from '../values/codec.js';
import type { Datatype } from '../values/datatype.js';
import type { ValueCodec } from '../values/value-codec.js';

/** A simple type as one field holds it. */
export class SimpleContent {
  readonly kind = 'simple';
  readonly datatype: Datatype;
  readonly plan: ValuePlan;
  /** Set where the values must be unique in the document, or must name one that is. */
  readonly identity: 'ID' | 'IDREF' | undefined;
  /** The type is base64Binary, and the field a Uint8Array or a Blob. */
  readonly holdsBytes: boolean;
  /** The fast path's reader for this type, once it has met such a value. */
  fastValue: FastValue | null | undefined;
  readonly features: FeatureSource;
  #codec: ValueCodec | undefined;

  constructor(datatype: Datatype, plan: ValuePlan, features: FeatureSource) {
    this.datatype = datatype;
    this.plan = plan;
    this.features = features;
    this.holdsBytes = datatype.primitive === 'base64Binary' && !plan.converter && !plan.lexical && plan.as !== 'string';
    const { builtIn } = datatype.item ?? datatype;
    this.identity = builtIn === 'ID' || builtIn === 'IDREF' ? builtIn : undefined;
  }

  /** Made on first use, since a type that `xsi:type` names in vain needs none. */
  get codec(): ValueCodec {
    this.#codec ??= valueCodec(this.datatype, this.plan, this.features);
    return this.#codec;
  }
}

export interface ValueConstraint {
  readonly text: string;
  readonly fixed: boolean;
}

export function constraintOf(plan: ValueConstraintPlan): ValueConstraint | undefined {
  const text = plan.fixed ?? plan.default;
  return text === undefined ? undefined : { text, fixed: plan.fixed !== undefined };
}
