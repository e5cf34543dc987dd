import { giveState } from './construct.js';
import type { EntityInfo } from './EntityInfo.js';
import type { AnyModel } from './Model.js';

/**
 * A model to run the app's methods on, whose fields and relations are what `valueOf` says. Its constructor has not
 * run, so no default is drawn. It therefore lacks the class's other properties, and `onMissing` hears of a read of one.
 */
export function standInOf(
  entity: EntityInfo,
  valueOf: (name: string) => unknown,
  onMissing?: (key: string | symbol) => void,
): AnyModel {
  const model = Object.create(entity.modelClass.prototype as object) as AnyModel;
  giveState(model, entity).get = valueOf;
  return new Proxy(model, {
    get(target, key, receiver): unknown {
      if (!(key in target)) onMissing?.(key);
      return Reflect.get(target, key, receiver);
    },
  });
}
