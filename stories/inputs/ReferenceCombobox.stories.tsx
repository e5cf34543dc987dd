import type { StoryContext } from '@storybook/react-vite';
import { ReferenceCombobox } from 'entity-admin';
import { DepartmentEntity, ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';
import { UNKNOWN_ID } from '../exampleRows.js';
import { opened } from '../opened.js';
import { failing, isChecked, loading, shows } from '../shows.js';

const { meta, states } = inputStories(
  ReferenceCombobox,
  (value) =>
    new ProjectEntity(
      value
        ? { departmentId: UNKNOWN_ID, department: new DepartmentEntity({ id: UNKNOWN_ID, name: value }) }
        : {},
    ),
  { modelProperty: 'departmentId', value: 'Research' },
);

export default { ...meta, title: 'Inputs/ReferenceCombobox', component: ReferenceCombobox };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;

export const Open = opened(shows('Finance'));
export const Loading = opened(loading('slow').play, { backend: 'slow' });
export const Failing = opened(failing('failing').play, { backend: 'failing' });
export const NoMatches = opened(shows('No matches'), { search: 'zzz' });

/** The row is deleted, or the user may not read it. */
export const Unavailable = {
  ...inputStories(ReferenceCombobox, () => new ProjectEntity({ departmentId: UNKNOWN_ID }), {
    modelProperty: 'departmentId',
  }).meta,
  async play(context: StoryContext) {
    if (isChecked(context)) await context.canvas.findByDisplayValue('Unavailable');
  },
};
