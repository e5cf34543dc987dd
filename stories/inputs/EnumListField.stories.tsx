import { attribute, CRUD, EnumListField, Model } from 'entity-admin';
import { inputStories } from '../inputStories.js';

class Offer extends Model {
  @attribute({ type: 'enumList', options: { WEB: 'Web shop', STORE: 'Store', PHONE: 'By phone' } })
  @CRUD({ name: 'Sold through' })
  channels?: string[];
}

const { meta, states } = inputStories(EnumListField, (value) => new Offer({ channels: value as string[] }), {
  modelProperty: 'channels',
  value: ['WEB', 'PHONE'],
});

export default { ...meta, title: 'Inputs/EnumListField', component: EnumListField };

export const Filled = {};
export const Empty = states.empty;
export const Invalid = states.invalid;
export const Disabled = states.disabled;
export const ReadOnly = states.readOnly;
