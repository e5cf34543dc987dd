import { GroupsField } from 'entity-admin';
import { EmployeeEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(GroupsField, (value) => new EmployeeEntity({ groups: value ?? [] }), {
  modelProperty: 'groups',
  value: ['Employee'],
});

export default { ...meta, title: 'Inputs/GroupsField', component: GroupsField };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
