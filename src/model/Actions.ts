import type { Condition } from '../query/condition.js';
import type { EntityInfo } from './EntityInfo.js';
import type { AnyModel, ModelClass } from './Model.js';

/** One thing that users can do to a row beside editing it. Its code is a hook on the server. */
export interface ActionOptions<T = AnyModel> {
  /** The text of its button, and its name in the history. */
  label: string;
  /** The rows that it can be run on. Default: all. */
  when?: Condition<T>;
  /** A model without `@entity`, whose fields the user is asked for. */
  input?: ModelClass;
}

/**
 * A model's actions by name. With `satisfies`, a handler's `input` keeps its type.
 *
 * @example
 * static actions = {
 *   ship: { label: 'Ship', when: { status: 'CONFIRMED' }, input: Shipment },
 * } satisfies Actions<Order>;
 */
export type Actions<T = AnyModel> = Readonly<Record<string, ActionOptions<T>>>;

/** The declaration of an action that the server has named. */
export const findAction = ({ modelClass }: EntityInfo, name: string): ActionOptions | undefined =>
  (modelClass as { actions?: Actions }).actions?.[name];
