import { fillTemplate } from '../model/problems.js';
import { EntityError, type ErrorCode, type Problem } from '../query/EntityError.js';

/** English text for what reading and importing a spreadsheet find. */
export const sheetMessages = {
  'sheet.tooLarge': 'This file is larger than {limit} MB. Split it into smaller files.',
  'sheet.tooLargeUnpacked': 'This workbook unpacks to more than {limit} MB. Split it into smaller files.',
  'sheet.tooManyRows': 'This file has more than {limit} rows. Split it into smaller files.',
  'sheet.empty': 'This file is empty.',
  'sheet.oldExcel':
    'This is an old (.xls) or password-protected Excel file. Save it as .xlsx or CSV, without a password.',
  'sheet.notSpreadsheet': 'This is not a CSV, TSV or .xlsx file, or it is damaged.',
  'sheet.encoding':
    'This file is neither Unicode nor Western European text: it would read as {value}. Choose its encoding, or save it as UTF-8.',
  'sheet.unknownEncoding': 'There is no encoding {value}.',
  'sheet.quotes':
    'A quoted value that starts in line {line} is not closed properly. Write a " inside quotes as "".',
  'sheet.noColumns': 'No column is named after a field of {entity}.',
  'sheet.unmatched': 'This column matches no field, or one that another column fills, and is left out.',
  'sheet.cellCount': 'The header has {expected} cells, but this row has {found}.',
  'sheet.totals': 'This looks like a row of totals, not a record.',
  'sheet.errorCell': 'This cell holds the spreadsheet error {value}.',
  'sheet.decimal':
    '{value} can be read with a decimal point or with a decimal comma. Give a locale, or write it without grouping.',
  'sheet.order': '{value} can be read day first or month first. Give a locale, or write it as YYYY-MM-DD.',
  'sheet.century': '{value} can be in the 1900s or the 2000s. Write the year with four digits.',
  'sheet.otherForm': '{value} is not written like the other values of this column.',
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
