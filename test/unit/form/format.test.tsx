// @vitest-environment jsdom
import { cleanup, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { attribute, CRUD, DisplayField, entity, Model, TextField, Validators } from 'entity-admin';
import { readCsv, writeCsv } from 'entity-admin/csv';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { hydrate } from '../../../src/model/hydrate.js';
import { Registry } from '../../../src/model/Registry.js';
import { searchFilter } from '../../../src/model/search.js';
import { draftOf, readDraft } from '../../../src/state/list/FilterDraft.js';

afterEach(cleanup);

const FIELDS = {
  price: ['decimal', { style: 'currency', currency: 'USD' }],
  cost: ['decimal', { style: 'currency', currency: 'EUR' }],
  share: ['decimal', { style: 'percent' }],
  rate: ['float', { style: 'percent', maximumFractionDigits: 1 }],
  weight: ['integer', { style: 'unit', unit: 'kilogram' }],
  budget: ['bigint', { style: 'currency', currency: 'JPY' }],
};

function modelWith(fields) {
  class Offer extends Model {}
  for (const [name, [type, format]] of Object.entries<[never, never]>(fields)) {
    attribute({ type })(Offer.prototype, name);
    CRUD({ name, format })(Offer.prototype, name);
    if (name === 'share') Validators.Max(1)(Offer.prototype, name);
  }
  entity('Offer', 'Offer')(Offer);
  return Offer;
}

const Offer = modelWith(FIELDS);
const field = (name: string) => describe(Offer).field(name);

function show(name: string, value?: unknown) {
  const model = hydrate(describe(Offer), { id: crypto.randomUUID(), [name]: value });
  render(<TextField model={model} modelProperty={name} />);
  return { model, box: screen.getByRole<HTMLInputElement>('textbox', { name }) };
}

test.each([
  ['price', '12345678901234567890.125', '$12,345,678,901,234,567,890.13'],
  ['budget', '9007199254740993', '¥9,007,199,254,740,993'],
  ['rate', 0.145, '14.5%'],
  ['weight', 1200, '1,200 kg'],
])('%s shows %s as %s', (name, value, shown) => {
  render(<DisplayField model={hydrate(describe(Offer), { id: '1', [name]: value })} modelProperty={name} />);
  expect(screen.getByRole('group', { name }).textContent).toBe(name + shown);
});

test.each([
  ['price', 'en', '$1,234.50', '1234.50'],
  ['price', 'de', '$1,234.50', '1234.50'],
  ['price', 'en', 'USD 5', '5'],
  ['price', 'en-CA', '-US$5', '-5'],
  ['price', 'en', '($5.10)', '-5.10'],
  ['cost', 'en', '1.234,50 €', '1234.50'],
  ['cost', 'de', '1.234 €', '1234'],
  ['cost', 'nl', '€ -1.234,50', '-1234.50'],
  ['share', 'de', '7,5 %', '0.075'],
  ['rate', 'en', '57', 0.57],
  ['rate', 'en', '1.1%', 0.011],
  ['weight', 'en', '1,200 kg', 1200],
  ['price', 'en', '12,5', undefined],
  ['price', 'en', '€5', undefined],
  ['price', 'en', '5%', undefined],
  ['price', 'en', '$', undefined],
  ['weight', 'en', '1.5 kg', undefined],
])('%s in %s reads "%s" as %s', (name, locale, text, value) => {
  expect(field(name).parse(text, locale)).toBe(value);
});

test('what an input or an unrounded cell shows reads back as the same value, in any locale', () => {
  const locales = fc.constantFrom('en', 'de', 'fr', 'de-CH', 'en-IN', 'sv', 'tr', 'ar-EG', 'he', 'ja');
  const digits = fc
    .tuple(fc.bigInt(-(10n ** 24n), 10n ** 24n), fc.nat(12))
    .map(([whole, places]) => `${whole}e-${places}`);
  fc.assert(
    fc.property(
      fc.constantFrom('price', 'cost', 'share').map(field),
      locales,
      digits,
      (each, locale, value) => {
        for (const text of [each.toText(value, locale), each.format(value, locale, true)])
          expect(each.isSame(each.parse(text, locale), value), `${each.name} ${text}`).toBe(true);
      },
    ),
    { seed: 13, numRuns: 400 },
  );
});

test('a percentage is typed in hundredths, beside its sign, and its bound is given in them', async () => {
  const { model, box } = show('share', '0.15');
  expect(screen.getByRole('textbox', { description: '%' })).toHaveProperty('value', '15');
  await userEvent.type(box, '0.5');
  expect(model.share).toBe('1.505');
  await userEvent.tab();
  expect((await screen.findByRole('alert')).textContent).toBe('Must be 100% or less.');
});

test('an amount with more places than its format shows them all, and is not changed by passing through', async () => {
  const { model, box } = show('price', '1.005');
  await userEvent.tab();
  await userEvent.tab();
  expect([box.value, model.price, model.isDirty]).toEqual(['1.005', '1.005', false]);
});

test('a pasted amount is written out as it was understood', async () => {
  const { model, box } = show('cost');
  await userEvent.click(box);
  await userEvent.paste('1.234,5 €');
  await userEvent.tab();
  expect([box.value, model.cost]).toEqual(['1234.50', '1234.5']);
});

test('filters and the search take a percentage as it is shown', () => {
  const filter = { field: 'share', operator: 'is', values: ['0.155'] } as const;
  const draft = draftOf(field('share'), 'de', filter);
  expect(draft.texts).toEqual(['15,5']);
  expect(readDraft(draft, 'de')).toEqual(filter);
  expect(searchFilter([field('share')], '15%', 'en')).toMatchObject({ value: '0.15' });
});

test('an export has plain numbers, and an import takes those and what is shown', async () => {
  const row = { price: '1234.5', share: '0.15', rate: 0.57, weight: 1200 };
  const csv = writeCsv(Offer, [row]);
  expect(csv).toContain('1234.5,0.15,0.57,1200');
  const read = await readCsv(Offer, `${csv}"$1,234.5",15%,57 %,"1,200 kg"\r\n€3,,,\r\n`);
  expect(read.rows).toMatchObject([row, row]);
  expect(read.problems).toMatchObject([{ line: 4, column: 'price' }]);
});

test.each([
  ['string', {}, 'Offer.value is of the type string, but a format is for numbers.'],
  ['float', { style: 'currency' }, /^Offer.value has a wrong format: Currency code is required/],
  [
    'float',
    { currency: 'EUR' },
    'Offer.value has the option "currency" in its format, where it has no effect.',
  ],
  ['float', { maxDigits: 2 }, /the option "maxDigits"/],
  ['float', 'currency', /Give it Intl.NumberFormatOptions/],
])('a %s with the format %j stops the start', (type, format, message) => {
  expect(() => new Registry([modelWith({ value: [type, format] })])).toThrow(message);
});
