import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareText, foldCase, matchesPattern, patternOf } from '../../../src/query/text.js';

fc.configureGlobal({ seed: 1, numRuns: 2000 });

const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });

test('text is ordered as its UTF-8 bytes are', () => {
  const text = textOf('a', 'B', 'é', '\uff5e', '😀', '😁', '𐀀');
  fc.assert(
    fc.property(text, text, (a, b) => {
      expect(Math.sign(compareText(a, b))).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
    }),
  );
});

test('like agrees with a regular expression', () => {
  const meanings: Record<string, string> = {
    a: 'a',
    '😀': '😀',
    '%': '.*',
    _: '.',
    '\\%': '%',
    '\\\\': '\\\\',
  };
  const tokens = fc.array(fc.constantFrom(...Object.keys(meanings)), { maxLength: 5 });
  fc.assert(
    fc.property(textOf('a', '😀', '%', '\\', '\n'), tokens, (text, pattern) => {
      const expression = new RegExp(`^${pattern.map((token) => meanings[token]).join('')}$`, 'su');
      expect(matchesPattern(text, patternOf('like', pattern.join('')))).toBe(expression.test(text));
    }),
  );
});

test.each([
  ['contains', 'includes'],
  ['startsWith', 'startsWith'],
  ['endsWith', 'endsWith'],
] as const)('%s has no wildcards', (comparison, method) => {
  const text = textOf('a', '%', '_', '\\');
  fc.assert(
    fc.property(text, text, (whole, part) => {
      expect(matchesPattern(whole, patternOf(comparison, part))).toBe(whole[method](part));
    }),
  );
});

test.each([
  ['ÉCOLE', 'école'],
  ['ΟΔΟΣ', 'οδος'],
  ['ПРИВЕТ', 'привет'],
  ['STRAẞE', 'straße'],
])('%s and %s differ only in case', (upper, lower) => {
  expect(foldCase(upper)).toBe(foldCase(lower));
});
