// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import {
  attribute,
  Checkbox,
  DatePicker,
  DateTimePicker,
  DisplayField,
  EnumCombobox,
  FileUpload,
  GroupsField,
  JsonField,
  ListField,
  Model,
  PasswordField,
  TextArea,
  TextField,
  TimePicker,
  Validators,
} from 'entity-admin';
import { observable, runInAction } from 'mobx';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { hydrate } from '../../../src/model/hydrate.js';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import { Product } from '../../fixtures/workshop/models.js';

afterEach(cleanup);

const stored = (values) => hydrate(describeEntity(Product), { id: crypto.randomUUID(), ...values });
const box = (label) => screen.getByLabelText(label);
const enter = (label, value) => fireEvent.change(box(label), { target: { value } });

describe('on a plain observable object, with no provider', () => {
  test('a list field keeps the items that were not touched, and drops a box that was emptied', async () => {
    const model = observable({ tags: ['', 'a\r\nb', 'old', 'c, d'] });
    render(<ListField label="Tags" model={model} modelProperty="tags" />);
    await userEvent.clear(box('Tags, item 3'));
    await userEvent.type(box('Tags, item 5'), ' e ');
    expect([...model.tags]).toEqual(['', 'a\r\nb', 'c, d', ' e ']);
    await userEvent.type(box('Tags, item 3'), 'new');
    expect([...model.tags]).toEqual(['', 'a\r\nb', 'new', 'c, d', ' e ']);
  });

  test('a text field writes its property, follows it, and shows the errors that it is given', async () => {
    const model = observable({ name: 'Or' });
    const seen = [];
    render(
      <TextField
        label="Name"
        model={model}
        modelProperty="name"
        errors={['Too dull.']}
        onAfterChange={() => seen.push(model.name)}
      />,
    );
    await userEvent.type(screen.getByRole('textbox', { name: 'Name', description: 'Too dull.' }), 'io');
    expect(seen).toEqual(['Ori', 'Orio']);
    expect(box('Name').getAttribute('aria-invalid')).toBe('true');
    act(() => runInAction(() => void (model.name = 'Lyra')));
    expect(box('Name').value).toBe('Lyra');
    await userEvent.clear(box('Name'));
    expect(model.name).toBe('');
  });

  test('a number stays a number, and text that is none leaves no old value behind', async () => {
    const model = observable({ age: 4 });
    render(<TextField label="Age" model={model} modelProperty="age" />);
    await userEvent.type(box('Age'), '2');
    expect(model.age).toBe(42);
    await userEvent.type(box('Age'), 'x{Tab}');
    expect([model.age, box('Age').value]).toEqual([undefined, '42x']);
    expect(screen.getByRole('alert').textContent).toBe('Enter a number.');
  });

  test.each([
    [TextArea, {}, 'a\nb', 'a\nb'],
    [PasswordField, {}, 'secret', 'secret'],
    [TextField, { valueType: 'decimal' }, '1,250.50', '1250.50'],
    [DatePicker, {}, '2021-03-14', '2021-03-14'],
    [TimePicker, {}, '09:30', '09:30:00'],
    [DateTimePicker, {}, '2021-03-15T09:30', new Date(2021, 2, 15, 9, 30)],
    [JsonField, {}, '{"a": [1]}', { a: [1] }],
    [EnumCombobox, { options: { S: 'Small', L: 'Large' } }, 'L', 'L'],
  ])('input %# reads its own kind of value', (Input, props, text, value) => {
    const model = observable({ value: undefined });
    render(<Input label="Value" model={model} modelProperty="value" {...props} />);
    enter('Value', text);
    expect(model.value).toEqual(value);
    expect(box('Value').value).toBe(text);
  });

  test('a checkbox, groups and a file are written too, also where the object is not observable', async () => {
    const model = { isOn: false, groups: ['Kept'], file: undefined };
    const file = new File(['x'], 'plan.txt');
    render(
      <>
        <Checkbox label="On" model={model} modelProperty="isOn" />
        <GroupsField label="Groups" model={model} modelProperty="groups" groups={['Sales']} />
        <FileUpload label="Plan" model={model} modelProperty="file" />
      </>,
    );
    await userEvent.click(box('On'));
    await userEvent.click(box('Sales'));
    await userEvent.upload(box('Plan'), file);
    expect(model).toEqual({ isOn: true, groups: ['Kept', 'Sales'], file });
    expect([box('On').checked, box('Kept').disabled]).toEqual([true, true]);
    await userEvent.click(screen.getByRole('button', { name: 'Remove the file from Plan' }));
    expect(model.file).toBeUndefined();
  });

  test('a display field shows markup as text', () => {
    render(<DisplayField label="Note" model={{ note: '<img src=x>' }} modelProperty="note" />);
    expect(screen.getByRole('group', { name: 'Note' }).textContent).toBe('Note<img src=x>');
  });

  test('a password can be revealed', async () => {
    render(<PasswordField label="Secret" model={{ secret: 'abc' }} modelProperty="secret" />);
    expect(box('Secret').type).toBe('password');
    await userEvent.click(screen.getByRole('button', { name: 'Show password' }));
    expect(box('Secret').type).toBe('text');
  });

  test('a handler in inputProps runs beside the input’s own', async () => {
    const model = observable({ name: '' });
    const onChange = vi.fn<() => void>();
    render(<TextField label="Name" model={model} modelProperty="name" inputProps={{ onChange }} />);
    await userEvent.type(box('Name'), 'a');
    expect([model.name, onChange.mock.calls.length]).toEqual(['a', 1]);
  });
});

describe('on a model, with no provider', () => {
  test('the label, help and required mark come from the field', () => {
    const model = new Product();
    render(['name', 'code'].map((name) => <TextField key={name} model={model} modelProperty={name} />));
    expect(box('Name').getAttribute('aria-required')).toBe('true');
    const code = screen.getByRole('textbox', { name: 'Code', description: 'As printed on the box.' });
    expect(code.getAttribute('aria-required')).toBeNull();
  });

  test('an error shows on leaving the field, not before, and goes as soon as it is mended', async () => {
    render(<TextField model={new Product()} modelProperty="name" />);
    await userEvent.type(box('Name'), 'K');
    expect(screen.queryByRole('alert')).toBeNull();
    await userEvent.tab();
    expect(screen.getByRole('alert').textContent).toBe('Enter 2 to 40 characters.');
    await userEvent.type(box('Name'), 'e');
    expect(screen.queryByRole('alert')).toBeNull();
  });

  test('an async validator reports when it has finished', async () => {
    class Signup extends Model {
      @Validators.Custom('Free', async (name) => (name === 'root' ? 'That name is taken.' : null))
      @attribute()
      name?: string;
    }
    render(<TextField model={new Signup()} modelProperty="name" />);
    await userEvent.type(box('Name'), 'root{Tab}');
    expect((await screen.findByRole('alert')).textContent).toBe('That name is taken.');
  });

  test.each([
    [TextField, 'stock', 'Stock', '12x', 'Enter a whole number.'],
    [TextField, 'trackingKey', 'Tracking key', 'abc', 'Enter a UUID.'],
    [JsonField, 'settings', 'Settings', '{"a":', 'Enter valid JSON.'],
  ])('text that is no value stays, and fails validation: %#', async (Input, name, label, text, message) => {
    const model = new Product({ name: 'Kettle' });
    const { unmount } = render(<Input model={model} modelProperty={name} />);
    enter(label, text);
    unmount();
    expect(await model.validate()).toBe(false);
    render(<Input model={model} modelProperty={name} />);
    expect([box(label).value, screen.getByRole('alert').textContent]).toEqual([text, message]);
  });

  test('a number is left as typed until the field is left', async () => {
    const model = new Product();
    render(<TextField model={model} modelProperty="weight" />);
    await userEvent.type(box('Weight'), '1,250.50');
    expect([box('Weight').value, model.weight]).toEqual(['1,250.50', 1250.5]);
    await userEvent.tab();
    expect(box('Weight').value).toBe('1250.5');
  });

  test.each([
    [TextField, 'code', 'Code', '', 'x'],
    [TextArea, 'description', 'Description', 'one\r\ntwo', 'x'],
    [DateTimePicker, 'countedAt', 'Counted at', new Date('2021-03-14T10:00:00.123Z'), '2020-01-01T10:00'],
    [JsonField, 'settings', 'Settings', { b: 1, a: 2 }, '{'],
  ])('typing the stored value back is no change: %#', (Input, name, label, value, other) => {
    const model = stored({ [name]: value });
    render(<Input model={model} modelProperty={name} />);
    const before = box(label).value;
    enter(label, other);
    expect(model.isDirty).toBe(true);
    enter(label, before);
    expect(model.isDirty).toBe(false);
  });

  test.each([null, false])('ticking and unticking a box that held %s is no change', async (isFragile) => {
    const model = stored({ isFragile });
    render(<Checkbox model={model} modelProperty="isFragile" />);
    await userEvent.click(box('Fragile'));
    expect(model.isFragile).toBe(true);
    await userEvent.click(box('Fragile'));
    expect(model.isDirty).toBe(false);
  });

  test('a stored key that is no longer an option shows as it is', () => {
    render(<EnumCombobox model={stored({ status: 'RECALLED' })} modelProperty="status" />);
    expect(box('Status').value).toBe('RECALLED');
  });

  test('a mistyped property is named in an error', () => {
    expect(() => render(<TextField model={new Product()} modelProperty="nmae" />)).toThrow(
      'Product.nmae is not an attribute',
    );
  });
});
