import { numbers, testColumnForms, texts } from '../../support/columnForms.js';

const at = (text: string) => new Date(`${text}Z`);
const RATINGS = { 'PG-13': 'PG-13', G: 'G', 'in progress': 'In progress' };
const UUIDS = ['a', '0', 'f'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);

// Far from UTC, so that an instant that passes through local time comes out wrong.
process.env.TZ = 'Pacific/Auckland';

await testColumnForms(
  {
    'char(n)': {
      column: 'char(4)',
      field: {},
      stored: texts('ab', 'AB', 'abcd', 'b'),
      operands: ['ab ', 'abcde', ' '],
    },
    'varchar(n)': {
      column: 'varchar(3)',
      field: {},
      stored: texts('abc', 'é', 'Z', 'a '),
      operands: ['abcd', 'a'],
    },
    citext: {
      column: 'citext',
      field: {},
      stored: texts('Ada', 'ada', 'Éva', 'bob'),
      operands: ['ADA', 'é'],
    },
    'text whose collation ignores case': {
      column: 'text collate folded',
      field: {},
      stored: texts('Ada', 'ada', 'bob'),
      operands: ['ADA'],
    },
    'inet as text': {
      column: 'inet',
      field: {},
      stored: texts('10.0.0.1', '9.0.0.0/8', '::1'),
      operands: ['10.', 'no address'],
    },
    'an interval as text': {
      column: 'interval',
      field: {},
      stored: texts('1 day', '24:00:00', '02:00:00'),
      operands: ['soon'],
    },
    'a tsvector as text': {
      column: 'tsvector',
      field: { type: 'text' },
      stored: [
        [`'b a'`, `'a' 'b'`],
        [`'c'`, `'c'`],
      ],
    },
    smallint: {
      column: 'smallint',
      field: { type: 'integer' },
      stored: numbers(-32768, 9, 32767, 32767),
      operands: [32768, -2147483648],
    },
    'a domain': {
      column: 'year',
      field: { type: 'integer' },
      stored: numbers(2006, 1999),
      operands: [0, 3000],
    },
    bigint: {
      column: 'bigint',
      field: { type: 'bigint' },
      stored: texts('9007199254740993', '9007199254740992', '9', '-10'),
    },
    real: {
      column: 'real',
      field: { type: 'float' },
      stored: numbers(0.1, 0.3, 4.99, -2),
      operands: [0.1 + 0.2, 1e300, 1e-300],
    },
    'floats that are no numbers': {
      column: 'double precision',
      field: { type: 'float' },
      stored: numbers(1.5, -2),
      unheld: [`'NaN'`, `'-Infinity'`],
    },
    'numeric(p, s)': {
      column: 'numeric(4, 2)',
      field: { type: 'decimal' },
      stored: texts('9.99', '10.00', '-0.50'),
      unheld: [`'NaN'`],
      operands: ['9.991', '1000'],
    },
    money: {
      column: 'money',
      field: { type: 'decimal' },
      stored: texts('1234.50', '9.99', '-3.00'),
      operands: ['9.991', '9'.repeat(30)],
    },
    'a native enum': {
      column: 'rating',
      field: { options: { ...RATINGS } },
      stored: texts('G', 'in progress', 'PG-13', 'G'),
    },
    'a native enum with a label that the model lacks': {
      column: 'rating',
      field: { options: { G: 'G', 'PG-13': 'PG-13' } },
      stored: texts('G', 'PG-13'),
      unheld: [`'in progress'`],
    },
    'a timestamp without a zone': {
      column: 'timestamp',
      field: { type: 'datetime' },
      stored: [
        [`'2021-04-04 02:30:00'`, at('2021-04-04T02:30:00')],
        [`'2020-01-01 00:00:00.123999'`, at('2020-01-01T00:00:00.123')],
      ],
    },
    'endless instants': {
      column: 'timestamptz',
      field: { type: 'datetime' },
      stored: [[`'2020-01-01 12:00+02'`, at('2020-01-01T10:00:00')]],
      unheld: [`'infinity'`, `'-infinity'`],
    },
    'days outside our calendar': {
      column: 'date',
      field: { type: 'date' },
      stored: texts('2020-02-29', '1999-12-31'),
      unheld: [`'infinity'`, `'0044-03-15 BC'`],
    },
    'UUIDs in text': { column: 'varchar(36)', field: { type: 'uuid' }, stored: texts(...UUIDS) },
    'an array of texts': {
      column: 'varchar(9)[]',
      field: { type: 'list' },
      stored: [
        [`'{b,a,b}'`, ['b', 'a', 'b']],
        [`array['x,"y"\\', 'NULL', '']`, ['x,"y"\\', 'NULL', '']],
      ],
      operands: ['A', 'longer than nine'],
    },
    'an array of integers': {
      column: 'integer[]',
      field: { type: 'list' },
      stored: [
        [`'{10,9}'`, ['10', '9']],
        [`'{1}'`, ['1']],
      ],
      operands: ['x'],
    },
    'an array of enums': {
      column: 'rating[]',
      field: { type: 'list' },
      stored: [
        [`'{G,"in progress"}'`, ['G', 'in progress']],
        [`'{G}'`, ['G']],
      ],
      operands: ['R'],
    },
    'an array as JSON': {
      column: 'integer[]',
      field: { type: 'json' },
      stored: [
        [`'{1,null}'`, [1, null]],
        [`'{}'`, []],
      ],
    },
    jsonb: {
      column: 'jsonb',
      field: { type: 'json' },
      stored: [
        [`'{"a": [1.50]}'`, { a: [1.5] }],
        [`'"text"'`, 'text'],
      ],
    },
  },
  `create extension citext;
   create collation folded (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
   create domain year as integer check (value between 1901 and 2155);
   create type rating as enum ('PG-13', 'G', 'in progress');`,
);
