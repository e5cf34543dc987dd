import { DisplayField } from 'entity-admin';
import { ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(DisplayField, (value) => new ProjectEntity({ status: value }), {
  modelProperty: 'status',
  value: 'ACTIVE',
});

export default { ...meta, title: 'Inputs/DisplayField', component: DisplayField };

export const Filled = {};
export const Invalid = states.invalid;
export const Empty = {
  ...inputStories(DisplayField, () => new ProjectEntity(), { modelProperty: 'dueDate' }).meta,
};
