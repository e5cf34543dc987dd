import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { compareDigits, exactDigits, sortKeyOfDigits } from '../../../src/model/fieldTypes/digits.js';
import { Book } from '../../fixtures/library.js';
import { useTimeZone } from '../../support/useTimeZone.js';

fc.configureGlobal({ seed: 1, numRuns: 500 });

const book = describe(Book);
const locale = fc.constantFrom('en', 'de', 'fr', 'de-CH', 'en-IN', 'sv', 'ar-EG', 'pt-BR', 'ja');
const instant = (min: string, max: string) =>
  fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });
const anyInstant = instant('0001-01-02', '9999-12-30');

/** A decimal as a whole number and its places, so that BigInt can say what is right. */
const scaled = fc.record({
  units: fc.oneof(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.bigInt(-120n, 120n)),
  places: fc.integer({ min: 0, max: 6 }),
});
const digitsOf = ({ units, places }: { units: bigint; places: number }) =>
  exactDigits(`${units}e-${places}`) as string;

test.each([
  ['title', fc.string({ unit: 'grapheme', minLength: 1 })],
  ['pages', fc.integer()],
  ['weight', fc.double({ noNaN: true, noDefaultInfinity: true })],
  ['price', scaled.map(digitsOf)],
  ['inPrint', fc.boolean()],
  ['published', anyInstant.map((date) => date.toISOString().slice(0, 10))],
  ['readingAt', anyInstant.map((date) => date.toISOString().slice(11, 23))],
  ['barcode', fc.uuid()],
  ['cover', fc.uuid()],
  ['genre', fc.constantFrom('NOVEL', 'POEMS', 'SHORT')],
  ['extras', fc.jsonValue()],
] as [string, fc.Arbitrary<unknown>][])(
  'parse reads back what toText wrote of %s, in any locale',
  (name, values) => {
    const field = book.field(name);
    fc.assert(
      fc.property(values, locale, (value, tag) => {
        expect(field.coerce(value)).not.toBeUndefined();
        expect(field.parse(field.toText(value, tag), tag)).toEqual(field.coerce(value));
      }),
    );
  },
);

// Amsterdam was 19 minutes and 32 seconds ahead of Greenwich, and Kolkata 5 hours, 53 minutes and 28 seconds.
test.each(['UTC', 'America/Los_Angeles', 'Europe/Amsterdam', 'Asia/Kolkata'])(
  'parse reads back what toText wrote of an instant in %s',
  (zone) => {
    useTimeZone(zone);
    const field = book.field('lastSold');
    const isRepeatedHour = (date: Date) =>
      new Date(date.getTime() - 2 * 3_600_000).getTimezoneOffset() < date.getTimezoneOffset();
    fc.assert(
      fc.property(fc.oneof(anyInstant, instant('1850-01-01', '2050-01-01')), (date) => {
        fc.pre(!isRepeatedHour(date));
        expect(field.parse(field.toText(date))).toEqual(date);
      }),
    );
  },
);

test('a decimal that is grouped for reading can be pasted back', () => {
  const field = book.field('price');
  fc.assert(
    fc.property(scaled.map(digitsOf), locale, (digits, tag) => {
      expect(field.parse(field.format(digits, tag), tag)).toBe(digits);
    }),
  );
});

test('a decimal keeps every digit and place', () => {
  fc.assert(
    fc.property(scaled, (decimal) => {
      const [whole, fraction = ''] = digitsOf(decimal).split('.');
      expect([BigInt(whole + fraction), fraction.length]).toEqual([decimal.units, decimal.places]);
    }),
  );
});

test('decimals compare, and their sort keys order, as their exact values do', () => {
  fc.assert(
    fc.property(scaled, scaled, (a, b) => {
      const order = Math.sign(Number(a.units * 10n ** BigInt(b.places) - b.units * 10n ** BigInt(a.places)));
      const [left, right] = [sortKeyOfDigits(digitsOf(a)), sortKeyOfDigits(digitsOf(b))];
      expect(Math.sign(compareDigits(digitsOf(a), digitsOf(b)))).toBe(order);
      expect(Buffer.compare(Buffer.from(left), Buffer.from(right))).toBe(order);
    }),
  );
});

test('no type throws on a value or a text that it does not expect', () => {
  const anything = fc.anything({ withBigInt: true, withDate: true, withNullPrototype: true });
  fc.assert(
    fc.property(fc.constantFrom(...book.fields), anything, fc.string(), (field, value, text) => {
      expect(() => [field.coerce(value), field.parse(text), field.isSame(value, text)]).not.toThrow();
    }),
  );
});
