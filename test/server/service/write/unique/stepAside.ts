import { sql } from 'kysely';
import type { Values } from '../../../../../src/model/Backend.js';
import { whenOf } from '../../../../../src/model/conditions/whenOf.js';
import { problem } from '../../../../../src/model/problems.js';
import type { UniqueKey } from '../../../../../src/model/uniqueKeysOf.js';
import { checkValue } from '../../../../../src/model/validateField.js';
import { isEmpty } from '../../../../../src/query/isEmpty.js';
import { updateExisting } from '../../../sql/existingWriteSql.js';
import { whereSql } from '../../../sql/filterSql.js';
import { updateColumns, type Column } from '../../../sql/writeSql.js';
import type { Draft } from '../Draft.js';
import type { Mutation } from '../Mutation.js';
import { refuseAny } from '../refusals.js';
import { columnsFor } from '../storage.js';
import { alikeIn } from './checkUnique.js';

/** Whole numbers that the field's validators accept, and that none of the drafts' neighbours has or is about to have. */
async function spareNumbers(
  { scope, transaction }: Mutation,
  key: UniqueKey,
  drafts: readonly Draft[],
  count: number,
) {
  const { field } = key;
  const table = scope.table(field.entity);
  const rows = await transaction.query(
    sql`select distinct ${table.selected(field.name)} as _value from ${table.source}${whereSql(alikeIn(key.within, drafts), table)}`,
  );
  const stored = rows.map(({ _value }) => table.decode(field.name, _value));
  const used = new Set([...stored, ...drafts.map(({ after }) => after[field.name])].map(Number));
  const first = Math.ceil(Number(field.constraints.min ?? 1));
  return Array.from({ length: used.size + count }, (_, at) => first + at)
    .filter((number) => !used.has(number))
    .map((number) => field.coerce(String(number)))
    .filter((value) => !isEmpty(value) && checkValue(field, value).length === 0);
}

/**
 * A unique index tests each row as it is written, so rows that exchange their keys would collide half way. Those whose
 * key is taken over first get a value that nobody wants: none where the column allows that, or else an unused number.
 */
export async function stepAside(
  mutation: Mutation,
  key: UniqueKey,
  displaced: readonly Draft[],
  claiming: readonly Draft[],
): Promise<void> {
  const { field } = key;
  if (displaced.length === 0) return;
  const { scope, transaction } = mutation;
  const table = scope.core.tableOf(field.entity);
  const column = table.column(field.name);
  const { facts } = column;
  const hasIndex = table.existing
    ? table.existing.facts.constraints.some(
        ({ kind, isDeferred, columns }) =>
          kind === 'unique' && !isDeferred && columns.includes(facts?.name ?? ''),
      )
    : !whenOf(field);
  if (!hasIndex) return;
  const mayBeEmpty = facts?.isNullable ?? !field.constraints.required;
  const isCountable = !field.reference && (field.type.isNumeric || field.comparesAs === 'text');
  const spare = mayBeEmpty
    ? displaced.map(() => null)
    : isCountable
      ? await spareNumbers(mutation, key, claiming, displaced.length)
      : [];
  for (const draft of displaced.slice(spare.length))
    draft.complain(field.name, [problem('problem.noExchange')]);
  refuseAny(displaced.map(({ error }) => error));
  const rows = displaced.map(({ stored }, at): Values => ({ ...stored?.row, [field.name]: spare[at] }));
  if (table.existing) await updateExisting(transaction, table, [column], rows);
  else {
    const target = { name: table.mapping.table, idField: columnsFor(table, ['id'])[0] as Column };
    await updateColumns(transaction, target, columnsFor(table, [field.name]), rows);
  }
}
