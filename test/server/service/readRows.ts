import type { Id } from '../../../src/model/Backend.js';
import type { BelongsTo } from '../../../src/model/relations.js';
import { isTextMatch } from '../../../src/query/comparison.js';
import { leavesOf, oneOf, type Filter } from '../../../src/query/filter.js';
import { recordReads } from './audit.js';
import {
  BYTES,
  EVERYTHING,
  HIDDEN,
  settle,
  type Page,
  type Plan,
  type RelationPlan,
  type RowQuery,
  type SecuredRow,
} from './Plan.js';
import type { Scope } from './Scope.js';
import { selectChildren } from './selectChildren.js';
import { countRows, selectRows, selectWindow } from './selectRows.js';

/** How often each loaded row appears in the answer. A row that many others refer to is loaded once but sent each time. */
type Appearances = Map<SecuredRow, number>;

async function loadTargets(
  scope: Scope,
  { key, plan }: RelationPlan,
  { field }: BelongsTo,
  parents: SecuredRow[],
): Promise<void> {
  // Most references are joined in the statement that reads their parents.
  if (parents.every((parent) => key in parent)) return;
  const ids = new Set(parents.map((parent) => parent[field.name] as Id | null).filter((id) => id !== null));
  const targets = await selectRows(scope, plan, { filter: oneOf('id', [...ids]) });
  const byId = new Map<unknown, SecuredRow>(targets.map((target) => [target.id, target]));
  for (const parent of parents) parent[key] = byId.get(parent[field.name]) ?? null;
}

async function loadChildren(scope: Scope, step: RelationPlan, parents: SecuredRow[]): Promise<void> {
  const isShown = (parent: SecuredRow) => !parent[HIDDEN].includes(step.relation.name);
  const { isList } = step.relation;
  // An existing table may have several rows for a `@hasOne`. The readable one with the lowest key stands for them.
  const asked = isList ? step : { ...step, query: { ...step.query, window: { start: 0, end: 1 } } };
  const pages = await selectChildren(scope, asked, [...new Set(parents.filter(isShown).map(({ id }) => id))]);
  for (const parent of parents) {
    const page = pages.get(parent.id) ?? { rows: [], start: 0, total: 0 };
    parent[step.key] = step.isPaged ? page : isList ? page.rows : (page.rows[0] ?? null);
  }
}

function rowsUnder(parent: SecuredRow, { key, relation, isPaged }: RelationPlan): SecuredRow[] {
  if (!relation.isList) return parent[key] ? [parent[key] as SecuredRow] : [];
  return isPaged ? (parent[key] as Page).rows : (parent[key] as SecuredRow[]);
}

async function complete(scope: Scope, plan: Plan, appearances: Appearances): Promise<void> {
  if (appearances.size === 0) return;
  const rows = [...appearances.keys()];
  let [sent, bytes] = [0, 0];
  for (const [row, count] of appearances) {
    sent += count;
    bytes += count * (row[BYTES] ?? 0);
  }
  scope.circumstances.meter?.spend(sent * plan.width);
  scope.circumstances.meter?.send(bytes * (plan.copies ?? 1));
  if (scope.core.audit.reads) await recordReads(scope, plan.entity, rows);

  for (const step of plan.relations) {
    const { relation, repeats = 1 } = step;
    await (relation.kind === 'belongsTo'
      ? loadTargets(scope, step, relation, rows)
      : loadChildren(scope, step, rows));
    const reached: Appearances = new Map();
    for (const [parent, count] of appearances) {
      for (const row of rowsUnder(parent, step)) reached.set(row, (reached.get(row) ?? 0) + count * repeats);
    }
    await complete(scope, step.plan, reached);
  }
}

/** The rows that match a query and that the caller may read, with all that the plan asks for. */
export async function readRows(scope: Scope, plan: Plan, query: RowQuery): Promise<SecuredRow[]> {
  const rows = await selectRows(scope, plan, query);
  await complete(scope, plan, new Map(rows.map((row) => [row, 1])));
  return rows;
}

/** No index serves a match within text, so a second statement to count would read every row a second time. */
const scansRows = (filter: Filter): boolean =>
  leavesOf(filter).some((leaf) =>
    leaf.kind === 'related'
      ? scansRows(leaf.filter)
      : leaf.kind === 'compare' && isTextMatch(leaf.comparison),
  );

/** Like `readRows`, with the number of all matching rows. */
export async function readPage(scope: Scope, plan: Plan, query: RowQuery): Promise<Page> {
  const { filter, window: asked = EVERYTHING } = query;
  const counted = asked.last === undefined ? undefined : await countRows(scope, plan.entity, filter);
  const window = counted === undefined ? asked : settle(asked, counted);
  const withTotal = counted === undefined && scansRows(filter);
  const { rows, total: found } = await selectWindow(scope, plan, { ...query, window }, withTotal);
  const isNothing = withTotal && window.start === 0 && window.end > 0;
  const total = counted ?? found ?? (isNothing ? 0 : await countRows(scope, plan.entity, filter));
  await complete(scope, plan, new Map(rows.map((row) => [row, 1])));
  return { rows, start: Math.min(window.start, total), total };
}

/** Stands for a row that the caller has written but may not read. It tells them nothing but its id. */
function unreadable({ entity, fields, relations }: Plan, id: Id): SecuredRow {
  const hiddenFields = entity.members.map(({ name }) => name).filter((name) => name !== 'id');
  const row: SecuredRow = {
    id,
    _can: { update: false, delete: false, readOnlyFields: [], hiddenFields, actions: [] },
    [HIDDEN]: hiddenFields,
  };
  for (const name of ['_version', ...fields.map((field) => field.name)]) row[name] ??= null;
  for (const { key, relation, isPaged } of relations) {
    row[key] = !relation.isList ? null : isPaged ? { rows: [], start: 0, total: 0 } : [];
  }
  return row;
}

/** A row for each id, in their order. */
export async function readByIds(scope: Scope, plan: Plan, ids: readonly Id[]): Promise<SecuredRow[]> {
  const byId = new Map(
    (await readRows(scope, plan, { filter: oneOf('id', ids) })).map((row) => [row.id, row]),
  );
  return ids.map((id) => byId.get(id) ?? unreadable(plan, id));
}
