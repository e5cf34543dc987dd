import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { EntityError, quote } from '../../../../src/query/EntityError.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { navigationsOf } from '../../../../src/query/nestedErrors.js';
import { notFound, overLimit } from '../../errors.js';
import { Draft, type Item } from './Draft.js';
import type { Mutation } from './Mutation.js';
import { planChildren } from './planChildren.js';
import { refuseAny } from './refusals.js';
import { saveChildren } from './saveChildren.js';
import { saveDrafts } from './saveDrafts.js';
import { saveNested, type Save, type SaveMode } from './saveNested.js';
import { lockReadable } from './storedRows.js';
import { compareWithStored } from './updateRows.js';

function checkIds(drafts: readonly Draft[]): void {
  const seen = new Set<unknown>();
  refuseAny(
    drafts.map(({ entity, id, index }) => {
      if (id === undefined)
        return new EntityError('BAD_QUERY', `A row of ${entity.name} to update needs its id.`, { index });
      if (id !== null && seen.has(id))
        return new EntityError('BAD_QUERY', `${entity.name} ${quote(id)} is given twice.`, { index });
      seen.add(id);
      return undefined;
    }),
  );
}

async function saveTargets(save: Save, drafts: readonly Draft[]): Promise<void> {
  for (const relation of new Set(drafts.flatMap(({ targets }) => [...targets.keys()]))) {
    const nesting = drafts.filter(({ targets }) => targets.has(relation));
    const items = nesting.map((draft) => draft.nested(relation.name, draft.targets.get(relation) ?? {}));
    const ids = await saveNested(save, relation.target, items);
    nesting.forEach((draft, at) => (draft.given[relation.field.name] = ids[at]));
  }
}

/** Writes rows with all that they nest, each under its own entity's rules, and gives their ids in order. */
export async function saveRows(
  mutation: Mutation,
  entity: EntityInfo,
  items: readonly Item[],
  mode: SaveMode,
  merged: ReadonlySet<string> = new Set(),
): Promise<Id[]> {
  const { scope } = mutation;
  mutation.admit(items.length);
  const depth = scope.limit('queryDepth');
  if (items.some(({ path }) => navigationsOf(path).length >= depth))
    throw overLimit(`Rows may nest at most ${depth} levels deep.`);
  const drafts = items.map((item) => new Draft(entity, item, mode === 'create' && scope.caller.isSystem));
  if (mode === 'update') checkIds(drafts);
  const save: Save = (...nested) => saveRows(mutation, ...nested);
  await saveTargets(save, drafts);

  const ids = mode === 'create' ? [] : drafts.map(({ id }) => id).filter((id) => !isEmpty(id));
  const stored = await lockReadable(scope, entity, ids);
  for (const draft of drafts) {
    const row = stored.get(draft.id as Id);
    if (row) compareWithStored(draft, row);
  }
  const fresh = drafts.filter((draft) => !draft.stored);
  if (mode === 'update') refuseAny(fresh.map(({ index }) => notFound(index)));

  await saveDrafts(mutation, entity, drafts, {
    families: await planChildren(mutation, drafts, merged),
    saveChildren: (family) => saveChildren(mutation, family, save),
    areNested: mode === 'nested',
  });
  return drafts.map(({ id }) => id as Id);
}
