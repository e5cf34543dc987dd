import type { FieldInfo } from '../../model/FieldInfo.js';
import { problem } from '../../model/problems.js';
import { quote, type Problem } from '../../query/EntityError.js';
import { textOf, type Cell } from '../file/Sheet.js';
import { sheetProblem, type SheetKey } from '../sheetMessages.js';

/** How a column is written, where its values leave that open. */
export interface Form {
  decimal?: '.' | ',';
  order?: 'dayFirst' | 'monthFirst';
  century?: '1900' | '2000';
  zone?: 'utc' | 'local';
}

/** Something that only the file's author knows, and a value that shows it. */
export interface Doubt {
  about: keyof Form;
  example: string;
}

export interface ColumnContext {
  field: FieldInfo;
  answers: Form;
  locale: string | undefined;
  /** Undefined for a workbook. */
  separator: string | undefined;
}

/** Reads one column in two passes, so that all of its cells are read the same way. Neither sees a blank cell. */
export interface ColumnReader {
  survey?(cell: Cell): void;
  /** Decides the form, and gives what the values did not settle, answered or not. */
  settle?(): Doubt[];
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
