import { quoted } from '../quoted.js';
import type { CatalogColumn, CatalogConstraint, CatalogReader, CatalogTable, RunSql } from './Catalog.js';
import { constantOf } from './constantOf.js';
import { columnsOfIndex, foldName, readDefinition } from './sqliteDefinitions.js';
import { affinityOf, familyOf } from './sqliteFamily.js';
import { inspectView, sampleColumns, type Samples } from './sqliteSamples.js';
import { typicalOf } from './typicalOf.js';

interface Listed {
  name: string;
  type: 'table' | 'view' | 'virtual';
  withoutRowid: number;
  sql: string;
}

interface ColumnRow {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  /** Its place in the primary key, from 1. */
  pk: number;
  /** 1 for a virtual table's hidden column, and 2 or 3 for a generated one. */
  hidden: number;
}

interface ReferenceRow {
  id: number;
  table: string;
  from: string;
  to: string | null;
  on_delete: string;
}

const ON_DELETE: Record<string, CatalogConstraint['onDelete']> = {
  CASCADE: 'cascade',
  'SET NULL': 'setNull',
  'SET DEFAULT': 'setDefault',
};

const NO_SAMPLES: Samples = { values: [], hasBlobs: false, isWide: false };

const rowsOf = async <Row>(run: RunSql, text: string, ...parameters: unknown[]) =>
  (await run(text, parameters)) as Row[];

/** Shadow tables, in which a virtual table keeps its data, are SQLite's own. */
const list = (run: RunSql) =>
  rowsOf<Listed>(
    run,
    `select l.name, l.type, l.wr as withoutRowid, m.sql from pragma_table_list l
    join main.sqlite_master m on m.name = l.name and m.type in ('table', 'view')
    where l.schema = 'main' and l.type <> 'shadow' and l.name not like 'sqlite\\_%' escape '\\' order by l.name`,
  );

const columnsOf = (run: RunSql, table: string) =>
  rowsOf<ColumnRow>(run, `select * from pragma_table_xinfo(?, 'main') where hidden <> 1 order by cid`, table);

const keyOf = (columns: ColumnRow[]) =>
  columns
    .filter((column) => column.pk > 0)
    .toSorted((a, b) => a.pk - b.pk)
    .map((column) => column.name);

/** A column may have taken one of the names of the rowid. */
const rowidOf = (columns: ColumnRow[]) =>
  ['rowid', '_rowid_', 'oid'].find((name) => !columns.some((column) => foldName(column.name) === name));

function sampleTable(run: RunSql, table: Listed, columns: ColumnRow[], names: string[]): Promise<Samples[]> {
  const rowid = table.type === 'table' ? rowidOf(columns) : undefined;
  return sampleColumns(run, table.name, names, table.withoutRowid ? keyOf(columns) : rowid ? [rowid] : []);
}

/** Where a view is too slow to run, its columns are taken to be like those of their name and type in its tables. */
async function sampleView(
  run: RunSql,
  view: Listed,
  columns: ColumnRow[],
  all: Listed[],
): Promise<Samples[]> {
  const { tables, isQuick } = await inspectView(run, view.name);
  const names = columns.map((column) => column.name);
  if (isQuick) return sampleColumns(run, view.name, names, []);
  const borrowed = new Map<string, Samples>();
  for (const table of all.filter((each) => tables.includes(each.name))) {
    const own = await columnsOf(run, table.name);
    const alike = names.filter((name, at) =>
      own.some((each) => each.name === name && each.type === columns[at]!.type),
    );
    if (alike.length === 0) continue;
    for (const [at, samples] of (await sampleTable(run, table, own, alike)).entries())
      borrowed.set(alike[at]!, samples);
  }
  return names.map((name) => borrowed.get(name) ?? NO_SAMPLES);
}

function describeColumn(row: ColumnRow, samples: Samples, isRowid: boolean, isJson: boolean): CatalogColumn {
  const found = familyOf(row.type, samples);
  const family = isJson && found === 'text' ? 'json' : found;
  const [size, scale] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(row.type)?.slice(1) ?? [];
  // SQLite reads a default in double quotes as text.
  const quoted = /^"((?:[^"]|"")*)"$/.exec(row.dflt_value ?? '')?.[1]?.replaceAll('""', '"');
  const constant = row.dflt_value === null ? null : (quoted ?? constantOf(row.dflt_value));
  return {
    name: row.name,
    declaredType: row.type,
    family,
    isArray: false,
    baseType: affinityOf(row.type),
    ...(size && family === 'text' && { maxLength: Number(size) }),
    ...(size && family === 'decimal' && { precision: Number(size), scale: Number(scale ?? 0) }),
    isNullable: !row.notnull && !row.pk,
    hasDefault: constant !== null || isRowid || row.hidden > 1,
    constantDefault: constant ?? undefined,
    defaultSql: constant === null ? undefined : row.dflt_value!,
    isGenerated: row.hidden > 1,
    sample: typicalOf(samples.values.filter((value) => value !== '')),
  };
}

async function uniquesOf(run: RunSql, table: string, columns: string[]): Promise<CatalogConstraint[]> {
  const indexes = await rowsOf<{
    name: string;
    origin: string;
    partial: number;
    sql: string;
    columns: string;
  }>(
    run,
    `select i.name, i.origin, i.partial, (select sql from main.sqlite_master where name = i.name and type = 'index') as sql,
      (select json_group_array(name) from (select name from pragma_index_info(i.name, 'main') order by seqno)) as columns
    from pragma_index_list(?, 'main') i where i."unique" order by i.name`,
    table,
  );
  return indexes.map((index) => {
    const listed = JSON.parse(index.columns) as (string | null)[];
    const plain = listed.filter((name) => name !== null);
    const hasExpression = plain.length < listed.length;
    return {
      kind: index.origin === 'pk' ? 'primary' : 'unique',
      name: index.name,
      columns: hasExpression ? columnsOfIndex(index.sql, columns) : plain,
      isPartial: hasExpression || index.partial === 1 || undefined,
    };
  });
}

/** A foreign key may spell its target in another case, name no column of it, or name a table that is gone. */
async function referencesOf(run: RunSql, table: string, isDeferred: boolean[], all: Listed[]) {
  const rows = await rowsOf<ReferenceRow>(
    run,
    `select * from pragma_foreign_key_list(?, 'main') order by id desc, seq`,
    table,
  );
  const references: CatalogConstraint[] = [];
  for (const id of new Set(rows.map((row) => row.id))) {
    const parts = rows.filter((row) => row.id === id);
    const first = parts[0]!;
    const target = all.find((each) => foldName(each.name) === foldName(first.table));
    const known = target?.type === 'table' ? await columnsOf(run, target.name) : [];
    const spelled = (name: string) =>
      known.find((each) => foldName(each.name) === foldName(name))?.name ?? name;
    const columns = parts.map((part) => part.from);
    references.push({
      kind: 'reference',
      name: `${table}_${columns.join('_')}_fkey`,
      columns,
      target: {
        schema: undefined,
        name: target?.name ?? first.table,
        columns: first.to === null ? keyOf(known) : parts.map((part) => spelled(part.to!)),
      },
      onDelete: ON_DELETE[first.on_delete] ?? 'restrict',
      isDeferred: isDeferred[references.length] || undefined,
    });
  }
  return references;
}

async function readShape(run: RunSql, table: Listed, all: Listed[]) {
  const declared = await columnsOf(run, table.name);
  // A view whose function is missing has columns, and fails only here.
  await run(`explain select * from main.${quoted(table.name)}`);
  const rowid = table.type === 'table' && keyOf(declared).length === 0 ? rowidOf(declared) : undefined;
  const rows = rowid
    ? [{ name: rowid, type: 'INTEGER', notnull: 1, dflt_value: null, pk: 1, hidden: 0 }, ...declared]
    : declared;
  const names = rows.map((row) => row.name);
  const samples = await (
    table.type === 'view' ? sampleView(run, table, rows, all) : sampleTable(run, table, declared, names)
  ).catch(ifBroken((): Samples[] => []));

  const constraints: CatalogConstraint[] = [];
  let rowidName: string | undefined;
  const definition = table.type === 'table' ? readDefinition(table.sql, names) : undefined;
  if (definition) {
    const { checks, isDeferred } = definition;
    const uniques = await uniquesOf(run, table.name, names);
    // Every primary key has an index, but the one that is the rowid.
    if (!uniques.some((each) => each.kind === 'primary')) [rowidName] = keyOf(rows);
    if (rowidName !== undefined)
      constraints.push({ kind: 'primary', name: `${table.name}_pkey`, columns: [rowidName] });
    constraints.push(
      ...uniques,
      ...(await referencesOf(run, table.name, isDeferred, all)),
      ...checks.map((check) => ({ kind: 'check' as const, ...check })),
    );
  }
  const isJson = (name: string) =>
    constraints.some(
      ({ condition = '', columns }) => /^\(*json_valid\(/i.test(condition) && columns.join() === name,
    );
  const columns = rows.map((row, at) =>
    describeColumn(row, samples[at] ?? NO_SAMPLES, row.name === rowidName, isJson(row.name)),
  );
  return { columns, constraints, resolvesConflicts: definition?.resolvesConflicts };
}

/** `SQLITE_ERROR` is a fault of the statement, such as a view of a table that is gone. A lock or a bad disk is not. */
function ifBroken<Result>(fallback: () => Result) {
  return (error: unknown): Result => {
    const code = (error as { code?: unknown } | null)?.code;
    if (typeof code === 'string' && !code.startsWith('SQLITE_ERROR')) throw error;
    return fallback();
  };
}

export const sqliteCatalog: CatalogReader = {
  listTables: async (run) => (await list(run)).map(({ name }) => ({ schema: undefined, name })),
  async describeTables(run, names) {
    const all = await list(run);
    const [setting] = await run('select query_only from pragma_query_only');
    const tables: CatalogTable[] = [];
    for (const table of names.flatMap(({ name }) => all.find((each) => each.name === name) ?? [])) {
      const shape = await readShape(run, table, all).catch(ifBroken(() => undefined));
      const mayWrite = shape !== undefined && table.type === 'table' && !setting?.query_only;
      tables.push({
        schema: undefined,
        name: table.name,
        kind: table.type,
        columns: shape?.columns ?? [],
        constraints: shape?.constraints ?? [],
        partitionedBy: [],
        // SQLite's triggers cannot change the row that is about to be written.
        hasTriggers: false,
        resolvesConflicts: shape?.resolvesConflicts || undefined,
        may: { read: shape !== undefined, create: mayWrite, update: mayWrite, delete: mayWrite },
      });
    }
    return tables;
  },
};
