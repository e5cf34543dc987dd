import type { StoryObj } from '@storybook/react-vite';
import { attribute, CRUD, Model, TextField } from 'entity-admin';
import { ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';
import { shows } from '../shows.js';

const { meta, states } = inputStories(TextField, (value) => new ProjectEntity({ name: value }), {
  modelProperty: 'name',
  value: 'Billing API',
});

export default { ...meta, title: 'Inputs/TextField', component: TextField };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;

/** The model's own validators speak when the user leaves the field. */
export const Validated: StoryObj = {
  args: { value: undefined },
  async play(context) {
    await context.userEvent.type(await context.canvas.findByRole('textbox'), 'X');
    await context.userEvent.tab();
    await shows(/2.*80 characters/)(context);
  },
};

/** A number is read and written in the toolbar's locale. */
export const Decimal = {
  ...inputStories(TextField, (value) => new ProjectEntity({ budget: value }), {
    modelProperty: 'budget',
    value: '12500.50',
  }).meta,
};

class Offer extends Model {
  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Price', format: { style: 'currency', currency: 'EUR' } })
  price = '1234.5';

  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Discount', format: { style: 'percent' } })
  discount = '0.15';
}

const formatted = (modelProperty: string) =>
  inputStories(TextField, () => new Offer(), { modelProperty }).meta;

/** The sign of the field's `format` stands where the toolbar's locale writes it. */
export const Currency = { ...formatted('price') };

/** The model holds 0.15. */
export const Percentage = { ...formatted('discount') };
