import { attribute, CRUD, Model, Validators } from 'entity-admin/model';

export const carriers = { VAN: 'Own van', PARCEL: 'Parcel service', FREIGHT: 'Freight forwarder' };

/** What the action `ship` asks for. It has no `@entity`, so it is not stored. */
export class Shipment extends Model {
  @Validators.Required()
  @attribute({ options: carriers })
  @CRUD({ name: 'Carrier' })
  carrier?: keyof typeof carriers;

  @attribute({ when: { carrier: { in: ['PARCEL', 'FREIGHT'] } } })
  @CRUD({ name: 'Tracking number' })
  trackingNumber?: string;
}
