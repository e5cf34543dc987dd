import { ReferenceMultiCombobox } from 'entity-admin';
import { ProjectEntity, TagEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';
import { opened } from '../opened.js';
import { failing, loading, shows } from '../shows.js';

const { meta, states } = inputStories(
  ReferenceMultiCombobox,
  (value) => new ProjectEntity({ tags: ((value ?? []) as string[]).map((name) => new TagEntity({ name })) }),
  { modelProperty: 'tags', value: ['Pilot', 'Urgent'] },
);

export default { ...meta, title: 'Inputs/ReferenceMultiCombobox', component: ReferenceMultiCombobox };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;

export const Open = opened(shows('Compliance'));
export const Loading = opened(loading('slow').play, { backend: 'slow' });
export const Failing = opened(failing('failing').play, { backend: 'failing' });
export const NoMatches = opened(shows('No matches'), { search: 'zzz' });
