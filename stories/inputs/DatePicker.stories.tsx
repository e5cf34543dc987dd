import { DatePicker } from 'entity-admin';
import { ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(DatePicker, (value) => new ProjectEntity({ dueDate: value }), {
  modelProperty: 'dueDate',
  value: '2027-03-14',
});

export default { ...meta, title: 'Inputs/DatePicker', component: DatePicker };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
