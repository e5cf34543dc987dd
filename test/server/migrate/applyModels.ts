import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { quoted, tableSpecOf, type TableSpec } from '../db/tableSpec.js';
import { createIndexSql, createTableSql } from '../db/tableSql.js';
import { alterTable } from './alterTable.js';
import { dropEntity } from './entitySteps.js';
import { explained } from './explained.js';
import { fillRows } from './fillRows.js';
import { findBreaches } from './findBreaches.js';
import { findLosses } from './findLosses.js';
import { findRows } from './findRows.js';
import { isNameTaken } from './isNameTaken.js';
import { recordOf, type Ledger } from './Ledger.js';
import { readTable, requireTable } from './readTable.js';
import { refuse } from './refuse.js';
import { TableChange } from './TableChange.js';

interface Work {
  entity: EntityInfo;
  spec: TableSpec;
  /** Undefined for a new table. */
  change: TableChange | undefined;
}

/** Keeps a running server from writing between a look at the rows and the change that relies on it. */
async function lock({ transaction }: Ledger, table: string): Promise<void> {
  if (transaction.dialect.name === 'postgres') await transaction.queryText(`lock table ${quoted(table)}`);
}

async function findWork(ledger: Ledger, entities: readonly EntityInfo[]): Promise<Work[]> {
  const work: Work[] = [];
  for (const entity of entities) {
    const spec = tableSpecOf(entity, ledger.transaction);
    const stored = await readTable(ledger, entity.name);
    const change = stored && new TableChange(stored, spec);
    if (!change?.isEmpty) work.push({ entity, spec, change });
  }
  return work;
}

async function refuseLosses(ledger: Ledger, work: Work[], gone: string[]): Promise<void> {
  const losses: string[] = [];
  for (const name of gone) {
    if (!(await readTable(ledger, name))) continue;
    await lock(ledger, name);
    const rows = await findRows(ledger.transaction, name);
    if (rows)
      losses.push(
        `${name} is gone from this database's models but has ${rows}. Put it back, or add a migration with db.renameEntity('${name}', 'NewName') or db.dropEntity('${name}').`,
      );
  }
  for (const { entity, change } of work) {
    if (!change) continue;
    await lock(ledger, entity.name);
    losses.push(...(await findLosses(ledger.transaction, entity, change)));
  }
  refuse(losses);
}

async function createTable(ledger: Ledger, { entity, spec }: Work): Promise<void> {
  const { transaction } = ledger;
  if (await isNameTaken(transaction, spec.name))
    refuse([
      `${entity.modelClass.name} needs the table "${spec.name}", but the database has something of that name that entity-admin did not make. Rename one of the two, or use another database.`,
    ]);
  await transaction.queryText(createTableSql(spec, transaction.dialect));
  for (const index of spec.indexes) await transaction.queryText(createIndexSql(spec.name, index));
  await ledger.noteTable(spec.name, recordOf(spec));
}

const naming = (name: string) => (cause: unknown) => {
  throw explained(`The table of ${name} could not be changed, and nothing was changed`, cause);
};

/** Brings the tables in line with the models, or throws and leaves it to the caller to roll back. */
export async function applyModels(ledger: Ledger, entities: readonly EntityInfo[]): Promise<void> {
  const { transaction } = ledger;
  const gone = ledger.tableNames.filter((name) => !entities.some((entity) => entity.name === name));
  const work = await findWork(ledger, entities);
  await refuseLosses(ledger, work, gone);
  // Read afresh, as changing one table can take a reference off another.
  const changeOf = async ({ spec }: Work) => new TableChange(await requireTable(ledger, spec.name), spec);

  // All columns come first, as a rule may be about another table.
  for (const name of gone) await dropEntity(ledger, name).catch(naming(name));
  for (const item of work) {
    const { entity, change } = item;
    if (!change) await createTable(ledger, item);
    if (!change?.changesColumns) continue;
    await alterTable(ledger, (await changeOf(item)).withoutNewRules)
      .then(() => fillRows(transaction, entity, change))
      .catch(naming(entity.modelClass.name));
  }

  const rest = await findWork(ledger, work.length + gone.length > 0 ? entities : []);
  const breaches: string[] = [];
  for (const { entity, change } of rest) {
    const added = work.find((item) => item.entity === entity)?.change?.added.map(({ name }) => name) ?? [];
    if (change) breaches.push(...(await findBreaches(transaction, entity, change, added)));
  }
  refuse(breaches);
  for (const { entity, change } of rest) {
    if (change) await alterTable(ledger, change).catch(naming(entity.modelClass.name));
  }
}
