import { ALL, type Filter } from '../query/filter.js';
import { isRecord } from '../query/isRecord.js';
import { parseCondition } from '../query/parseCondition.js';
import { describe, type EntityInfo } from './EntityInfo.js';
import { Model } from './Model.js';
import { NAME, NAME_RULE } from './naming.js';

/** One checked entry of a model's `static actions`. */
export interface ActionInfo {
  entity: EntityInfo;
  name: string;
  label: string;
  when: Filter;
  input: EntityInfo | undefined;
}

const OPTIONS = ['label', 'when', 'input'];
/** Mutations and the Permissions page have these names already. */
const TAKEN = ['read', 'create', 'update', 'delete'];

function parseInput(entity: EntityInfo, place: string, modelClass: unknown): EntityInfo {
  if (typeof modelClass !== 'function' || !(modelClass.prototype instanceof Model))
    throw entity.mistake(place, 'must be a class that extends Model');
  const input = describe(modelClass);
  if (input.isEntity) throw entity.mistake(place, 'must be a model without @entity');
  const unfit = (name: string, what: string) =>
    input.mistake(name, `${what}, which the input of an action cannot be`);
  for (const { name, kind } of input.relations)
    if (kind !== 'belongsTo') throw unfit(name, 'is a list of rows');
  for (const { name, validators, storedAs } of input.fields) {
    if (validators.some((validator) => validator.name === 'Unique')) throw unfit(name, 'is Unique');
    if (storedAs === 'bytes') throw unfit(name, 'is of the type "bytes"');
  }
  if (input.storedFields.every(({ isSystem }) => isSystem)) throw entity.mistake(place, 'has no fields');
  return input;
}

function parseWhen(entity: EntityInfo, place: string, when: unknown): Filter {
  try {
    return parseCondition(entity, when);
  } catch (error) {
    throw entity.mistake(place, `is wrong: ${(error as Error).message.replace(/\.$/, '')}`);
  }
}

function parseAction(entity: EntityInfo, name: string, options: unknown): ActionInfo {
  const place = `actions.${name}`;
  if (!NAME.test(name)) throw entity.mistake(place, `needs a name that is ${NAME_RULE}`);
  if (TAKEN.includes(name)) throw entity.mistake(place, `needs another name than ${TAKEN.join(', ')}`);
  if (!isRecord(options)) throw entity.mistake(place, "must be an object, as in { label: 'Ship' }");
  const stray = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (stray)
    throw entity.mistake(place, `has the unknown key "${stray}". Its keys are ${OPTIONS.join(', ')}`);
  const { label, when } = options;
  if (typeof label !== 'string' || label.trim() === '') throw entity.mistake(place, 'needs a `label`');
  if (typeof when === 'function')
    throw entity.mistake(`${place}.when`, 'must be a condition. A function of the user belongs in an ACL');
  return {
    entity,
    name,
    label,
    when: when === undefined ? ALL : parseWhen(entity, `${place}.when`, when),
    // A class that is declared further down, or in a file that imports this one, may be undefined here.
    input: 'input' in options ? parseInput(entity, `${place}.input`, options.input) : undefined,
  };
}

/** Whatever a model has under the name `actions`. */
export const declaredActionsOf = ({ modelClass }: EntityInfo): unknown =>
  (modelClass as { actions?: unknown }).actions;

const parsed = new WeakMap<EntityInfo, ReadonlyMap<string, ActionInfo>>();

/**
 * A model's `static actions` by name. It throws on a mistake in them, so it is only for models whose ACLs or hooks
 * name an action: others may use that member for a purpose of their own.
 */
export function parseActions(entity: EntityInfo): ReadonlyMap<string, ActionInfo> {
  let actions = parsed.get(entity);
  if (!actions) {
    const declared = declaredActionsOf(entity) ?? {};
    if (!isRecord(declared))
      throw entity.mistake('actions', "must be an object, as in { ship: { label: 'Ship' } }");
    actions = new Map(
      Object.entries(declared).map(([name, each]) => [name, parseAction(entity, name, each)]),
    );
    parsed.set(entity, actions);
  }
  return actions;
}
