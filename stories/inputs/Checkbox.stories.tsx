import { Checkbox } from 'entity-admin';
import { ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(Checkbox, (value) => new ProjectEntity({ isBillable: value }), {
  modelProperty: 'isBillable',
  value: true,
});

export default { ...meta, title: 'Inputs/Checkbox', component: Checkbox };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
