import type { FieldTypeName } from '../model/fieldTypes/index.js';

/** Field types by the lowered names of the scalars that GraphQL, GraphQL.NET and PostGraphile have. */
export const TYPE_OF_SCALAR: Readonly<Record<string, FieldTypeName>> = {
  string: 'string',
  uri: 'string',
  internetaddress: 'string',
  int: 'integer',
  short: 'integer',
  byte: 'integer',
  float: 'float',
  decimal: 'decimal',
  bigfloat: 'decimal',
  boolean: 'boolean',
  date: 'date',
  dateonly: 'date',
  time: 'time',
  timeonly: 'time',
  datetime: 'datetime',
  datetimeoffset: 'datetime',
  id: 'uuid',
  uuid: 'uuid',
  guid: 'uuid',
  json: 'json',
  keyvaluehash: 'json',
};

/** Schemas have one type for a line and a page of text, so only the name can tell them apart. */
export const looksLong = (name: string): boolean =>
  /(description|notes?|comments?|body|summary|bio|biography)$/i.test(name);
