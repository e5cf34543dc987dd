import { attribute, CRUD, ImageField, Model } from 'entity-admin';
import { inputStories } from '../inputStories.js';
import { shows } from '../shows.js';

class Article extends Model {
  @attribute({ type: 'file' })
  @CRUD({ name: 'Photo', displayType: 'image' })
  photo?: string | File;

  @attribute({ type: 'string' })
  @CRUD({ name: 'Address of the photo', displayType: 'image' })
  address?: string;
}

const SUNRISE =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 2"><path d="M0 0h3v2H0z" fill="#cfe3ff"/><circle cx="1.5" cy="2" r="1" fill="#f5a623"/></svg>';

const { meta, states } = inputStories(
  ImageField,
  (value) =>
    new Article({
      photo: value ? new File([value as string], 'sunrise.svg', { type: 'image/svg+xml' }) : undefined,
    }),
  { modelProperty: 'photo', value: SUNRISE },
);

export default { ...meta, title: 'Inputs/ImageField', component: ImageField };

export const Filled = {};
export const Empty = states.empty;
export const Unreadable = { args: { value: 'This is no image.' }, play: shows('No preview') };
export const Address = { args: { modelProperty: 'address' } };
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
