import type { Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { EntityError } from '../../../../src/query/EntityError.js';
import { SYSTEM } from '../Caller.js';
import { findEditedRelations } from '../hooks/findEditedRelations.js';
import { afterSave, beforeSave, catchUp, changedNamesOf, hasSaveHooks } from '../hooks/saveHooks.js';
import { turnsOf } from '../hooks/turnsOf.js';
import { createRows, prepareCreates } from './createRows.js';
import type { Draft } from './Draft.js';
import type { Mutation } from './Mutation.js';
import type { Family } from './planChildren.js';
import { refuseAny, Refusals } from './refusals.js';
import { prepareUpdates, updateRows } from './updateRows.js';
import { validateAfterChildren } from './validateAfterChildren.js';

interface Nesting {
  families: readonly Family[];
  saveChildren: (family: Family) => Promise<void>;
  /** Whether the rows are themselves nested, so that a request may mention one without meaning to update it. */
  areNested: boolean;
}

const NOTHING_NESTED: Nesting = { families: [], saveChildren: () => Promise.resolve(), areNested: false };

const isChanged = (draft: Draft) =>
  !draft.stored || changedNamesOf(draft).length > 0 || draft.error !== undefined;

/** Each parent's own families. A child that moves to another parent of the request must not be deleted before that one's turn. */
function familiesByParent(families: readonly Family[]): Map<Draft, Family[]> {
  const byParent = new Map<Draft, Family[]>();
  for (const { relation, parents } of families) {
    const given = relation.kind === 'hasMany' ? parents.flatMap((parent) => parent.given) : [];
    const staying = new Set(given.map(({ id }) => id));
    for (const parent of parents) {
      const own = { ...parent, leaving: parent.leaving.filter((id) => !staying.has(id)) };
      byParent.set(parent.draft, [...(byParent.get(parent.draft) ?? []), { relation, parents: [own] }]);
    }
  }
  return byParent;
}

/** Takes one row at a time through all steps, so that its hooks see all that the rows before it have led to. */
async function saveInTurn(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
  { families, saveChildren }: Nesting,
): Promise<void> {
  const byParent = familiesByParent(families);
  const lockedAt = mutation.mark;

  async function save(turn: readonly Draft[]): Promise<void> {
    const validateRest = await validateAfterChildren(mutation, entity, turn);
    const changed = turn.filter(isChanged);
    for (const draft of changed) {
      if (mutation.mark !== lockedAt || entity.formulaFields.length > 0) await catchUp(mutation, draft);
      await beforeSave(mutation, draft);
    }
    // In a shared turn, a later row's hook may have written to an earlier row.
    for (const draft of changed.slice(0, -1))
      if (mutation.hookWrites.has(entity, draft.id as Id)) await catchUp(mutation, draft);
    await (turn[0]?.stored ? updateRows : createRows)(mutation, entity, changed);
    const writtenAt = mutation.mark;
    for (const family of turn.flatMap((draft) => byParent.get(draft) ?? [])) await saveChildren(family);
    await validateRest();
    for (const draft of changed.filter(isChanged)) await afterSave(mutation, draft, writtenAt);
  }

  const invalid: EntityError[] = [];
  for (const turn of turnsOf(mutation.scope.core.tableOf(entity), drafts)) {
    // The problems of all the rows that one row nests are told at once, so that a form can show them at their cells.
    if (invalid[0] && invalid[0].index !== turn[0]?.index) break;
    try {
      await save(turn);
    } catch (error) {
      if (error instanceof Refusals && error.code === 'VALIDATION') invalid.push(...error.all);
      else if (invalid.length === 0) throw error;
      // After a refusal, another error may be no more than its consequence.
      else break;
    }
  }
  refuseAny(invalid);
}

/** Authorises, validates and writes drafts, with their hooks and then their children. Stored ones have been compared. */
export async function saveDrafts(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
  nesting = NOTHING_NESTED,
): Promise<void> {
  if (drafts.length === 0) return;
  const { core } = mutation.scope;
  const { families, saveChildren, areNested } = nesting;
  const fresh = drafts.filter(({ stored }) => !stored);
  // To mention a row in passing, and change nothing, takes no right to update it.
  const isMeant = (draft: Draft) => !areNested || isChanged(draft);
  const meant = new Set(drafts.filter((draft) => draft.stored && isMeant(draft)));
  const hasHooks = mutation.expectHooks(entity);
  prepareCreates(mutation, entity, fresh);
  prepareUpdates(mutation, entity, [...meant]);

  if (hasHooks) await findEditedRelations(mutation, families);
  // Only their children are edited, so whatever changes in these rows themselves is the doing of their hooks.
  const passed = drafts.filter((draft) => draft.editedRelations.length > 0 && !meant.has(draft));
  for (const draft of passed) draft.grants = [...SYSTEM.access.to(entity).grants];

  if (hasSaveHooks(core, entity)) {
    await updateRows(
      mutation,
      entity,
      [...meant].filter((draft) => !isChanged(draft)),
    );
    return saveInTurn(mutation, entity, drafts, nesting);
  }
  const validateRest = await validateAfterChildren(mutation, entity, drafts);
  await createRows(mutation, entity, fresh);
  await updateRows(mutation, entity, [...meant, ...passed]);
  for (const family of families) await saveChildren(family);
  await validateRest();
}
