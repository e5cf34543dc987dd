import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findRoundedNumber } from '../../../src/query/roundedNumbers.js';

test.each([
  '9007199254740993',
  '-9007199254740993',
  '1152921504606846976',
  '0.1234567890123456789',
  '90071992547409.9312',
  '1e400',
  '1E-400',
])('%s is found in JSON text, after strings that look like it', (number) => {
  expect(findRoundedNumber(`{"a\\\\": "\\" 12345678901234567891", "b": [1.5, ${number}]}`)).toBe(number);
});

test.each(['9007199254740992', '1.50000000000000000000', '100000000000000000000000', '0e999', '1E+308'])(
  '%s keeps its value, and is not found',
  (number) => expect(findRoundedNumber(`[${number}]`)).toBeUndefined(),
);

test('nothing is found in what JavaScript itself wrote', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.double(), (value, number) => {
      expect(findRoundedNumber(JSON.stringify([value, number]))).toBeUndefined();
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a number is found behind megabytes of escapes', () => {
  expect(findRoundedNumber(`[${JSON.stringify('a"'.repeat(1_000_000))}, 1e400]`)).toBe('1e400');
});
