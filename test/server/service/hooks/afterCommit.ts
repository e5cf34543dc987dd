import type { Change } from '../../../../src/model/Acl.js';
import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import type { Core } from '../../Core.js';
import { SYSTEM, type Caller } from '../Caller.js';
import { Scope } from '../Scope.js';
import type { Mutation } from '../write/Mutation.js';
import { reread } from '../write/storedRows.js';
import { runHook } from './callHook.js';
import { hookModel } from './hookModels.js';

/** What one mutation did to one row. */
interface Note {
  id: Id;
  /** Its place among all writes. A hook's mutation ends before the one that called the hook. */
  order: number;
  before: Values | undefined;
  /** The row as it was when the mutation ended. */
  after: Values | undefined;
  model: AnyModel | undefined;
  changedFields: string[];
  caller: Caller;
  trail: readonly string[];
}

/** The notes that each commit has made true, until its hooks are called. */
const committed = new WeakMap<object, Map<EntityInfo, Note[]>>();

/** All that a transaction did to a row, from its notes in the order in which their mutations ended. */
function netChange(entity: EntityInfo, notes: readonly Note[]): Change<AnyModel> | undefined {
  const { before, model } = notes.reduce((first, note) => (note.order < first.order ? note : first));
  const after = notes.at(-1)?.after;
  if (!after) return before && { before: hookModel(entity, before), changedFields: [] };
  const named = new Set(notes.toSorted((a, b) => a.order - b.order).flatMap((note) => note.changedFields));
  if (!before) return { after: hookModel(entity, after, model), changedFields: [...named] };
  const changedFields = [...named].filter(
    (name) => !(name in before && entity.field(name).isSame(before[name], after[name])),
  );
  if (changedFields.length === 0) return undefined;
  return { before: hookModel(entity, before), after: hookModel(entity, after), changedFields };
}

function changesOf(entity: EntityInfo, notes: readonly Note[]): Change<AnyModel>[] {
  const byRow = new Map(notes.toSorted((a, b) => a.order - b.order).map(({ id }): [Id, Note[]] => [id, []]));
  for (const note of notes) byRow.get(note.id)?.push(note);
  return [...byRow.values()].flatMap((own) => netChange(entity, own) ?? []);
}

/** The app's own transaction may write for several users, and then none of them is its author. */
function authorOf(notes: readonly Note[]): Caller {
  const authors = new Map(notes.flatMap(({ caller }) => (caller.user ? [[caller.user.id, caller]] : [])));
  const [only = SYSTEM] = authors.size === 1 ? authors.values() : [];
  return only;
}

async function deliver(core: Core, entity: EntityInfo, notes: readonly Note[]): Promise<void> {
  const scope = new Scope(core, authorOf(notes));
  const { trail } = notes.reduce((most, note) => (note.trail.length > most.trail.length ? note : most));
  for (const hooks of core.hooksOf(entity).filter((each) => each.afterCommit !== undefined)) {
    try {
      const changes = changesOf(entity, notes);
      if (changes.length === 0) return;
      await runHook(scope, [...trail, `${entity.name}.afterCommit`], (context) =>
        hooks.afterCommit?.(changes, context),
      );
    } catch (error) {
      core.onError(error);
    }
  }
}

/** Made apart from the mutation, so that a long transaction holds on to nothing but the notes. */
function collector(core: Core, entity: EntityInfo, notes: readonly Note[]): (commit: object) => void {
  return (commit) => {
    const byEntity = committed.get(commit) ?? new Map<EntityInfo, Note[]>();
    committed.set(commit, byEntity);
    const all = byEntity.get(entity) ?? [];
    // A commit calls all its callbacks at once, so they have all been here by the time of delivery.
    if (!byEntity.has(entity))
      core.inBackground(() => Promise.resolve().then(() => deliver(core, entity, all)));
    byEntity.set(entity, all);
    for (const note of notes) all.push(note);
  };
}

/** Has the `afterCommit` hooks hear of a finished mutation's rows, provided that it is committed. */
export async function scheduleAfterCommit(mutation: Mutation): Promise<void> {
  const { scope, transaction, hookWrites } = mutation;
  const { core, caller } = scope;
  if (!core.hasHooks) return;
  const trail = scope.hook?.trail ?? [];
  for (const entity of new Set(mutation.changes.map((change) => change.entity))) {
    if (!core.hooksOf(entity).some((hooks) => hooks.afterCommit !== undefined)) continue;
    const changes = mutation.changes.filter((change) => change.entity === entity);
    const isOutdated = entity.formulaFields.length > 0 || hookWrites.count > 0;
    const ids = changes.flatMap(({ id, after }) => (after ? id : []));
    const current = isOutdated ? await reread(scope, entity, ids) : undefined;
    const notes = changes.map(
      ({ id, order = 0, before, after, model, changedFields, editedRelations }): Note => {
        const now = after && current?.get(id);
        return {
          id,
          order,
          before,
          after: current ? now && { ...now.row, ...now.formulas } : after,
          model,
          changedFields: [...changedFields, ...(editedRelations ?? [])],
          caller,
          trail,
        };
      },
    );
    transaction.afterCommit(collector(core, entity, notes));
  }
}
