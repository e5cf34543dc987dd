import { TimePicker } from 'entity-admin';
import { DepartmentEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(TimePicker, (value) => new DepartmentEntity({ dailyMeeting: value }), {
  modelProperty: 'dailyMeeting',
  value: '09:15:00',
});

export default { ...meta, title: 'Inputs/TimePicker', component: TimePicker };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
