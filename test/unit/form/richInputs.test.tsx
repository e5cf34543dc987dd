// @vitest-environment jsdom
import { cleanup, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { attribute, CRUD, EnumListField } from 'entity-admin';
import { afterEach, expect, test } from 'vitest';
import { FieldInput } from '../../../src/components/inputs/FieldInput.js';
import { describe } from '../../../src/model/EntityInfo.js';
import { hydrate } from '../../../src/model/hydrate.js';
import { Registry } from '../../../src/model/Registry.js';
import { Article } from '../../fixtures/catalogue/models.js';
import { modelOf } from '../../support/upgrades.js';

afterEach(cleanup);

const stored = (values) => hydrate(describe(Article), { id: 1, ...values });
const tick = (name: string) => userEvent.click(screen.getByRole('checkbox', { name }));

test('an option that is ticked and cleared again is no change', async () => {
  const model = stored({ channels: null });
  render(<EnumListField model={model} modelProperty="channels" />);
  await tick('Store');
  expect([model.channels, model.isDirty]).toEqual([['STORE'], true]);
  await tick('Store');
  expect(model.isDirty).toBe(false);
});

test('a stored key that is no option shows until it is taken away', async () => {
  const model = stored({ channels: ['FAX', 'PHONE'] });
  render(<EnumListField model={model} modelProperty="channels" />);
  await tick('Web shop');
  expect(model.channels).toEqual(['WEB', 'PHONE', 'FAX']);
  await tick('FAX');
  expect(model.channels).toEqual(['WEB', 'PHONE']);
});

test('without its entry point, rich text is edited as HTML, and the field says how to get the editor', () => {
  render(<FieldInput model={stored({ description: '<p>Oak</p>' })} name="description" mode="edit" />);
  const box = screen.getByRole('textbox', { name: 'Description', description: /entity-admin\/richtext/ });
  expect(box).toHaveProperty('value', '<p>Oak</p>');
});

test.each([
  [undefined, 'image', 'string'],
  ['json', 'image', 'json'],
  ['json', 'richtext', 'json'],
] as const)(
  "a field of the type %s keeps it under an app's own display type %s",
  (type, displayType, kept) => {
    const model = modelOf('Page', { value: [attribute({ type }), CRUD({ name: 'Value', displayType })] });
    const field = new Registry([model]).of(model).field('value');
    expect([field.typeName, field.isRichText]).toEqual([kept, false]);
  },
);

test('an enumList without options stops the start', () => {
  const model = modelOf('Page', { value: [attribute({ type: 'enumList' })] });
  expect(() => new Registry([model])).toThrow('is an enum and needs `options`.');
});
