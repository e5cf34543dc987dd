import type { Values } from '../model/Backend.js';
import { checkInRow } from '../model/conditions/checkInRow.js';
import type { Row } from '../model/CrudService.js';
import { describe, type EntityInfo } from '../model/EntityInfo.js';
import type { AnyModel, ModelClass } from '../model/Model.js';
import { EntityError, quote } from '../query/EntityError.js';
import { foldCase } from '../query/text.js';
import { describeColumns } from './columns/describeColumns.js';
import { findHeader, headersOf } from './columns/findHeader.js';
import { columnOf, matchSheet, type Mapping } from './columns/matchColumns.js';
import { readSheets, type FileContent } from './file/readSheets.js';
import type { Sheet } from './file/Sheet.js';
import type { SheetRecord } from './import/ImportRequest.js';
import { Pacer } from './Pacer.js';
import { readRecords } from './readRecords.js';
import { sheetError, sheetMessages, sheetProblem } from './sheetMessages.js';

export interface ReadCsvOptions {
  /** Settles `03/04/2021` and `1.234` where the other values of the column do not. A BCP 47 tag. */
  locale?: string;
  /** For a text file that is not Unicode, such as `windows-1250`, `macintosh` or `shift_jis`. */
  encoding?: string;
  /** The name of a workbook's sheet. Default: the visible one whose columns fit best. */
  sheet?: string;
  /** Takes without a problem what a workbook hides, or rows that look like totals. */
  include?: readonly ('hidden' | 'totals')[];
}

export interface CsvProblem {
  /** The line of a text file, or the row of a workbook. The first is 1. */
  line: number;
  /** The column's header. It is empty where a whole row or the whole file is meant. */
  column: string;
  message: string;
}

export interface CsvResult<T> {
  /** The rows that have no problem. An empty cell is null. */
  rows: Partial<Row<T>>[];
  problems: CsvProblem[];
}

/** Without a server a label stays a label, but a column that holds only keys gives those. */
function settleReferences(entity: EntityInfo, mapping: Mapping, records: readonly SheetRecord[]): void {
  for (const { name, field } of entity.fields.flatMap(({ reference }) => reference ?? [])) {
    if (!mapping.includes(name)) continue;
    const keyOf = (values: Values) => field.coerce(values[name]);
    const isAlone = !mapping.includes(field.name);
    const hasOnlyKeys =
      isAlone && field.comparesAs !== 'text' && records.every(({ values }) => keyOf(values) !== undefined);
    for (const { values } of records) {
      if (!hasOnlyKeys && values[name] !== null) continue;
      if (isAlone) values[field.name] = keyOf(values);
      delete values[name];
    }
  }
}

function findSheet(sheets: readonly Sheet[], name: string): Sheet {
  // Excel's names of sheets ignore case.
  const sheet = sheets.find(
    (candidate) => candidate.separator !== undefined || foldCase(candidate.name) === foldCase(name.trim()),
  );
  if (sheet) return sheet;
  const names = sheets.map((other) => quote(other.name)).join(', ');
  throw sheetError('VALIDATION', 'sheet.noSuchSheet', { value: quote(name), sheets: names });
}

/** What to say of a sheet that the caller did not name. */
function noticesOfChoice(
  entity: EntityInfo,
  [sheet, ...others]: [Sheet, ...Sheet[]],
  matches: number,
): string[] {
  const value = quote(sheet.name);
  if (sheet.isHidden) return [sheetProblem('sheet.hiddenSheet', { value }).message];
  return others.flatMap(({ name, rows, isHidden }) => {
    const header = findHeader(entity, rows);
    if (isHidden || header.matches < matches || header.index === rows.length - 1) return [];
    return sheetProblem('sheet.otherSheet', { value, other: quote(name) }).message;
  });
}

async function read(entity: EntityInfo, file: FileContent, options: ReadCsvOptions) {
  const { locale, encoding, include = [] } = options;
  const pacer = new Pacer();
  const sheets = await readSheets(entity, file, pacer, { encoding });
  const sheet = options.sheet === undefined ? sheets[0] : findSheet(sheets, options.sheet);
  const { index: header, matches } = findHeader(entity, sheet.rows);
  if (matches === 0) throw sheetError('VALIDATION', 'sheet.noColumns', { entity: entity.label });
  const headers = headersOf(sheet.rows[header]);
  const mapping = matchSheet(entity, sheet, header);
  const reading = await readRecords(entity, sheet, { header, mapping, locale, include }, pacer);
  const { records, problems } = reading;
  settleReferences(entity, mapping, records);

  const noRecords = new Set(problems.filter(({ field }) => field === undefined).map(({ line }) => line));
  const fields = entity.fields.filter(({ isSystem }) => !isSystem);
  await pacer.each(records, (record) => {
    const { line, values } = record;
    if (noRecords.has(line)) return;
    for (const field of fields) {
      if (!(field.name in values) || (field.reference && field.reference.name in values)) continue;
      for (const problem of checkInRow(field, values)) {
        problems.push({ ...problem, line, field: field.name });
        record.isBad = true;
      }
    }
  });

  const line = sheet.rows[header]?.line ?? 1;
  const notices = options.sheet === undefined ? noticesOfChoice(entity, sheets, matches) : [];
  const ofSheet = notices.map((message) => ({ line, column: '', message }));
  // An export has them, and has to read back without a problem.
  const computed = entity.formulaFields.map(({ name }) => name);
  const ofColumns = describeColumns(sheet, header)
    .filter(({ title }) => !computed.includes(title))
    .filter(({ index, isHidden }) => !mapping[index] || (isHidden && !include.includes('hidden')))
    .map(({ index, title }) => ({
      line,
      column: title,
      message: sheetMessages[mapping[index] ? 'sheet.hiddenColumn' : 'sheet.unmatched'],
    }));
  if (!include.includes('hidden'))
    for (const hidden of reading.lines.hidden)
      problems.push({ ...sheetProblem('sheet.hiddenRow'), line: hidden });
  const located = problems
    .sort((a, b) => a.line - b.line)
    .map(({ line, field, message }) => ({
      line,
      column: headers[columnOf(entity, mapping, field)] ?? '',
      message,
    }));
  return {
    rows: records.filter(({ isBad }) => !isBad).map(({ values }) => values),
    problems: [...ofSheet, ...ofColumns, ...located],
  };
}

/**
 * Reads a CSV, TSV or .xlsx file as typed values by field name. It needs no server. Whatever is wrong with the file
 * comes back in `problems`; nothing is guessed.
 *
 * @example
 * const { rows, problems } = await readCsv(Project, await readFile('projects.csv'), { locale: 'de' });
 * if (problems.length === 0) await server.system.create(Project, rows);
 */
export async function readCsv<T extends AnyModel>(
  model: ModelClass<T>,
  file: FileContent,
  options: ReadCsvOptions = {},
): Promise<CsvResult<T>> {
  try {
    return (await read(describe(model), file, options)) as CsvResult<T>;
  } catch (error) {
    if (!(error instanceof EntityError)) throw error;
    return {
      rows: [],
      problems: [{ line: Number(error.reason?.params?.line ?? 1), column: '', message: error.message }],
    };
  }
}
