import { attribute, CRUD, Model, Validators, type AttributeOptions } from 'entity-admin/model';
import { describe, expect, test } from 'vitest';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import type { FieldDecorator } from '../../../src/model/fieldDecorator.js';

function modelWith(decorator: FieldDecorator, options?: AttributeOptions) {
  class Sample extends Model {
    @decorator @attribute(options) value?: unknown;
  }
  return Sample;
}

async function messages(decorator: FieldDecorator, value: unknown, options?: AttributeOptions) {
  const model = new (modelWith(decorator, options))({ value });
  const isValid = await model.validate();
  expect(model.hasValidationError).toBe(!isValid);
  return model.getErrorsForAttribute('value');
}

const UUID = '0190a2b4-7c1e-7000-8000-0123456789ab';

// name, validator, accepted values, refused values, message
const cases: [string, FieldDecorator, unknown[], unknown[], string][] = [
  [
    'Length(2, 3)',
    Validators.Length(2, 3),
    ['ab', 'abc', '😀😀😀'],
    ['a', 'abcd', '😀'],
    'Enter 2 to 3 characters.',
  ],
  ['Length(2)', Validators.Length(2), ['ab', 'a'.repeat(999)], ['a'], 'Enter at least 2 characters.'],
  ['Length(0, 2)', Validators.Length(0, 2), ['', 'ab'], ['abc'], 'Enter at most 2 characters.'],
  ['Min(-1.5)', Validators.Min(-1.5), [-1.5, 0, 1e300], [-1.51, -1e300], 'Must be -1.5 or more.'],
  ['Max(0)', Validators.Max(0), [0, -1], [5e-324, 1], 'Must be 0 or less.'],
  [
    'Integer',
    Validators.Integer(),
    [0, -7, '12', 2_147_483_647],
    [1.5, '12x', NaN, true],
    'Enter a whole number.',
  ],
  ['Numeric', Validators.Numeric(), [0, -1.5, '1e3'], ['12x', '0x10', NaN, Infinity], 'Enter a number.'],
  [
    'Email',
    Validators.Email(),
    ['a@example.com', "o'neil+tag@mail.example.org", 'zoë@bücher.example'],
    ['a', 'a@b', 'a b@example.com', 'a@@example.com', 'a@example..com', `${'a'.repeat(250)}@example.com`],
    'Enter an email address, such as name@example.com.',
  ],
  [
    'Url',
    Validators.Url(),
    ['https://example.com/a?b=c#d', 'HTTP://localhost:3000'],
    ['example.com', 'javascript:void(0)', 'ftp://example.com', 'https://', 'https://exa mple.com'],
    'Enter a web address that starts with http:// or https://.',
  ],
  ['Uuid', Validators.Uuid(), [UUID, UUID.toUpperCase()], [UUID.slice(1), `${UUID}0`, 7], 'Enter a UUID.'],
  [
    'IpAddress',
    Validators.IpAddress(),
    ['192.0.2.1', '0.0.0.0', '::1', '2001:db8::8a2e:370:7334', '::ffff:192.0.2.1'],
    ['192.0.2', '192.0.2.256', '192.0.02.1', '2001:db8::1::2', '[::1]', 'example.com'],
    'Enter an IPv4 or IPv6 address.',
  ],
  [
    'Date',
    Validators.Date(),
    ['2024-02-29', '2020-08-27 00:00:00'],
    ['2023-02-29', '2023-13-01', '27/08/2020', '2020-08-27 13:05:00'],
    'Enter a valid date.',
  ],
  [
    'DateTime',
    Validators.DateTime(),
    [new Date(0), '2020-08-27T13:05:00+02:00', '2020-08-27 13:05:00'],
    [new Date(NaN), '2020-02-30T00:00:00Z', 'yesterday', 0],
    'Enter a valid date and time.',
  ],
  [
    'Time',
    Validators.Time(),
    ['00:00', '9:30', '23:59:59.999'],
    ['24:00', '12:60', '12'],
    'Enter a valid time.',
  ],
  ['Regex', Validators.Regex(/^a+$/g, 'Only a.'), ['a', 'aa', 'a'], ['ab'], 'Only a.'],
  ['Regex from text', Validators.Regex('^\\d+$'), ['007'], ['7a'], 'This is not in the expected form.'],
];

describe.each(cases)('%s', (_, validator, accepted, refused, message) => {
  test('accepts good values, and no value', async () => {
    for (const value of [...accepted, undefined, null])
      expect({ value, messages: await messages(validator, value) }).toEqual({ value, messages: [] });
  });

  test('refuses bad values with its message', async () => {
    for (const value of refused)
      expect({ value, messages: await messages(validator, value) }).toEqual({ value, messages: [message] });
  });
});

test('Required counts 0 and false as values', async () => {
  expect(await messages(Validators.Required(), 0, { type: 'integer' })).toEqual([]);
  expect(await messages(Validators.Required(), false, { type: 'boolean' })).toEqual([]);
});

test.each([undefined, null, '', ' \t\n'])('Required refuses %j', async (value) => {
  expect(await messages(Validators.Required(), value)).toEqual(['This field is required.']);
});

test('Integer names the range for a whole number outside it', async () => {
  expect(await messages(Validators.Integer(), 2 ** 31)).toEqual([
    'Enter a whole number from -2,147,483,648 to 2,147,483,647.',
  ]);
});

test('Max compares decimals by their exact digits', async () => {
  const max = Validators.Max('90071992547409.9312');
  expect(await messages(max, '90071992547409.93120', { type: 'decimal' })).toEqual([]);
  expect(await messages(max, '90071992547409.9313', { type: 'decimal' })).toHaveLength(1);
});

test('a bound that is no number fails where it is declared', () => {
  expect(() => Validators.Min('soon')).toThrow('Validators.Min takes a number, not "soon".');
});

describe('Custom', () => {
  test('sees the value, empty or not, and the whole model', async () => {
    class Range extends Model {
      @attribute({ type: 'integer' }) from?: number;
      @Validators.Custom('After', (to: number | undefined, { from = 0 }: Range) =>
        (to ?? 0) < from ? 'Too early.' : null,
      )
      @attribute({ type: 'integer' })
      to?: number;
    }
    const verdicts = [{ from: 1, to: 2 }, { from: 3, to: 2 }, { from: 3 }].map((values) =>
      new Range(values).validate(),
    );
    expect(await Promise.all(verdicts)).toEqual([true, false, false]);
  });

  test('may be async', async () => {
    const free = Validators.Custom('Free', async (value) => (value === 'taken' ? 'Taken.' : null));
    expect([await messages(free, 'taken'), await messages(free, 'other')]).toEqual([['Taken.'], []]);
  });

  test('is not asked about a value of the wrong type', async () => {
    const never = Validators.Custom('Never', () => 'Asked.');
    expect(await messages(never, 'x', { type: 'integer' })).toEqual(['Enter a whole number.']);
  });

  test('an earlier run that ends last does not replace the later verdict', async () => {
    const answers: ((message: string | null) => void)[] = [];
    const Sample = modelWith(
      Validators.Custom('Slow', () => new Promise((resolve) => answers.push(resolve))),
    );
    const model = new Sample();
    const [earlier, later] = [model.validate(), model.validate()];
    answers[1]?.(null);
    await later;
    answers[0]?.('Stale.');
    await earlier;
    expect(model.getErrorsForAttribute('value')).toEqual([]);
  });
});

test('errors show before validate resolves, and go once the value is mended', async () => {
  const model = new (modelWith(Validators.Required()))();
  const pending = model.validate();
  expect(model.hasValidationError).toBe(true);
  await pending;
  model.value = 'x';
  await model.validate();
  expect(model.hasValidationError).toBe(false);
});

test.each([
  ['integer', Validators.Integer()],
  ['float', Validators.Numeric()],
  ['float', Validators.Min(0)],
  ['uuid', Validators.Uuid()],
  ['date', Validators.Date()],
  ['datetime', Validators.DateTime()],
  ['time', Validators.Time()],
  ['string', Validators.Email()],
  ['text', CRUD({ name: 'V', displayType: 'textarea' })],
  ['boolean', CRUD({ name: 'V', displayType: 'checkbox' })],
  ['date', CRUD({ name: 'V', displayType: 'datepicker' })],
  ['time', CRUD({ name: 'V', displayType: 'timepicker' })],
  ['datetime', CRUD({ name: 'V', displayType: 'datetimepicker' })],
  ['file', CRUD({ name: 'V', displayType: 'file' })],
])('the type %s follows from a validator or display type (%#), unless one is declared', (type, decorator) => {
  expect(describeEntity(modelWith(decorator)).field('value').typeName).toBe(type);
  expect(describeEntity(modelWith(decorator, { type: 'decimal' })).field('value').typeName).toBe('decimal');
});
