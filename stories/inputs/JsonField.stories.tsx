import { JsonField } from 'entity-admin';
import { Preferences } from '../Preferences.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(JsonField, (value) => new Preferences({ layout: value }), {
  modelProperty: 'layout',
  value: { columns: ['name', 'status'], pageSize: 50 },
});

export default { ...meta, title: 'Inputs/JsonField', component: JsonField };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
