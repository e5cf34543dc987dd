import { PasswordField } from 'entity-admin';
import { EmployeeEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(PasswordField, (value) => new EmployeeEntity({ password: value }), {
  modelProperty: 'password',
  value: 'correct horse battery',
});

export default { ...meta, title: 'Inputs/PasswordField', component: PasswordField };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
