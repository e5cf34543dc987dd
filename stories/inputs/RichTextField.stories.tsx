import { attribute, CRUD, Model } from 'entity-admin';
import { RichTextField } from 'entity-admin/richtext';
import { inputStories } from '../inputStories.js';
import { shows } from '../shows.js';

class Article extends Model {
  @attribute()
  @CRUD({ name: 'Description', displayType: 'richtext' })
  description?: string;
}

const { meta, states } = inputStories(
  RichTextField,
  (value) => new Article({ description: value as string }),
  {
    modelProperty: 'description',
    value: '<p>A desk of <strong>solid oak</strong>.</p><ul><li>Oiled by hand</li><li>Two drawers</li></ul>',
  },
);

export default { ...meta, title: 'Inputs/RichTextField', component: RichTextField };

export const Filled = { play: shows('solid oak') };
export const Empty = states.empty;
export const WithTable = {
  args: { value: '<table><tr><td>Width</td><td>160 cm</td></tr></table>' },
  play: shows(/^Editing this text removes/),
};
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = { ...states.readOnly, play: shows('solid oak') };
