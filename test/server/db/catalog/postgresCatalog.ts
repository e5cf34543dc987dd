import { quoted } from '../quoted.js';
import type {
  CatalogColumn,
  CatalogConstraint,
  CatalogReader,
  CatalogTable,
  ColumnFamily,
  RunSql,
  TableName,
} from './Catalog.js';
import { constantOf } from './constantOf.js';
import {
  COLUMNS,
  CONSTRAINTS,
  NAMES,
  TABLES,
  TYPES,
  type ColumnRow,
  type ConstraintRow,
  type TableRow,
  type TypeRow,
} from './postgresCatalogSql.js';
import { typicalOf } from './typicalOf.js';

const FAMILIES = new Map<string, ColumnFamily>(
  Object.entries({
    text: 'text',
    varchar: 'text',
    bpchar: 'text',
    name: 'text',
    int2: 'integer',
    int4: 'integer',
    int8: 'bigint',
    float4: 'float',
    float8: 'float',
    numeric: 'decimal',
    bool: 'boolean',
    date: 'date',
    time: 'time',
    timestamp: 'datetime',
    timestamptz: 'datetime',
    uuid: 'uuid',
    json: 'json',
    jsonb: 'json',
    bytea: 'bytes',
  } as const),
);

const KINDS = { p: 'primary', u: 'unique', x: 'exclusion', f: 'reference', c: 'check' } as const;
const TABLE_KINDS = { r: 'table', p: 'table', v: 'view', m: 'view', f: 'virtual' } as const;
const ON_DELETE: Record<string, CatalogConstraint['onDelete']> = {
  a: 'restrict',
  r: 'restrict',
  c: 'cascade',
  n: 'setNull',
  d: 'setDefault',
};

async function rowsOf<Row>(run: RunSql, text: string, parameters: unknown[] = []): Promise<Row[]> {
  return (await run(text, parameters)).map((row) => JSON.parse(row.json as string) as Row);
}

function byTable<Row extends { table: string }>(rows: Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>(rows.map((row) => [row.table, []]));
  for (const row of rows) groups.get(row.table)!.push(row);
  return groups;
}

/** A column's type, and then each that lies under it, through domains and into one array. */
function layersOf(column: ColumnRow, types: Map<string, TypeRow>): TypeRow[] {
  const layers = [types.get(column.type)!];
  for (let isInArray = false; ;) {
    const { base, item } = layers.at(-1)!;
    const under = base ?? (isInArray ? null : item);
    if (!under) return layers;
    isInArray ||= !base;
    layers.push(types.get(under)!);
  }
}

function familyOf(type: TypeRow): ColumnFamily {
  if (type.labels) return 'enum';
  if (type.name === 'citext') return 'text';
  return (type.isBuiltIn && FAMILIES.get(type.name)) || 'other';
}

/** A type's modifier is stored plus 4. A numeric's scale is its last 11 bits, and may be negative. */
function sizeOf(type: TypeRow, modifier: number | undefined): Partial<CatalogColumn> {
  if (modifier === undefined || !type.isBuiltIn) return {};
  if (type.name === 'varchar' || type.name === 'bpchar') return { maxLength: modifier - 4 };
  if (type.name !== 'numeric') return {};
  return { precision: (modifier - 4) >> 16, scale: (((modifier - 4) & 0x7ff) ^ 1024) - 1024 };
}

function describeColumn(row: ColumnRow, layers: TypeRow[], table: TableRow): CatalogColumn {
  const type = layers.at(-1)!;
  const arrayAt = layers.slice(0, -1).findIndex((layer) => !layer.base);
  const outer = arrayAt < 0 ? layers : layers.slice(0, arrayAt);
  const isView = TABLE_KINDS[table.relkind] === 'view';
  // A domain has its own copy of the default of the domain under it.
  const source = row.defaultSql !== null || row.identity || row.isComputed || isView ? row : layers[0]!;
  const constant = source.defaultSql === null ? null : constantOf(source.defaultSql);
  const defaultSql = constant === null ? undefined : source.defaultSql!;
  const isCounted =
    row.identity !== '' || /^\(*nextval\('(?:[^']|'')*'::regclass\)[\w:) ]*$/.test(defaultSql ?? '');
  return {
    name: row.name,
    declaredType: row.declaredType,
    family: familyOf(type),
    isArray: arrayAt >= 0,
    isNested: row.dimensions > 1 || undefined,
    baseType: type.name,
    castType: type.sqlName,
    ...sizeOf(
      type,
      [row, ...layers].map((each) => each.modifier).find((modifier) => modifier >= 0),
    ),
    labels: type.labels ?? undefined,
    // An outer join gives null even for a domain that refuses it.
    isNullable: isView || !(row.isNotNull || outer.some((layer) => layer.isNotNull)),
    hasDefault: defaultSql !== undefined || row.identity !== '' || row.isComputed,
    constantDefault: constant ?? undefined,
    defaultSql,
    isGenerated: row.isComputed || row.identity === 'a',
    isLooselyCollated: row.isLooselyCollated || undefined,
    isDenied: (table.mayRead && !row.mayRead) || undefined,
    sequence: (isCounted && source.sequence) || undefined,
    comment: row.comment ?? undefined,
  };
}

function describeConstraint(row: ConstraintRow): CatalogConstraint {
  const isPartial = row.isPartial || row.isOfPartition;
  return {
    kind: row.kind === 'p' && isPartial ? 'unique' : KINDS[row.kind],
    name: row.name,
    columns: [...new Set(row.columns)],
    isPartial: isPartial || undefined,
    condition: row.condition ?? undefined,
    target: row.target ?? undefined,
    onDelete: ON_DELETE[row.onDelete ?? ''],
    isDeferred: row.isDeferred || undefined,
  };
}

function describeTable(
  table: TableRow,
  columns: ColumnRow[],
  constraints: ConstraintRow[],
  types: Map<string, TypeRow>,
): CatalogTable {
  const own = new Set(constraints.filter((each) => !each.isOfPartition).map((each) => each.name));
  const domainChecks = columns.flatMap((column) =>
    layersOf(column, types)
      .flatMap((layer) => layer.checks ?? [])
      .map((check): CatalogConstraint => ({ kind: 'check', ...check, columns: [column.name] })),
  );
  const can = (bit: number) => table.isReachable && (table.writes & bit) !== 0;
  return {
    schema: table.schema,
    name: table.name,
    kind: table.isPartition ? 'partition' : TABLE_KINDS[table.relkind],
    columns: columns.map((column) => describeColumn(column, layersOf(column, types), table)),
    constraints: [
      ...constraints.filter((each) => !each.isOfPartition || !own.has(each.name)).map(describeConstraint),
      ...domainChecks,
    ],
    partitionedBy: [...new Set(table.partitionedBy)],
    hasTriggers: table.hasTriggers,
    isUnfilled: !table.isFilled || undefined,
    may: {
      read: table.isReachable && table.mayRead,
      create: can(8) && table.mayCreate,
      update: can(4) && table.mayUpdate,
      delete: can(16) && table.mayDelete,
    },
    comment: table.comment ?? undefined,
  };
}

/** Reads the end of each text key's index. A row policy could fail for want of a setting, so its table is left alone. */
async function sampleKeys(run: RunSql, tables: { row: TableRow; table: CatalogTable }[]): Promise<void> {
  const keys = tables.flatMap(({ row, table }) => {
    const [name, second] = table.constraints.find((each) => each.kind === 'primary')?.columns ?? [];
    const column = table.columns.find((each) => each.name === name);
    if (column?.family !== 'text' || second !== undefined || column.isDenied) return [];
    if (!table.may.read || row.hasRowSecurity) return [];
    const key = `t.${quoted(column.name)}`;
    return [
      { column, select: `array(select ${key}::text from ${row.sqlName} t order by ${key} desc limit 15)` },
    ];
  });
  if (keys.length === 0) return;
  const values = keys.map(({ select }, at) => `(${at}, ${select})`).join(', ');
  const samples = await rowsOf<string[]>(
    run,
    `select pg_catalog.to_json(sample)::text as json from (values ${values}) samples(place, sample) order by place`,
  );
  for (const [at, { column }] of keys.entries()) column.sample = typicalOf(samples[at]!);
}

export const postgresCatalog: CatalogReader = {
  listTables: (run) => rowsOf<TableName>(run, NAMES),
  async describeTables(run, names) {
    const wanted = new Set(names.map(({ schema, name }) => JSON.stringify({ schema, name })));
    const parameters = [`[${[...wanted].join(',')}]`];
    const rows = await rowsOf<TableRow>(run, TABLES, parameters);
    const columns = byTable(await rowsOf<ColumnRow>(run, COLUMNS, parameters));
    const constraints = byTable(await rowsOf<ConstraintRow>(run, CONSTRAINTS, parameters));
    const types = new Map((await rowsOf<TypeRow>(run, TYPES, parameters)).map((type) => [type.oid, type]));
    const tables = new Map(
      rows.map((row) => [
        JSON.stringify({ schema: row.schema, name: row.name }),
        { row, table: describeTable(row, columns.get(row.oid) ?? [], constraints.get(row.oid) ?? [], types) },
      ]),
    );
    await sampleKeys(run, [...tables.values()]);
    return names.flatMap(({ schema, name }) => tables.get(JSON.stringify({ schema, name }))?.table ?? []);
  },
};
