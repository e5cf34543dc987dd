// The types that an attribute can declare, under their names. Each has one line here and none anywhere else.
export { bigintType as bigint } from './bigint.js';
export { booleanType as boolean } from './boolean.js';
export { bytesType as bytes } from './bytes.js';
export { dateType as date } from './dates.js';
export { datetimeType as datetime } from './dates.js';
export { timeType as time } from './dates.js';
export { enumType as enum } from './enum.js';
export { enumListType as enumList } from './enumList.js';
export { fileType as file } from './file.js';
export { jsonType as json } from './json.js';
export { listType as list } from './list.js';
export { decimalType as decimal } from './numbers.js';
export { floatType as float } from './numbers.js';
export { integerType as integer } from './numbers.js';
export { stringType as string } from './text.js';
export { textType as text } from './text.js';
export { uuidType as uuid } from './uuid.js';
