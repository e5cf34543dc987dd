import type { EntityInfo } from '../model/EntityInfo.js';
import type { Problem } from '../query/EntityError.js';
import { unreadable, Unreadable, type ColumnReader, type Doubt, type Form } from './columns/ColumnReader.js';
import { isTotalsRow } from './columns/isTotalsRow.js';
import type { Mapping } from './columns/matchColumns.js';
import { plainText } from './columns/plainText.js';
import { readerOf } from './columns/readerOf.js';
import { isBlank, type Cell, type Sheet, type SheetRow } from './file/Sheet.js';
import type { RowProblem, SheetRecord } from './import/ImportRequest.js';
import { checkRowCount } from './limits.js';
import type { Pacer } from './Pacer.js';
import { sheetProblem } from './sheetMessages.js';

export interface Layout {
  /** The position of the header among the sheet's rows. */
  header: number;
  mapping: Mapping;
  /** By column. */
  answers?: Readonly<Record<number, Form>>;
  locale?: string | undefined;
}

export interface Reading {
  records: SheetRecord[];
  problems: RowProblem[];
  doubts: (Doubt & { column: number })[];
}

const ERROR_CELL = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)$/;

function columnsOf(entity: EntityInfo, { separator }: Sheet, { mapping, answers, locale }: Layout) {
  return mapping.flatMap((name, index) => {
    if (name === undefined) return [];
    const field = entity.findField(name);
    const reader: ColumnReader = field
      ? readerOf({ field, answers: answers?.[index] ?? {}, locale, separator })
      : { read: plainText };
    // A column of keys may hold labels too, unless those have a column of their own.
    const navigation = field?.reference?.name;
    return { index, name, field, reader, spillsInto: mapping.includes(navigation) ? undefined : navigation };
  });
}

/** A cell too many or too few may have moved the others into the wrong columns. */
function hasWrongWidth(cells: readonly Cell[], header: readonly Cell[], named: number): boolean {
  return cells.length < named || (cells.length > header.length && !cells.slice(header.length).every(isBlank));
}

/** Turns the rows below a sheet's header into typed values. */
export async function readRecords(
  entity: EntityInfo,
  sheet: Sheet,
  layout: Layout,
  pacer: Pacer,
): Promise<Reading> {
  const header = sheet.rows[layout.header]?.cells ?? [];
  const named = header.findLastIndex((cell) => !isBlank(cell)) + 1;
  const rows = sheet.rows.slice(layout.header + 1);
  checkRowCount(rows.length);
  const columns = columnsOf(entity, sheet, layout);
  await pacer.each(rows, ({ cells }) => {
    if (hasWrongWidth(cells, header, named)) return;
    for (const { index, reader } of columns) if (!isBlank(cells[index])) reader.survey?.(cells[index] ?? '');
  });
  const doubts = columns.flatMap(({ index, reader }) =>
    (reader.settle?.() ?? []).map((doubt) => ({ ...doubt, column: index })),
  );

  const problems: RowProblem[] = [];
  function readRow({ line, cells }: SheetRow): SheetRecord {
    const record: SheetRecord = { line, values: {} };
    const refuse = (problem: Problem, field?: string) => {
      problems.push({ ...problem, line, field });
      record.isBad = true;
    };
    if (hasWrongWidth(cells, header, named)) {
      refuse(sheetProblem('sheet.cellCount', { found: cells.length, expected: named }));
      return record;
    }
    for (const { index, name, field, reader, spillsInto } of columns) {
      const cell = cells[index] ?? '';
      const isEmpty = field?.type.comparesAs === 'text' ? cell === '' : isBlank(cell);
      const isError = sheet.separator === undefined && typeof cell === 'string' && ERROR_CELL.test(cell);
      const value = isEmpty ? null : isError ? unreadable('sheet.errorCell', cell) : reader.read(cell);
      if (!(value instanceof Unreadable)) record.values[name] = value;
      else if (spillsInto && !isError) record.values[spillsInto] = plainText(cell);
      else refuse(value.problem, name);
    }
    return record;
  }
  const records = await pacer.map(rows, readRow);

  const last = records.at(-1);
  const numberColumns = () =>
    columns
      .filter(({ field }) => field?.type.isNumeric && !field.isSystem && !field.reference)
      .map(({ name }) => records.map(({ values }) => Number(values[name] ?? 0)));
  if (last && isTotalsRow(rows.at(-1)?.cells ?? [], numberColumns)) {
    last.isBad = true;
    const others = problems.filter(({ line }) => line !== last.line);
    return { records, doubts, problems: [...others, { ...sheetProblem('sheet.totals'), line: last.line }] };
  }
  return { records, problems, doubts };
}
