import { numbers, testColumnForms, texts } from '../support/columnForms.js';

const at = (text: string) => new Date(`${text}Z`);

// Far from UTC, so that an instant that passes through local time comes out wrong.
process.env.TZ = 'Pacific/Auckland';

await testColumnForms({
  'text that ignores case': {
    column: 'text collate nocase',
    field: {},
    stored: texts('Ada', 'ada', 'Éva', 'bob', '_'),
    operands: ['ADA', 'é'],
  },
  'text that ignores trailing spaces': {
    column: 'text collate rtrim',
    field: {},
    stored: texts('a', 'a ', 'b'),
  },
  'text in a column without a type': {
    column: '',
    field: {},
    stored: [...texts('a', '010'), ['10', '10'], ['9', '9']],
  },
  'text in an integer column': {
    column: 'integer',
    field: { type: 'integer' },
    stored: numbers(10, 9),
    unheld: [`'n/a'`, `''`, '1.5', '9007199254740993'],
  },
  bigint: {
    column: 'bigint',
    field: { type: 'bigint' },
    stored: texts('9007199254740993', '9007199254740992', '9', '-10'),
  },
  'decimals as numbers': {
    column: 'decimal',
    field: { type: 'decimal' },
    stored: texts('9.99', '10', '0.1', '0.2', '-0.5'),
    operands: ['9.990', '9.991'],
  },
  'decimals as text': {
    column: 'text',
    field: { type: 'decimal' },
    stored: texts('9.99', '10.00', '100', '-0.5'),
  },
  'booleans of every form': {
    column: 'boolean',
    field: { type: 'boolean' },
    stored: [
      ['1', true],
      ['0', false],
      [`'t'`, true],
      [`'f'`, false],
    ],
  },
  'datetimes of every form': {
    column: 'datetime',
    field: { type: 'datetime' },
    stored: [
      [`'2020-01-02T03:04:05.000Z'`, at('2020-01-02T03:04:05')],
      [`'2020-01-02 13:04:05+10:00'`, at('2020-01-02T03:04:05')],
      ['1577934245', at('2020-01-02T03:04:05')],
      [`'2020-01-02'`, at('2020-01-02T00:00:00')],
      [`'2020-01-02 23:00'`, at('2020-01-02T23:00:00')],
      [`'2020-01-02 03:04:05.678901'`, at('2020-01-02T03:04:05.678')],
    ],
  },
  'datetimes in milliseconds': {
    column: 'datetime',
    field: { type: 'datetime' },
    stored: [
      ['86400000', at('1970-01-02T00:00:00')],
      [`'2020-01-02 03:04:05'`, at('2020-01-02T03:04:05')],
      ['1577934245001', at('2020-01-02T03:04:05.001')],
    ],
  },
  'text that is no datetime': {
    column: 'datetime',
    field: { type: 'datetime' },
    stored: [[`'2020-01-02 03:04:05'`, at('2020-01-02T03:04:05')]],
    unheld: [`'never'`, `'0000-00-00 00:00:00'`],
  },
  'days with a time of midnight': {
    column: 'date',
    field: { type: 'date' },
    stored: [[`'2020-02-29 00:00:00'`, '2020-02-29'], ...texts('2020-02-29', '1999-12-31')],
  },
  'an enum with a label that the model lacks': {
    column: 'varchar',
    field: { options: { 'PG-13': 'PG-13', 'in progress': 'In progress' } },
    stored: texts('in progress', 'PG-13'),
    unheld: [`'R'`],
  },
  'a list as JSON': {
    column: 'json',
    field: { type: 'list' },
    stored: [
      [`'["b", "a", "b"]'`, ['b', 'a', 'b']],
      [`'["c"]'`, ['c']],
    ],
    unheld: [`'--- yaml'`],
  },
  'JSON beside text that is none': {
    column: 'json',
    field: { type: 'json' },
    stored: [
      [`'{"a": 1}'`, { a: 1 }],
      [`'12'`, 12],
    ],
    unheld: [`'{oops'`],
  },
});
