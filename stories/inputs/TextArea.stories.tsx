import { TextArea } from 'entity-admin';
import { ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(TextArea, (value) => new ProjectEntity({ description: value }), {
  modelProperty: 'description',
  value: 'Led by Engineering.\nIt replaces the nightly invoice run.',
});

export default { ...meta, title: 'Inputs/TextArea', component: TextArea };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
