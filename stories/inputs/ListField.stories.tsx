import { ListField } from 'entity-admin';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(ListField, (features) => ({ features }), {
  modelProperty: 'features',
  label: 'Features',
  value: ['Trailers', 'Cast, crew and credits'],
});

export default { ...meta, title: 'Inputs/ListField', component: ListField };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
