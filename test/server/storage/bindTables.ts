import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { CatalogConstraint, CatalogTable, RunSql, TableName } from '../db/catalog/Catalog.js';
import type { Database } from '../db/Database.js';
import { bindColumns, type Findings } from './bindColumns.js';
import type { BoundColumn } from './BoundColumn.js';
import { BoundTable, type Existing } from './BoundTable.js';
import { areAlike, listOf } from './likeNames.js';
import { mappingOf } from './StorageMapping.js';

const isSameTable = (a: TableName, b: TableName) => a.schema === b.schema && a.name === b.name;

/** A table's name as the option `table` takes it. */
export function tableOption({ schema, name }: TableName, { schemas }: Database): string {
  const parts = schema === undefined || schema === schemas.searched[0] ? [name] : [schema, name];
  return parts.map((part) => (/[."]/.test(part) ? `"${part.replaceAll('"', '""')}"` : part)).join('.');
}

function findTable(
  entity: EntityInfo,
  database: Database,
  names: readonly TableName[],
): TableName | undefined {
  const { schema, table } = mappingOf(entity);
  const named = names.filter(({ name }) => database.dialect.existing.isSameName(name, table));
  return (schema === undefined ? database.schemas.searched : [schema])
    .map((wanted) => named.find((candidate) => candidate.schema === wanted))
    .find(Boolean);
}

function missingTable(entity: EntityInfo, database: Database, names: readonly TableName[]): string {
  const alike = names.find(({ name }) => areAlike(name, mappingOf(entity).table));
  const advice = alike ? ` Write table: '${tableOption(alike, database)}' if that is the one.` : '';
  return `${entity.modelClass.name} has the table "${entity.options.table}", which the database lacks.${advice}`;
}

const deferredOf = ({ constraints }: CatalogTable) =>
  constraints.filter(
    ({ kind, isDeferred, isPartial }) =>
      (kind === 'reference' || kind === 'unique') && isDeferred && !isPartial,
  );

/** The service checks the references that a model declares. Of the rest, it can check those whose target it may read. */
function isLeftToCheck(
  entity: EntityInfo,
  { columns: [first, ...others], target }: CatalogConstraint,
  columns: readonly BoundColumn[],
  tables: readonly CatalogTable[],
): boolean {
  if (!target) return true;
  const isDeclared = columns.some(
    ({ name, facts }) => facts?.name === first && entity.findField(name)?.reference,
  );
  return (
    (!isDeclared || others.length > 0) && tables.some((table) => isSameTable(table, target) && table.may.read)
  );
}

function checkReferences(entity: EntityInfo, { mistakes }: Findings): void {
  for (const { name, reference } of entity.fields) {
    const target = reference && mappingOf(reference.target);
    if (target?.isExisting && target.findColumn('id') === undefined) {
      mistakes.push(
        `${entity.modelClass.name}.${name} refers to ${target.entity.modelClass.name}, whose key is not one column. Make it an attribute.`,
      );
    }
  }
}

/** A key that is part of the primary key, as beside a partition's column, is taken to be meant. */
function doubtfulKey({ entity, existing, key, hasUniqueKey }: BoundTable): string[] {
  const primary = existing?.facts.constraints.find(({ kind }) => kind === 'primary')?.columns ?? [];
  const names = key.map(({ facts }) => facts?.name ?? '');
  if (
    hasUniqueKey ||
    [undefined, 'rowid'].includes(primary[0]) ||
    names.every((name) => primary.includes(name))
  )
    return [];
  return [
    `${entity.modelClass.name} takes ${listOf(names)} for its key, which may repeat or be empty. Rows that share a key cannot be changed. The table's primary key is ${listOf(primary)}.`,
  ];
}

/**
 * Binds the entities of one database to their tables, and throws with every way in which a model does not fit an
 * existing one. It changes nothing. `names` are all of the database's tables.
 */
export async function bindTables(
  database: Database,
  entities: readonly EntityInfo[],
  names: readonly TableName[],
): Promise<{ tables: Map<EntityInfo, BoundTable>; warnings: string[] }> {
  const { dialect } = database;
  const run: RunSql = (text, parameters) => database.queryText(text, parameters);
  const describe = async (wanted: readonly (TableName | undefined)[]): Promise<CatalogTable[]> => {
    const known = names.filter((name) => wanted.some((other) => other && isSameTable(name, other)));
    return known.length > 0 ? dialect.existing.catalog.describeTables(run, known) : [];
  };
  const mapped = entities.filter((entity) => mappingOf(entity).isExisting);
  const found = new Map(mapped.map((entity) => [entity, findTable(entity, database, names)]));
  const described = await describe([...found.values()]);
  const targets = described.flatMap(deferredOf).flatMap(({ target }) => target ?? []);
  described.push(
    ...(await describe(targets.filter((name) => !described.some((table) => isSameTable(table, name))))),
  );

  const findings: Findings = { mistakes: [], warnings: [] };
  const existing = new Map<EntityInfo, Existing>();
  for (const entity of entities) checkReferences(entity, findings);
  for (const [entity, name] of found) {
    const facts = name && described.find((table) => isSameTable(table, name));
    if (!facts) {
      findings.mistakes.push(missingTable(entity, database, names));
      continue;
    }
    const subject = `${entity.modelClass.name} has the ${facts.kind === 'view' ? 'view' : 'table'} "${facts.name}"`;
    // A materialised view may be waiting for its first refresh, which should not stop the rest.
    if (!facts.may.read && facts.kind === 'view')
      findings.warnings.push(`${subject}, which cannot be read now, so it is hidden until the next start.`);
    else if (!facts.may.read) findings.mistakes.push(`${subject}, which this connection may not read.`);
    const columns = bindColumns(entity, facts, dialect, { names, tables: described }, findings);
    const deferred = deferredOf(facts).filter((key) => isLeftToCheck(entity, key, columns, described));
    existing.set(entity, { facts, columns, deferred });
  }
  if (findings.mistakes.length > 0) {
    throw new Error(
      ['The models do not fit the existing tables. Nothing was changed.', ...findings.mistakes].join('\n- '),
    );
  }
  const tables = new Map<EntityInfo, BoundTable>();
  const neighbour = (entity: EntityInfo) => tables.get(entity) as BoundTable;
  for (const entity of entities)
    tables.set(entity, new BoundTable(entity, dialect, neighbour, existing.get(entity)));
  return { tables, warnings: [...findings.warnings, ...[...tables.values()].flatMap(doubtfulKey)] };
}
