import type { FieldInfo } from '../../model/FieldInfo.js';
import { problem } from '../../model/problems.js';
import { quote, type Problem } from '../../query/EntityError.js';
import { textOf, type Cell } from '../file/Sheet.js';
import { sheetProblem, type SheetKey } from '../sheetMessages.js';

/** How a column is written. */
export interface Form {
  decimal?: '.' | ',' | undefined;
  order?: 'dayFirst' | 'monthFirst' | undefined;
  /** The first of the hundred years in which a year of two digits lies. */
  century?: '1900' | '1930' | '1960' | '2000' | undefined;
  zone?: 'utc' | 'local' | undefined;
}

/** One respect in which a column can be read in several ways. */
export interface Setting {
  about: keyof Form;
  /** How it is read. Undefined where that is open, or makes no difference. */
  value: Form[keyof Form];
  /** The first value that reads differently in another way. */
  example: { text: string; line: number } | undefined;
  /** Only the file's author knows. It stays true once they have answered. */
  isOpen: boolean;
}

/** What the columns of a file say about how it is written. */
export interface Evidence {
  /** By the values of the columns that fill number and date fields. It can decide. */
  shown: readonly Form[];
  /** By less sure signs. It can only turn an assumption into a question. */
  hinted: readonly Form[];
}

export interface ColumnContext {
  field: FieldInfo;
  /** The user's choices, which outrank all else. */
  answers: Form;
  locale: string | undefined;
  /** Undefined for a workbook. */
  separator: string | undefined;
  is1904: boolean;
}

/** Reads one column in two passes, so that all of its cells are read the same way. Neither sees a blank cell. */
export interface ColumnReader {
  survey?(cell: Cell, line: number): void;
  /** What the column's own values show, for the other columns. */
  evidence?(): Form;
  hint?(): Form;
  /** Decides the form. */
  settle?(evidence: Evidence): Setting[];
  /** A value of the field, or an `Unreadable`. */
  read(cell: Cell): unknown;
}

export class Unreadable {
  constructor(readonly problem: Problem) {}
}

export const unreadable = (key: SheetKey, cell: Cell): Unreadable =>
  new Unreadable(sheetProblem(key, { value: quote(textOf(cell)) }));

/** What a form says of the same text. */
export const notAValue = (field: FieldInfo, value: unknown): Unreadable =>
  new Unreadable(problem(field.type.refusal(value)));

/** East Asian keyboards type digits and punctuation at full width. */
export const narrow = (text: string): string =>
  text.replace(/[！-～]/g, (letter) => letter.normalize('NFKC')).trim();
