import { attribute, CRUD, Model } from 'entity-admin';

/** A model that is bound but never stored. The example has no JSON field. */
export class Preferences extends Model {
  @attribute({ type: 'json' })
  @CRUD({ name: 'Layout' })
  layout?: unknown;
}
