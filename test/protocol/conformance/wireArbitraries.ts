import fc from 'fast-check';

const LETTERS = Array.from("aAbéÉßẞσςΣıİiIkK\u212aжЖ𐐀𐐨😀\uffe5%_\\*?[]^-' e\u0301øæ％");
const text = fc.string({ unit: fc.constantFrom(...LETTERS), maxLength: 3 });

/** Few values for each field, so that filters often match and sorts often tie. */
export const VALUES = {
  string: text,
  text: fc.oneof(text, fc.constantFrom('a\nb', 'École', 'éCOLE')),
  integer: fc.constantFrom(-2147483648, -1, 0, 2, 10, 2147483647),
  float: fc.constantFrom(-1e300, -0.5, 0, 0.1 + 0.2, 0.3, 2, 1e21, 2 ** 53 + 2, 2 ** 62 + 1024),
  decimal: fc.constantFrom(
    ...'-10 -9.5 -9.50 -0.001 0 0.00 9.5 10 10.0 100 90071992547409.9312 90071992547409.9313'.split(' '),
    ...'-90071992547409.9312 -90071992547409.9313'.split(' '),
  ),
  boolean: fc.boolean(),
  date: fc.constantFrom('0001-01-01', '1999-12-31', '2020-02-29', '2020-12-01', '9999-12-31'),
  time: fc.constantFrom('00:00:00', '09:30:00', '09:30:00.500', '09:30:01', '23:59:59.999'),
  datetime: fc.constantFrom(
    '0001-01-01T00:00:00.000Z',
    '1999-12-31T23:59:59.999Z',
    '2020-02-29T00:00:00.000Z',
    '2020-02-29T00:00:00.001Z',
  ),
  uuid: fc.constantFrom(
    ...['0', '9', 'a', 'f'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`),
  ),
  enum: fc.constantFrom('OPEN', 'SHUT', 'ajar'),
};

const EQUALITIES = ['equal', 'notEqual'];
const ORDERINGS = [...EQUALITIES, 'greaterThan', 'greaterThanOrEqual', 'lessThan', 'lessThanOrEqual'];
const MATCHES = [...ORDERINGS, 'contains', 'startsWith', 'endsWith', 'like', 'like'];
const part = fc.constantFrom(1, 2, 12, 29, 31, 1999, 2020);
const flag = fc.boolean();

function comparisonsOn(path, value, comparisons) {
  const common = {
    path: fc.constant(path),
    case: fc.constantFrom('ORDINAL', 'ORDINAL_IGNORE_CASE', 'IGNORE_ACCENTS'),
  };
  return fc.oneof(
    { weight: 5, arbitrary: fc.record({ ...common, comparison: fc.constantFrom(...comparisons), value }) },
    fc.record({
      ...common,
      comparison: fc.constantFrom('in', 'notIn'),
      value: fc.array(fc.option(value), { maxLength: 3 }),
    }),
    fc.record({ ...common, comparison: fc.constantFrom(...EQUALITIES) }),
  );
}

const onTypes = (names, comparisons) => names.map((name) => comparisonsOn(name, VALUES[name], comparisons));
const PARTS = ['date', 'datetime'].flatMap((name) =>
  ['year', 'month', 'day'].map((unit) => `${name}.${unit}`),
);

const ownField = fc.oneof(
  { weight: 6, arbitrary: fc.oneof(...onTypes(['string', 'text'], MATCHES)) },
  ...onTypes(['integer', 'float', 'decimal', 'decimal', 'date', 'time', 'datetime'], ORDERINGS),
  ...onTypes(['boolean', 'uuid', 'enum'], EQUALITIES),
  fc.oneof(...PARTS.map((path) => comparisonsOn(path, part, ORDERINGS))),
  fc.record({
    path: fc.constant('children.count'),
    comparison: fc.constantFrom(...ORDERINGS),
    value: fc.nat(2),
  }),
);

const route = fc.constantFrom(
  '@',
  '@',
  '@',
  '@',
  'parent.@',
  'children[@]',
  'parent.children[@]',
  'children[parent.@]',
);
const leaf = fc.tuple(ownField, route).map(([item, via]) => ({ ...item, path: via.replace('@', item.path) }));
const joined = (item) =>
  fc
    .tuple(item, flag, fc.constantFrom('and', 'or'))
    .map(([own, negate, connector]) => ({ ...own, negate, connector }));
const some = (item, maxLength = 2) => fc.array(item, { minLength: 1, maxLength });
const expression = joined(fc.oneof(leaf, leaf, fc.record({ groupedExpressions: some(joined(leaf), 3) })));
const conditions = some(fc.array(expression, { maxLength: 2 }));
const has = fc.record({ path: fc.constantFrom('children', 'parent'), conditions, negate: flag });

export const wireFilters = fc.oneof(
  fc.record({ where: some(joined(leaf), 1) }),
  fc.record({ where: some(expression, 3) }),
  fc.record({ conditions }),
  fc.record({ has: some(some(has)) }),
);

export const wireOrder = fc.array(
  fc.record({
    path: fc
      .tuple(fc.constantFrom('', '', 'parent.'), fc.constantFrom(...Object.keys(VALUES), ...PARTS, 'id'))
      .map((steps) => steps.join('')),
    descending: flag,
    displayOrder: flag,
  }),
  { maxLength: 3 },
);
