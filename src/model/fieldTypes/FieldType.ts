import type { FieldShape } from '../../query/shape.js';
import type { ProblemKey } from '../problems.js';

/**
 * The ways in which a database can hold and compare a value. Each decides on the column, the SQL and the GraphQL
 * scalar, so that types which are stored alike need no code on the server. A `symbol` is text that sorts by code point.
 */
export type StorageKind =
  | 'text'
  | 'symbol'
  | 'integer'
  | 'bigint'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'uuid'
  | 'json'
  | 'list'
  | 'bytes';

/** Labels by key. */
export type EnumOptions = Readonly<Record<string, string>>;

export interface TextContext {
  /** A BCP 47 tag. Without one, the runtime's own. */
  locale?: string | undefined;
  options?: EnumOptions | undefined;
  /** The value that the text is an edit of. It settles what the text leaves open, such as which of two 02:30s is meant. */
  edited?: unknown;
  /** Whether a number keeps the places that its field's `format` would round away. */
  isExact?: boolean | undefined;
}

/**
 * All that forms, search, CSV and the server know about one type: none of them asks for a type's name. No method is
 * given null.
 */
export interface FieldType<V = unknown> {
  readonly storedAs: StorageKind;
  readonly comparesAs: FieldShape['comparesAs'];
  /** The type of what a condition compares the value with, where that is another: text for a list of texts. */
  readonly operandType?: FieldType;
  /** Its input, where the field names none. */
  readonly displayType: string;
  /** The least width of its column in a list, in pixels. Default: room for a short number. */
  readonly columnWidth?: number;
  /** A quantity, which is aligned and grouped as a number and can be totalled. */
  readonly isNumeric?: boolean;
  /** A number without a fraction. */
  readonly isWhole?: boolean;
  /** A number that is held as a string of its exact digits. */
  readonly isDigits?: boolean;
  /** It may run to many lines, so it does not name a row. */
  readonly isLong?: boolean;
  /** Its value, or each item of a list, is one of the keys of the field's `options`. */
  readonly hasOptions?: boolean;
  /** Its value is the id of an uploaded file, which belongs to one row. */
  readonly isFile?: boolean;
  /** A list whose order and repeats count. Validators test each item, and without items it counts as no value. */
  readonly isSequence?: boolean;
  /** Reads a value from a program or the wire. Undefined where it is not one. */
  coerce(value: unknown, options?: EnumOptions): V | undefined;
  /** Why `coerce` or `parse` refused a value. */
  refusal(value: unknown): ProblemKey;
  /** Reads what a person typed. Undefined where it is not a value. */
  parse(text: string, context: TextContext): V | undefined;
  /** Text for an input, which `parse` reads back. */
  toText(value: V, context: TextContext): string;
  /** Text for reading. */
  format(value: V, context: TextContext): string;
  compare(a: V, b: V): number;
  /** The words of a value that is markup. Text is matched against these. */
  readonly textOf?: (markup: string) => string;
}
