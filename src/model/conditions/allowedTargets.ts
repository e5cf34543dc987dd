import type { Filter } from '../../query/filter.js';
import { isEmpty } from '../../query/isEmpty.js';
import { parseCondition } from '../../query/parseCondition.js';
import type { Values } from '../Backend.js';
import type { EntityInfo } from '../EntityInfo.js';
import type { AnyModel } from '../Model.js';
import type { BelongsTo } from '../relations.js';
import { standInOf } from '../standInOf.js';
import type { Lookup } from './Lookup.js';

/** What a reference's `where` says for a row. Undefined where the function reads something unknown. */
export function allowedTargets(lookup: Lookup, reference: BelongsTo, row: Values): Filter | undefined {
  let hasReadEmpty = false;
  const modelOf = (entity: EntityInfo, values: Values): AnyModel =>
    standInOf(entity, (name) => {
      const value = values[name];
      const relation = entity.findRelation(name);
      hasReadEmpty ||= isEmpty(value);
      if (!relation || isEmpty(value)) return value ?? undefined;
      const toModel = (related: unknown) => modelOf(relation.target, related as Values);
      const models = [value].flat().map(toModel);
      return relation.isList ? models : models[0];
    });
  const condition = lookup.unlessGap(() => {
    try {
      return reference.options.where?.(modelOf(reference.entity, row)) ?? false;
    } catch (error) {
      // `line.order.customerId` trips over a line without an order, which is to match nothing.
      if (hasReadEmpty) return false;
      throw error;
    }
  });
  return condition === undefined ? undefined : parseCondition(reference.target, condition);
}

/**
 * Whether a row's target meets its reference's `where`. Undefined where that depends on something unknown. `isConcerned`
 * is asked once the function has run, and where it says no, any target will do.
 */
export function isAllowedTarget(
  lookup: Lookup,
  reference: BelongsTo,
  row: Values,
  isConcerned: () => boolean,
): boolean | undefined {
  const filter = allowedTargets(lookup, reference, row);
  if (!isConcerned()) return true;
  const target = row[reference.name] as Values | undefined;
  return filter && target && lookup.test(reference.target, target, filter);
}
