import type { EntityInfo } from '../model/EntityInfo.js';
import type { Problem } from '../query/EntityError.js';
import {
  unreadable,
  Unreadable,
  type ColumnReader,
  type Form,
  type Setting,
} from './columns/ColumnReader.js';
import { findTotals } from './columns/findTotals.js';
import type { Mapping } from './columns/matchColumns.js';
import { decimalShownBy } from './columns/numberColumn.js';
import { plainText } from './columns/plainText.js';
import { readerOf } from './columns/readerOf.js';
import { isBlank, type Sheet, type SheetRow } from './file/Sheet.js';
import type { RowProblem, SheetRecord } from './import/ImportRequest.js';
import { checkRowCount } from './limits.js';
import type { Pacer } from './Pacer.js';
import { sheetProblem } from './sheetMessages.js';

/** Rows that are not taken as records unless the user says so. */
export type RowKind = 'hidden' | 'totals';

export interface Layout {
  /** The position of the header among the sheet's rows. */
  header: number;
  mapping: Mapping;
  /** By column. */
  answers?: Readonly<Record<number, Form>>;
  locale?: string | undefined;
  include?: readonly RowKind[];
}

export interface Reading {
  records: SheetRecord[];
  /** The row of each record. */
  rows: SheetRow[];
  problems: RowProblem[];
  settings: (Setting & { column: number })[];
  /** The rows of each kind, included or not. */
  lines: Record<RowKind, number[]>;
}

const ERROR_CELL =
  /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|FIELD!|BLOCKED!|CONNECT!|BUSY!|UNKNOWN!|ERROR!|GETTING_DATA)$/;
const MOST_ROWS_FOR_HINTS = 1000;

function columnsOf(entity: EntityInfo, sheet: Sheet, { mapping, answers, locale }: Layout) {
  const { separator, is1904 = false } = sheet;
  return mapping.flatMap((name, index) => {
    if (name === undefined) return [];
    const field = entity.findField(name);
    const reader: ColumnReader = field
      ? readerOf({ field, answers: answers?.[index] ?? {}, locale, separator, is1904 })
      : { read: plainText };
    // A column of keys may hold labels too, unless those have a column of their own.
    const navigation = field?.reference?.name;
    return { index, name, field, reader, spillsInto: mapping.includes(navigation) ? undefined : navigation };
  });
}

/** Columns that are left out still tell how the file writes numbers. */
function hintsOfUnmapped(rows: readonly SheetRow[], mapping: Mapping): Form[] {
  const first = rows.slice(0, Math.ceil((MOST_ROWS_FOR_HINTS * 10) / Math.max(mapping.length, 10)));
  return mapping.flatMap((name, index) => {
    if (name !== undefined) return [];
    return {
      decimal: decimalShownBy(first.map(({ cells }) => cells[index] ?? '').filter((cell) => !isBlank(cell))),
    };
  });
}

/** Turns the rows below a sheet's header into typed values. */
export async function readRecords(
  entity: EntityInfo,
  sheet: Sheet,
  layout: Layout,
  pacer: Pacer,
): Promise<Reading> {
  const { mapping, include = [] } = layout;
  const isWorkbook = sheet.separator === undefined;
  const header = sheet.rows[layout.header]?.cells ?? [];
  const named = header.findLastIndex((cell) => !isBlank(cell)) + 1;
  const columns = columnsOf(entity, sheet, layout);

  /** A cell too many or too few may have moved the others into the wrong columns. */
  const hasWrongWidth = ({ cells }: SheetRow) =>
    !isWorkbook &&
    (cells.length < named || (cells.length > header.length && !cells.slice(header.length).every(isBlank)));
  /** A note beside the table is no record. Its column is reported as one without a field. */
  const isBesideTable = ({ cells }: SheetRow) =>
    isWorkbook && cells.every((cell, at) => isBlank(cell) || (isBlank(header[at]) && !mapping[at]));
  const repeatsHeader = ({ cells }: SheetRow) =>
    columns.length > 1 && columns.every(({ index }) => cells[index] === header[index]);

  const rows: SheetRow[] = [];
  const hidden: SheetRow[] = [];
  await pacer.each(sheet.rows.slice(layout.header + 1), (row) => {
    if (isBesideTable(row)) return;
    if (row.isHidden) hidden.push(row);
    if (row.isHidden && !include.includes('hidden')) return;
    rows.push(row);
    if (hasWrongWidth(row)) return;
    for (const { index, reader } of columns)
      if (!isBlank(row.cells[index])) reader.survey?.(row.cells[index] ?? '', row.line);
  });
  checkRowCount(sheet.isCut ? Infinity : rows.length);
  const evidence = {
    shown: columns.flatMap(({ reader }) => reader.evidence?.() ?? []),
    hinted: [...columns.flatMap(({ reader }) => reader.hint?.() ?? []), ...hintsOfUnmapped(rows, mapping)],
  };
  const settings = columns.flatMap(({ index, reader }) =>
    (reader.settle?.(evidence) ?? []).map((setting) => ({ ...setting, column: index })),
  );

  let problems: RowProblem[] = [];
  function readRow(row: SheetRow): SheetRecord {
    const { line, cells } = row;
    const record: SheetRecord = { line, values: {} };
    const refuse = (problem: Problem, field?: string) => {
      problems.push({ ...problem, line, field });
      record.isBad = true;
      return record;
    };
    if (hasWrongWidth(row))
      return refuse(sheetProblem('sheet.cellCount', { found: cells.length, expected: named }));
    if (repeatsHeader(row)) return refuse(sheetProblem('sheet.repeatedHeader'));
    for (const { index, name, field, reader, spillsInto } of columns) {
      const cell = cells[index] ?? '';
      const isEmpty = field?.type.comparesAs === 'text' ? cell === '' : isBlank(cell);
      const isError = isWorkbook && typeof cell === 'string' && ERROR_CELL.test(cell);
      const value = isEmpty ? null : isError ? unreadable('sheet.errorCell', cell) : reader.read(cell);
      if (!(value instanceof Unreadable)) record.values[name] = value;
      else if (spillsInto && !isError) record.values[spillsInto] = plainText(cell);
      else refuse(value.problem, name);
    }
    return record;
  }
  const records = await pacer.map(rows, readRow);

  const totals = await findTotals(rows, records, columns, include.includes('hidden') ? [] : hidden, pacer);
  if (totals.size > 0 && !include.includes('totals')) {
    problems = problems.filter(({ line }) => !totals.has(line));
    for (const record of records.filter(({ line }) => totals.has(line))) {
      record.isBad = true;
      problems.push({ ...sheetProblem('sheet.totals'), line: record.line });
    }
  }
  return {
    records,
    rows,
    problems,
    settings,
    lines: { hidden: hidden.map(({ line }) => line), totals: [...totals] },
  };
}
