import { fillTemplate } from '../model/problems.js';
import { EntityError, type ErrorCode, type Problem } from '../query/EntityError.js';

/** English text for what reading and importing a spreadsheet find. */
export const sheetMessages = {
  'sheet.tooLarge': 'This file is larger than {limit} MB. Split it into smaller files.',
  'sheet.tooLargeUnpacked': 'This workbook unpacks to more than {limit} MB. Split it into smaller files.',
  'sheet.tooManyRows': 'This file has more than {limit} rows. Split it into smaller files.',
  'sheet.tooManyCells': 'This workbook has more than {limit} cells. Split it into smaller files.',
  'sheet.tooManySheets': 'This workbook has more than {limit} sheets. Split it into smaller files.',
  'sheet.empty': 'This file is empty.',
  'sheet.oldExcel':
    'This is an old (.xls) or password-protected Excel file. Save it as .xlsx or CSV, without a password.',
  'sheet.notSpreadsheet': 'This is not a CSV, TSV or .xlsx file.',
  'sheet.archive': 'This is a zip archive, not a CSV, TSV or .xlsx file. Unpack it first.',
  'sheet.otherFormat':
    'The format of this file, {format}, cannot be read. Save it as .xlsx or as CSV in UTF-8.',
  'sheet.cutOff': 'This file is damaged: its end is missing or cannot be read. Download or save it again.',
  'sheet.damaged': 'This workbook is damaged: its part {part} cannot be read. Open it and save it again.',
  'sheet.encoding':
    'This file seems to be neither Unicode nor Western European text: what would read as {value} in windows-1252 is {other} in {encoding}. Choose its encoding, or save it as UTF-8.',
  'sheet.unknownEncoding': 'There is no encoding {value}.',
  'sheet.quotes':
    'A quoted value that starts in line {line} is not closed properly. Write a " inside quotes as "".',
  'sheet.noSuchSheet': 'There is no sheet {value} with anything in it. These have something: {sheets}.',
  'sheet.hiddenSheet': 'The sheet {value} is hidden in the workbook.',
  'sheet.otherSheet':
    'The sheet {value} was read. {other} fits as well, and is left out. Name the one to read.',
  'sheet.noColumns': 'No column is named after a field of {entity}.',
  'sheet.unmatched': 'This column matches no field, or one that another column fills, and is left out.',
  'sheet.cellCount': 'The header has {expected} cells, but this row has {found}.',
  'sheet.totals': 'This looks like a row of totals, not a record.',
  'sheet.repeatedHeader': 'This row repeats the names of the columns.',
  'sheet.hiddenRow': 'This row is hidden or filtered out in the workbook, and is left out.',
  'sheet.hiddenColumn': 'This column is hidden in the workbook, but its values are read.',
  'sheet.errorCell': 'This cell holds the spreadsheet error {value}.',
  'sheet.decimal':
    '{value} can be read with a decimal point or with a decimal comma. Give a locale, or write it without grouping.',
  'sheet.order': '{value} can be read day first or month first. Give a locale, or write it as YYYY-MM-DD.',
  'sheet.contested':
    '{value} reads one way in the locale and another way by the other columns of this file. Give the locale that the file is written in.',
  'sheet.century': '{value} can be in the 1900s or the 2000s. Write the year with four digits.',
  'sheet.otherForm': '{value} is not written like the other values of this column.',
  'sheet.notChosenForm': '{value} is not written in the format that was chosen for this column.',
  'sheet.rounded':
    '{value} may have been rounded, as a spreadsheet keeps only 15 digits. Give all of its digits, as text.',
  'sheet.repeatedTime':
    '{value} comes twice, as the clocks go back that night. Add its offset from UTC, such as +01:00.',
  'sheet.timeInDate': '{value} has a time of day, which this field cannot keep.',
  'sheet.duplicate': 'Line {line} is for the same record.',
  'sheet.manyMatches': 'Several records match this row. Give its ID.',
  'sheet.noSuchRecord': 'There is no {entity} {value}, or it is not available.',
  'sheet.ambiguousRecord': '{value} fits more than one {entity}. Give its ID in a column named {column}.',
  'sheet.labelDiffers': 'The ID {id} belongs to {label}, not to {value}. Clear the cell that is wrong.',
  'sheet.dependsOnBad': 'This refers to line {line}, which cannot be imported.',
  'sheet.stopped':
    'The import stopped at or after line {line}: {cause} Rows that were written before, and stay: {written}.',
};

export type SheetKey = keyof typeof sheetMessages;

export function sheetProblem(key: SheetKey, params?: Problem['params']): Problem {
  return { key, ...(params && { params }), message: fillTemplate(sheetMessages[key], params) };
}

/** Refuses a whole file. */
export function sheetError(code: ErrorCode, key: SheetKey, params?: Problem['params']): EntityError {
  const { message, ...reason } = sheetProblem(key, params);
  return new EntityError(code, message, { reason });
}
