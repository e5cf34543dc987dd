import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { isMeasured, roomIn } from '../db/indexRoom.js';
import { quoted } from '../db/quoted.js';
import { LOGIN, mappingOf } from '../storage/StorageMapping.js';
import { findRows } from './findRows.js';
import type { Ledger } from './Ledger.js';
import type { TableChange } from './TableChange.js';

const MEND = 'Loosen the rule, or mend the data first, with the old models or in a migration.';

/** Says of each new rule that stored rows break what to do about it. `added` are the columns that did not exist before. */
export async function findBreaches(
  { transaction: connection, formerIndexes }: Ledger,
  entity: EntityInfo,
  change: TableChange,
  added: readonly string[],
): Promise<string[]> {
  const table = change.spec.name;
  const breaches: string[] = [];
  async function test(column: string, demand: string, isBroken: string, remedy = MEND): Promise<void> {
    const rows = await findRows(connection, table, isBroken);
    const field = column === LOGIN ? 'email' : column;
    if (rows)
      breaches.push(`${entity.modelClass.name}.${field} must ${demand}, which fails in ${rows}. ${remedy}`);
  }

  for (const { name, type } of change.required) {
    if (name === LOGIN) continue;
    const remedy = added.includes(name)
      ? `Give the new field a default, make it optional, or fill it in a migration after db.addField('${table}', '${name}', '${type}').`
      : MEND;
    await test(name, 'have a value', `${quoted(name)} is null`, remedy);
  }
  for (const { column, constraint } of change.newConstraints) {
    const { demand, check, breach, references } = constraint;
    const value = `_row.${quoted(column)}`;
    const isBroken = references
      ? `${value} is not null and not exists (select 1 from ${quoted(references)} as _target where _target.id = ${value})`
      : (breach ?? `not (${check})`);
    await test(column, demand, isBroken);
  }
  const typeOf = (column: string) => mappingOf(entity).fieldIn(column)?.storedAs ?? 'text';
  for (const { columns } of change.newIndexes.filter(({ unique }) => unique)) {
    const [column = '', ...within] = columns;
    const values = columns.map(
      (name) => connection.dialect.equatable(typeOf(name), sql.id(name)).compile(connection.kysely).sql,
    );
    // A partition takes nulls for equal, as the index does in the fields of `within`.
    const counted = `select id, count(*) over (partition by ${values.join(', ')}) as _count from ${quoted(table)} where ${quoted(column)} is not null`;
    await test(
      column,
      within.length > 0 ? `be unique within ${within.join(', ')}` : 'be unique',
      `id in (select id from (${counted}) as _counted where _count > 1)`,
    );
  }
  for (const { name, columns, unique } of change.newIndexes) {
    const text = columns.find((column) => mappingOf(entity).fieldIn(column)?.comparesAs === 'text');
    if (text === undefined || formerIndexes.has(name)) continue;
    const held = unique ? columns : [...columns, 'id'];
    const room = roomIn(held.map(typeOf), unique);
    const sizes = held
      .filter((column) => isMeasured(typeOf(column)))
      .map((column) => `coalesce(${connection.dialect.schema.byteLength(quoted(column))}, 0)`);
    await test(text, `fit in its index, which holds ${room} bytes of text`, `${sizes.join(' + ')} > ${room}`);
  }
  return [...new Set(breaches)];
}
