import { sql } from 'kysely';
import type { DataRow, Id } from '../../../../src/model/Backend.js';
import { isUpload } from '../../../../src/model/fieldTypes/file.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { badQuery, quote } from '../../../../src/query/EntityError.js';
import { ALL, and, oneOf } from '../../../../src/query/filter.js';
import { accessToAction, ruleOf, type ActionAccess } from '../../../../src/security/actionAccess.js';
import { notFound } from '../../errors.js';
import { whereSql } from '../../sql/filterSql.js';
import { Projection } from '../../sql/Projection.js';
import { callHook } from '../hooks/callHook.js';
import { editsOf, hookModels } from '../hooks/hookModels.js';
import { readableColumns, type Plan, type SecuredRow } from '../Plan.js';
import { readByIds } from '../readRows.js';
import type { Scope } from '../Scope.js';
import { requireWritable } from '../write/authorise.js';
import { mutate } from '../write/mutate.js';
import { checkBatch, type Mutation } from '../write/Mutation.js';
import { forbidden, refusal, refuseAny } from '../write/refusals.js';
import { lockReadable } from '../write/storedRows.js';
import { actionsOf, type ServedAction } from './actionsOf.js';
import { readInput } from './readInput.js';
import { recordAction } from './recordAction.js';

interface Target {
  id: Id;
  /** Its first position in the request. */
  index: number;
}

const mayNotRun = (scope: Scope, { label }: ServedAction, index?: number) =>
  forbidden(scope, 'problem.mayNotRun', { action: label }, index);

/**
 * Loads a locked row, unless the action may not be run on it. The statement that took the lock may have waited for
 * another request, and sees the related rows as they were before that. An earlier row's handler may have written too.
 */
async function admitRow(
  scope: Scope,
  action: ServedAction,
  { granted, seen, ready }: Omit<ActionAccess, 'allowed'>,
  { id, index }: Target,
): Promise<DataRow> {
  const { entity, label } = action;
  const access = scope.access.to(entity);
  const table = scope.table(entity);
  const projection = new Projection(table, readableColumns(entity), {
    conditions: [granted, seen, ready],
    versionFor: scope.asSystem.access.to(entity),
  });
  const isRow = whereSql(and(oneOf('id', [id]), access.read), table);
  const [raw] = await scope
    .connection(entity)
    .query(sql`select ${projection.sql} from ${table.source}${isRow}`);
  if (!raw) throw notFound(index);
  const holds = projection.holdsFor(raw);
  if (!holds(granted) || !holds(seen)) throw mayNotRun(scope, action, index);
  if (!holds(ready)) throw refusal('CONFLICT', 'problem.notNow', { action: label }, index);
  return projection.rowOf(raw);
}

async function handle(
  mutation: Mutation,
  action: ServedAction,
  row: DataRow,
  input: AnyModel | undefined,
  index: number,
): Promise<void> {
  const { scope } = mutation;
  const { entity, name, handler } = action;
  const hook = `${entity.name}.actions.${name}`;
  const [model] = (await hookModels(scope, entity, [row])) as [AnyModel];
  for (const value of Object.values(input ?? {})) if (isUpload(value)) mutation.admitFile(value);
  mutation.touched.push({ entity, id: row.id });
  await recordAction(mutation, action, row.id, () =>
    callHook(
      scope,
      hook,
      async (context) => {
        await handler(model, { ...context, input });
        const edits = editsOf(model);
        if ('id' in edits) throw new TypeError(`${hook} cannot change the id of its row.`);
        if (Object.keys(edits).length > 0)
          await context.database.update(entity.modelClass, [{ ...edits, id: row.id }]);
      },
      { index },
    ),
  );
}

async function runOnRows(
  mutation: Mutation,
  action: ServedAction,
  targets: readonly Target[],
  given: unknown,
): Promise<Id[]> {
  const { scope } = mutation;
  const { entity, when } = action;
  const ids = targets.map(({ id }) => id);
  const locked = await lockReadable(scope, entity, ids);
  refuseAny(targets.map(({ id, index }) => (locked.has(id) ? undefined : notFound(index))));
  const access = scope.caller.isSystem
    ? { granted: ALL, seen: ALL, ready: when }
    : accessToAction(scope.access, action);
  let input: Promise<AnyModel | undefined> | undefined;
  for (const target of targets) {
    const row = await admitRow(scope, action, access, target);
    // As in any write, whoever is refused by a rule hears that first.
    await handle(mutation, action, row, await (input ??= readInput(scope, action, given)), target.index);
  }
  await (input ?? readInput(scope, action, given));
  return ids;
}

/** Runs an action on rows in one transaction, and gives them back as the plan says. */
export async function runAction(
  scope: Scope,
  plan: Plan,
  name: string,
  ids: readonly unknown[],
  input: unknown,
): Promise<SecuredRow[]> {
  const { entity } = plan;
  const action = actionsOf(scope.core, entity).find((each) => each.name === name);
  if (!action) throw badQuery(`${entity.name} has no action ${quote(name)}.`);
  if (!scope.caller.isSystem && !scope.access.to(entity).grants.some(({ acl }) => ruleOf(action, acl)))
    throw mayNotRun(scope, action);
  // Rows that cannot be updated cannot be locked either.
  requireWritable(scope, entity, 'update');
  if (!Array.isArray(ids)) throw badQuery(`${name} takes a list of ids of ${entity.name}.`);
  checkBatch(scope, ids.length);
  scope.circumstances.meter?.beforeWrite(ids.length);
  const targets = new Map<Id, Target>();
  for (const [index, value] of ids.entries()) {
    const id = entity.idField.toOperand(value) as Id | undefined;
    if (id === undefined) throw notFound(index);
    if (!targets.has(id)) targets.set(id, { id, index });
  }
  return mutate(
    scope,
    entity,
    (mutation) => runOnRows(mutation, action, [...targets.values()], input),
    (inside, done) => readByIds(inside, plan, done),
  );
}
