import { sql } from 'kysely';
import { keyPartsOf } from '../../../../src/model/existingTable.js';
import { problem } from '../../../../src/model/problems.js';
import type { BelongsTo } from '../../../../src/model/relations.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import type { Draft } from './Draft.js';
import type { Mutation } from './Mutation.js';

/** The parent of each of some rows and of all their ancestors, whoever may read them. `union` ends a stored circle. */
async function storedParents(
  { scope, transaction }: Mutation,
  { entity, field: { name } }: BelongsTo,
  ids: readonly unknown[],
): Promise<Map<unknown, unknown>> {
  const table = scope.table(entity);
  const { from, to } = table.link(name, table);
  const columns = sql`${table.selected('id')}, ${table.selected(name)}, ${from}`;
  const rows = await transaction.query(
    sql`with recursive _up (_id, _parent, _next) as (select ${columns} from ${table.source} where ${table.isAmong('id', ids)} union select ${columns} from _up cross join ${table.source} where ${to} = _up._next) select _id, _parent from _up`,
  );
  return new Map(rows.map(({ _id, _parent }) => [table.decode('id', _id), table.decode(name, _parent)]));
}

/** The rows that are their own ancestors, among those that the starts lead to. Each row is visited once. */
function rowsInCircles(parents: ReadonlyMap<unknown, unknown>, starts: readonly unknown[]): Set<unknown> {
  const [seen, found] = [new Set<unknown>(), new Set<unknown>()];
  for (let id of starts) {
    const path: unknown[] = [];
    for (; parents.has(id) && !seen.has(id); id = parents.get(id)) {
      seen.add(id);
      path.push(id);
    }
    if (path.includes(id)) for (const each of path.slice(path.indexOf(id))) found.add(each);
  }
  return found;
}

/** Complains of the drafts that their new parents would make their own ancestors. All of them write the reference. */
export async function checkTree(
  mutation: Mutation,
  reference: BelongsTo,
  drafts: readonly Draft[],
): Promise<void> {
  const { transaction } = mutation;
  const { entity, field } = reference;
  const [keyField] = keyPartsOf(entity) ?? [];
  const keyOf = ({ id, after }: Draft): unknown => id ?? (keyField && after[keyField.name]);
  // Nothing refers yet to a row whose key the server is about to make.
  const known = drafts.filter((draft) => !isEmpty(keyOf(draft)));
  const moving = known.filter(({ after }) => !isEmpty(after[field.name]));
  if (moving.length === 0) return;
  // Two moves can close a circle without a row in common, so they take turns until their commits.
  if (moving.some(({ stored }) => stored))
    await transaction.dialect.lockNumbers(transaction, `tree ${entity.name} ${field.name}`, [0]);
  const parents = await storedParents(
    mutation,
    reference,
    moving.map(({ after }) => after[field.name]),
  );
  for (const draft of known) parents.set(keyOf(draft), draft.after[field.name]);
  const circling = rowsInCircles(parents, moving.map(keyOf));
  for (const draft of moving)
    if (circling.has(keyOf(draft))) draft.complain(field.name, [problem('problem.ownAncestor')]);
}
