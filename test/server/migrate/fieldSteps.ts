import { sql } from 'kysely';
import { fieldTypes, type StoredType } from '../../../src/model/fieldTypes/index.js';
import { quoted } from '../db/quoted.js';
import { alterTable } from './alterTable.js';
import { bareChange } from './bareChange.js';
import { checkName } from './checkName.js';
import { converterOf } from './converterOf.js';
import { fillColumn } from './fillColumn.js';
import { findRows } from './findRows.js';
import { renameFieldInHistory, retireFields } from './history.js';
import type { Ledger } from './Ledger.js';
import { requireTable, type StoredTable } from './readTable.js';
import { sqlTypeOf } from './tableSpec.js';

const SYSTEM_COLUMN = /^(id|created|modified|owner|_.*)$/;
const CONVERTED = '_converted';

async function tableWith(ledger: Ledger, entity: string, field: string): Promise<StoredTable> {
  const table = await requireTable(ledger, entity);
  if (SYSTEM_COLUMN.test(field))
    throw new Error(`${entity}.${field} is the server's own, and cannot be changed.`);
  if (table.columns.has(field)) return table;
  const fields = [...table.columns.keys()].filter((name) => !SYSTEM_COLUMN.test(name));
  throw new Error(`${entity} has no field "${field}". It has ${fields.join(', ') || 'none'}.`);
}

function checkType(type: StoredType): void {
  if (!Object.hasOwn(fieldTypes, type))
    throw new Error(`"${type}" is not one of the field types: ${Object.keys(fieldTypes).join(', ')}.`);
  if (fieldTypes[type].storedAs === 'bytes')
    throw new Error(`The type "${type}" is for existing tables. For uploads, use "file".`);
}

async function addColumn(ledger: Ledger, { name, record }: StoredTable, field: string, type: StoredType) {
  const { transaction } = ledger;
  checkType(type);
  await transaction.queryText(
    `alter table ${quoted(name)} add ${quoted(field)} ${sqlTypeOf(type, transaction.dialect)}`,
  );
  await ledger.noteTable(name, { ...record, columns: { ...record.columns, [field]: type } });
}

const dropFiles = ({ transaction }: Ledger, entity: string, field: string) =>
  transaction.query(sql`delete from _files where entity = ${entity} and field = ${field}`);

/** An empty column that the models have left behind gives way to one that takes its name. */
async function freeName(ledger: Ledger, entity: string, field: string, except?: string): Promise<void> {
  checkName(field, 'column');
  const { columns } = await requireTable(ledger, entity);
  for (const { name, type } of columns.values()) {
    if (name === except || name.toLowerCase() !== field.toLowerCase()) continue;
    const isFree =
      type &&
      !SYSTEM_COLUMN.test(name) &&
      !(await findRows(ledger.transaction, entity, `${quoted(name)} is not null`));
    if (!isFree) throw new Error(`${entity} has a field "${name}" already. Rename or drop it first.`);
    await dropField(ledger, entity, name);
  }
}

export async function addField(
  ledger: Ledger,
  entity: string,
  field: string,
  type: StoredType,
): Promise<void> {
  await freeName(ledger, entity, field);
  await addColumn(ledger, await requireTable(ledger, entity), field, type);
  await retireFields(ledger.transaction, entity, [field]);
}

export async function renameField(ledger: Ledger, entity: string, from: string, to: string): Promise<void> {
  const { transaction } = ledger;
  await tableWith(ledger, entity, from);
  if (from === to) return;
  await freeName(ledger, entity, to, from);
  await alterTable(ledger, bareChange(await requireTable(ledger, entity)));
  const { record } = await requireTable(ledger, entity);
  await transaction.query(sql`alter table ${sql.id(entity)} rename column ${sql.id(from)} to ${sql.id(to)}`);
  const { [from]: type, ...others } = record.columns;
  await ledger.noteTable(entity, { ...record, columns: { ...others, ...(type && { [to]: type }) } });
  await transaction.query(sql`update _files set field = ${to} where entity = ${entity} and field = ${from}`);
  await retireFields(transaction, entity, [to]);
  await renameFieldInHistory(transaction, entity, from, to);
}

export async function convertField(
  ledger: Ledger,
  entity: string,
  field: string,
  type: StoredType,
  convert?: (value: unknown) => unknown,
): Promise<void> {
  const { transaction } = ledger;
  const table = await tableWith(ledger, entity, field);
  const oldType = table.columns.get(field)?.type ?? 'string';
  await addColumn(ledger, table, CONVERTED, type);
  const valueOf = converterOf(transaction.dialect, `${entity}.${field}`, oldType, type, convert);
  await fillColumn(
    transaction,
    table,
    field,
    { name: CONVERTED, storedAs: fieldTypes[type].storedAs },
    valueOf,
  );
  const column = { name: field, type, notNull: false, constraints: [] };
  const change = bareChange(await requireTable(ledger, entity), [field, CONVERTED], [column]);
  await alterTable(ledger, change, { [field]: CONVERTED });
  if (!fieldTypes[type].isFile) await dropFiles(ledger, entity, field);
}

export async function dropField(ledger: Ledger, entity: string, field: string): Promise<void> {
  await alterTable(ledger, bareChange(await tableWith(ledger, entity, field), [field]));
  await dropFiles(ledger, entity, field);
  await retireFields(ledger.transaction, entity, [field]);
}
