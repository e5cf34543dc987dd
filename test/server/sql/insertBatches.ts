import type { Id, Values } from '../../../src/model/Backend.js';
import type { BoundColumn } from '../storage/BoundColumn.js';
import type { BoundTable } from '../storage/BoundTable.js';
import { partsOfId } from '../storage/compositeKey.js';
import { chunksOf } from './writeSql.js';

/** Rows that go into an existing table in one statement. */
interface Batch {
  rows: Values[];
  /** Puts the ids that the statement returns in the order of the rows, and leaves out any that it cannot place. */
  arrange: (ids: Id[]) => Id[];
}

const SPELLED_AS_GIVEN = ['text', 'symbol', 'uuid', 'integer', 'bigint'];

const asReturned = (ids: Id[]) => ids;

/** Undefined where nothing tells which id is which row's. All the rows leave out the same columns. */
function arrangerOf({ key }: BoundTable, rows: readonly Values[]): Batch['arrange'] | undefined {
  const [only] = key;
  if (key.every(({ name, kind }) => rows[0]?.[name] !== undefined && SPELLED_AS_GIVEN.includes(kind))) {
    const textOf = (parts: unknown[] = []) => JSON.stringify(parts.map(String));
    return (ids) => {
      const byParts = new Map(
        ids.map((id) => [textOf(key.length > 1 ? partsOfId(id, key.length) : [id]), id]),
      );
      return rows.flatMap((row) => byParts.get(textOf(key.map(({ name }) => row[name]))) ?? []);
    };
  }
  const isCounted =
    key.length === 1 && only?.facts?.defaultSql === undefined && /^(integer|bigint)$/.test(only?.kind ?? '');
  return isCounted ? (ids) => ids.toSorted((a, b) => Number(BigInt(a) - BigInt(b))) : undefined;
}

function runsOf(rows: readonly Values[], columns: readonly BoundColumn[]): Values[][] {
  const runs: Values[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    const isAlike =
      run && columns.every(({ name }) => (row[name] === undefined) === (run[0]?.[name] === undefined));
    if (isAlike) run.push(row);
    else runs.push([row]);
  }
  return runs;
}

/** Splits rows, in their order, into as few statements as their database allows. */
export function insertBatches(
  table: BoundTable,
  columns: readonly BoundColumn[],
  all: readonly Values[],
): Batch[] {
  if (table.dialect.existing.insertsAnyRows)
    return Array.from(chunksOf(all, columns.length), (rows) => ({ rows, arrange: asReturned }));
  return runsOf(all, columns)
    .flatMap((run) => [...chunksOf(run, columns.length)])
    .flatMap((rows) => {
      const hasValues = columns.some(({ name }) => rows[0]?.[name] !== undefined);
      const arrange = rows.length > 1 && hasValues && arrangerOf(table, rows);
      return arrange ? { rows, arrange } : rows.map((row) => ({ rows: [row], arrange: asReturned }));
    });
}
