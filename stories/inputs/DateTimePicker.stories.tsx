import { DateTimePicker } from 'entity-admin';
import { TaskEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(
  DateTimePicker,
  (value) => new TaskEntity({ deadline: value && new Date(value as string) }),
  { modelProperty: 'deadline', value: '2027-03-14T13:05:00Z' },
);

export default { ...meta, title: 'Inputs/DateTimePicker', component: DateTimePicker };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
