import { describe, type EntityInfo } from '../../src/model/EntityInfo.js';
import type { Registry } from '../../src/model/Registry.js';
import { isRecord } from '../../src/query/isRecord.js';
import type { AnyHooks, ModelHooks } from './hooks.js';

const KEYS = Object.keys({
  beforeSave: 0,
  afterSave: 0,
  beforeDelete: 0,
  afterCommit: 0,
  actions: 0,
} satisfies Record<keyof AnyHooks, 0>);

const isModelHooks = (item: unknown): item is ModelHooks =>
  isRecord(item) && typeof item.model === 'function' && typeof item.hooks === 'object' && item.hooks !== null;

function checkHooks({ model, hooks }: ModelHooks): void {
  const mistake = (text: string) => new TypeError(`hooks(${model.name}): ${text}.`);
  for (const [key, value] of Object.entries(hooks) as [string, unknown][]) {
    if (!KEYS.includes(key)) throw mistake(`"${key}" is not one of ${KEYS.join(', ')}`);
    if (value === undefined) continue;
    if (key !== 'actions') {
      if (typeof value !== 'function') throw mistake(`${key} must be a function`);
    } else if (!isRecord(value) || Object.values(value).some((run) => typeof run !== 'function'))
      throw mistake('actions must be an object with a function for each action');
  }
}

/** The option `hooks` by entity, in the order given. Throws on a mistake in it. */
export function hooksByEntity({ entities }: Registry, given: unknown = []): Map<EntityInfo, AnyHooks[]> {
  const form = 'what hooks(Model, { … }) returns';
  if (!Array.isArray(given)) throw new TypeError(`The option \`hooks\` must be a list of ${form}.`);
  const found = new Map<EntityInfo, AnyHooks[]>();
  for (const [index, item] of (given as unknown[]).entries()) {
    if (!isModelHooks(item)) throw new TypeError(`hooks[${index}] must be ${form}.`);
    const entity = describe(item.model);
    if (!entities.includes(entity))
      throw new TypeError(`hooks[${index}] is for ${item.model.name}, which is not in \`models\`.`);
    if (given.indexOf(item) < index)
      throw new TypeError(`hooks[${index}] is in the list twice, so ${item.model.name} would run it twice.`);
    checkHooks(item);
    found.set(entity, [...(found.get(entity) ?? []), item.hooks]);
  }
  return found;
}
