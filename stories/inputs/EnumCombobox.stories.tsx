import { EnumCombobox } from 'entity-admin';
import { TaskEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(
  EnumCombobox,
  (value) => Object.assign(new TaskEntity(), { priority: value }),
  {
    modelProperty: 'priority',
    value: 'HIGH',
  },
);

export default { ...meta, title: 'Inputs/EnumCombobox', component: EnumCombobox };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
