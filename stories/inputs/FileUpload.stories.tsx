import { FileUpload } from 'entity-admin';
import { ProjectEntity } from '../../example/models/index.js';
import { inputStories } from '../inputStories.js';

const { meta, states } = inputStories(
  FileUpload,
  (value) => new ProjectEntity({ brief: value && new File(['Scope and budget'], value as string) }),
  { modelProperty: 'brief', value: 'brief.txt' },
);

export default { ...meta, title: 'Inputs/FileUpload', component: FileUpload };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
