import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { explained } from '../errors.js';
import { mappingOf } from '../storage/StorageMapping.js';
import { alterTable } from './alterTable.js';
import { objectionTo } from './checkName.js';
import { dropEntity } from './entitySteps.js';
import { fillRows } from './fillRows.js';
import { findBreaches } from './findBreaches.js';
import { findLosses } from './findLosses.js';
import { findRows } from './findRows.js';
import { retireEntity, retireFields } from './history.js';
import { recordOf, type Ledger } from './Ledger.js';
import { readTable, requireTable } from './readTable.js';
import { refuse } from './refuse.js';
import { TableChange } from './TableChange.js';
import { tableSpecOf, type TableSpec } from './tableSpec.js';
import { createIndexSql, createTableSql } from './tableSql.js';

/** PostgreSQL selects at most 1,664 values, and a row's references and rights take some of those. */
const MOST_COLUMNS = 1300;

interface Work {
  entity: EntityInfo;
  spec: TableSpec;
  /** Undefined for a new table. */
  change: TableChange | undefined;
}

async function compare(ledger: Ledger, entities: readonly EntityInfo[]): Promise<Work[]> {
  const work: Work[] = [];
  for (const entity of entities) {
    const spec = tableSpecOf(entity, ledger.transaction);
    const stored = await readTable(ledger, spec.name);
    work.push({ entity, spec, change: stored && new TableChange(stored, spec) });
  }
  return work;
}

const isDue = ({ change }: Work) => !change?.isEmpty;

/** `doubtful` are the tables that the models lack, and whose rows may belong in another table now. */
async function refuseLosses(ledger: Ledger, work: Work[], doubtful: string[]): Promise<void> {
  const { transaction } = ledger;
  const { schema } = transaction.dialect;
  const losses: string[] = [];
  for (const name of doubtful) {
    await schema.lockTable(transaction, name);
    const rows = await findRows(transaction, name);
    if (rows)
      losses.push(
        `${name} is gone from this database's models but has ${rows}. Put it back, or add a migration with db.renameEntity('${name}', 'NewName') or db.dropEntity('${name}').`,
      );
  }
  for (const { entity, change } of work) {
    if (!change) continue;
    await schema.lockTable(transaction, change.spec.name);
    losses.push(...(await findLosses(transaction, entity, change)));
  }
  refuse(losses);
}

/** Only what is new is judged, so that a table which works where it is goes on working. */
function refuseUnportable(work: Work[]): void {
  refuse(
    work.flatMap(({ entity: { modelClass }, spec, change }) => {
      const added = change?.added ?? spec.columns;
      const count = (change?.stored.columns.size ?? 0) + added.length;
      return [
        !change && objectionTo(spec.name, 'table'),
        ...added.map(({ name }) => objectionTo(name, 'column')),
        added.length > 0 &&
          count > MOST_COLUMNS &&
          `It needs ${count} columns, and a table may have ${MOST_COLUMNS}.`,
      ].flatMap((objection) => (objection ? `${modelClass.name}: ${objection}` : []));
    }),
  );
}

async function createTable(ledger: Ledger, { entity, spec }: Work): Promise<void> {
  const { transaction } = ledger;
  const occupant = await ledger.occupantOf(spec.name);
  if (occupant)
    refuse([
      `${entity.modelClass.name} needs the table "${spec.name}", but the database has something of that name that entity-admin did not make. To use that table, give the entity the option table: '${occupant}'. Otherwise rename one of the two, or use another database.`,
    ]);
  await transaction.queryText(createTableSql(spec, transaction.dialect));
  for (const index of spec.indexes) await transaction.queryText(createIndexSql(spec.name, index));
  await ledger.noteTable(spec.name, recordOf(spec));
  if (!ledger.isNew) await retireEntity(transaction, entity.name);
}

const naming = (name: string) => (cause: unknown) => {
  throw explained(`The table of ${name} could not be changed, and nothing was changed`, cause);
};

/**
 * Brings the tables in line with the models, or throws and leaves it to the caller to roll back. What the models lack
 * stays, as a newer release may be using it, and the result says so. `elsewhere` are the entities of other databases.
 */
export async function applyModels(
  ledger: Ledger,
  entities: readonly EntityInfo[],
  elsewhere: readonly EntityInfo[],
): Promise<string[]> {
  const { transaction } = ledger;
  const compared = await compare(ledger, entities);
  const work = compared.filter(isDue);
  const newNames = work.flatMap(({ spec, change }) => (change ? [] : spec.name.toLowerCase()));
  const spare: string[] = [];
  const gone: string[] = [];
  const doubtful: string[] = [];
  for (const name of ledger.tableNames.filter((table) => !compared.some(({ spec }) => spec.name === table))) {
    const exists = (await readTable(ledger, name)) !== undefined;
    // SQLite cannot have two tables whose names differ only in letter case.
    (exists && !newNames.includes(name.toLowerCase()) ? spare : gone).push(name);
    if (exists && (newNames.length > 0 || elsewhere.some((entity) => mappingOf(entity).table === name)))
      doubtful.push(name);
  }
  refuseUnportable(work);
  await refuseLosses(ledger, work, doubtful);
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
    const newFields = change.added.flatMap(({ name }) => mappingOf(entity).fieldIn(name)?.name ?? []);
    await retireFields(transaction, entity.name, newFields);
  }

  const rest = (await compare(ledger, work.length + gone.length > 0 ? entities : [])).filter(isDue);
  const breaches: string[] = [];
  for (const { entity, change } of rest) {
    const added = work.find((item) => item.entity === entity)?.change?.added.map(({ name }) => name) ?? [];
    if (change) breaches.push(...(await findBreaches(ledger, entity, change, added)));
  }
  refuse(breaches);
  for (const { entity, change } of rest) {
    if (change) await alterTable(ledger, change).catch(naming(entity.modelClass.name));
  }
  const stays = (what: string, step: string) =>
    `The ${what} is not in the models, and stays. Once no release uses it, add a migration with ${step}.`;
  return [
    ...spare.map((name) => stays(`table ${name}`, `db.dropEntity('${name}')`)),
    ...compared.flatMap(({ spec, change }) =>
      (change?.spare ?? []).map((name) =>
        stays(`column ${spec.name}.${name}`, `db.dropField('${spec.name}', '${name}')`),
      ),
    ),
  ];
}
