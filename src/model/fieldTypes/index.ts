import { bigintType } from './bigint.js';
import { booleanType } from './boolean.js';
import { bytesType } from './bytes.js';
import { datetimeType, dateType, timeType } from './dates.js';
import { enumType } from './enum.js';
import type { FieldType, FieldTypeName } from './FieldType.js';
import { fileType } from './file.js';
import { jsonType } from './json.js';
import { listType } from './list.js';
import { decimalType, floatType, integerType } from './numbers.js';
import { stringType, textListType, textType } from './text.js';
import { uuidType } from './uuid.js';

/** The types that an attribute can declare, and the one that `UserModel` uses for `groups`. */
export type StoredType = FieldTypeName | 'textList';

export const fieldTypes: Readonly<Record<StoredType, FieldType>> = {
  string: stringType,
  text: textType,
  integer: integerType,
  float: floatType,
  decimal: decimalType,
  boolean: booleanType,
  date: dateType,
  time: timeType,
  datetime: datetimeType,
  uuid: uuidType,
  enum: enumType,
  json: jsonType,
  file: fileType,
  bigint: bigintType,
  list: listType,
  bytes: bytesType,
  textList: textListType,
};
