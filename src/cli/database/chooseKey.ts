import type { CatalogColumn, CatalogTable } from '../../../test/server/db/catalog/Catalog.js';
import { stampNamed } from '../../data/stampNamed.js';
import type { EntityOptions } from '../../model/options.js';
import { wordsOf } from '../labels.js';

export interface Key {
  /** None where its rows cannot be told apart. */
  columns: CatalogColumn[];
  /** What a person should know of the choice. */
  note?: string;
}

export const isIdLike = (name: string): boolean =>
  /^(id|uuid|guid|pk|.*[a-z]{3}id)$/.test(wordsOf(name).at(-1) ?? '');

export const isRowid = ({ name, castType, hasDefault }: CatalogColumn): boolean =>
  castType === undefined && hasDefault && /^(rowid|_rowid_)$/.test(name);

/** The sets of columns that no two rows share, with the primary key first. */
export function uniquesOf({ constraints, columns }: CatalogTable): CatalogColumn[][] {
  return (['primary', 'unique'] as const)
    .flatMap((kind) => constraints.filter((each) => each.kind === kind && !each.isPartial))
    .map((unique) => unique.columns.flatMap((name) => columns.find((column) => column.name === name) ?? []));
}

const canBeKey = ({ family, isArray, isDenied }: CatalogColumn) =>
  !isArray && !isDenied && family !== 'bytes' && family !== 'json';

const isCounted = (column: CatalogColumn) =>
  column.sequence !== undefined || (column.family === 'uuid' && column.hasDefault && !column.constantDefault);

const listOf = (columns: CatalogColumn[]) => columns.map(({ name }) => name).join(' and ');

function keyOfTable(table: CatalogTable): Key | undefined {
  const uniques = uniquesOf(table).filter((columns) => columns.every(canBeKey));
  const rowid = table.columns.find(isRowid);
  const declared = table.constraints.some(({ kind }) => kind === 'primary') && !rowid;
  const [columns] = uniques.filter((unique) =>
    unique.every((column) => !column.isNullable && column !== rowid),
  );
  if (columns) {
    // PostgreSQL makes a partitioned table's key include the columns that choose the partition.
    const rest = columns.filter(({ name }) => !table.partitionedBy.includes(name));
    if (rest.length === 1 && columns.length > 1 && rest.every(isCounted))
      return { columns: rest, note: `is partitioned, and ${listOf(rest)} alone is taken as its key` };
    return declared ? { columns } : { columns, note: `has no primary key, so it goes by ${listOf(columns)}` };
  }
  if (rowid)
    return {
      columns: [rowid],
      note: "has no primary key, so it goes by SQLite's rowid, which a vacuum may change",
    };
  const guessed = guessKey(table.columns.filter(canBeKey));
  return (
    guessed && {
      columns: guessed,
      note: `has no primary key, so it goes by ${listOf(guessed)}, which should be unique`,
    }
  );
}

/** A serial, or the pair of a join table as Rails makes it. The server refuses a write that would hit two rows. */
function guessKey(columns: CatalogColumn[]): CatalogColumn[] | undefined {
  const serial = columns.find((column) => column.sequence !== undefined && !column.isNullable);
  if (serial) return [serial];
  const pair = columns.filter(({ name }) => !stampNamed(name));
  return pair.length === 2 && pair.every(({ name }) => /.(_id|Id)$/.test(name)) ? pair : undefined;
}

export function chooseKey(table: CatalogTable): Key {
  if (table.kind === 'view') {
    // Only a materialised view has an index, and even a unique one lets in null, as a grouping may well give.
    const indexed = uniquesOf(table).find(
      (columns) =>
        columns.length === 1 &&
        columns.every((column) => canBeKey(column) && (isIdLike(column.name) || /code$/i.test(column.name))),
    );
    return { columns: indexed ?? [] };
  }
  const hasPrimary = table.constraints.some(({ kind }) => kind === 'primary');
  const reason = hasPrimary ? 'its key cannot be part of an address' : 'it has no key';
  return (
    (table.kind === 'table' && keyOfTable(table)) || { columns: [], note: `can only be read: ${reason}` }
  );
}

export const keyKindOf = ({ family }: CatalogColumn): NonNullable<EntityOptions['key']> =>
  family === 'uuid' || family === 'integer' || family === 'bigint' ? family : 'text';

/** A UUID with or without dashes, a cuid, a ULID, an ObjectId or a Nano ID. */
const RANDOM =
  /^([\da-fA-F-]{36}|[\da-fA-F]{32}|(?=.*\d)[\da-z]{24,25}|(?=.*\d)[\dA-Z]{26}|(?=.*[a-z].*[a-z])(?=.*[A-Z].*[A-Z].*[A-Z].*[A-Z])[\w-]{21,32})$/;

/** Whether a text key is made up by a program, rather than chosen by people. */
export function isRandomKey(column: CatalogColumn, table: CatalogTable): boolean {
  if (column.family !== 'text') return false;
  if (/uuid|random|cuid|nanoid|ulid/i.test(column.defaultSql ?? '')) return true;
  if (column.sample !== undefined) return RANDOM.test(String(column.sample));
  if (column.maxLength !== undefined)
    return column.maxLength >= 25 && column.maxLength <= 36 && isIdLike(column.name);
  return (
    column.name === 'id' || (isIdLike(column.name) && table.columns.some(({ name }) => stampNamed(name)))
  );
}
