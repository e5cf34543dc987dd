import { attribute, CRUD, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { ContactEntity } from './ContactEntity.js';
import { deskAcls } from './deskAcls.js';
import { money } from './money.js';
import { OrderEntity } from './OrderEntity.js';

const kinds = { COMPANY: 'Company', PERSON: 'Private person' };
const days = { MON: 'Monday', TUE: 'Tuesday', WED: 'Wednesday', THU: 'Thursday', FRI: 'Friday' };

@entity('CustomerEntity', 'Customer')
export class CustomerEntity extends Model {
  static acls = deskAcls('Sales');

  @Validators.Required()
  @Validators.Unique()
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @Validators.Required()
  @attribute({ options: kinds })
  @CRUD({ name: 'Kind', headerColumn: true })
  kind: keyof typeof kinds = 'COMPANY';

  @Validators.Required()
  @attribute({ when: { kind: 'COMPANY' } })
  @CRUD({ name: 'VAT number' })
  vatNumber?: string;

  @attribute({ type: 'enumList', options: days })
  @CRUD({ name: 'Delivery days', headerColumn: true })
  deliveryDays?: (keyof typeof days)[];

  @attribute({ type: 'decimal', formula: { sum: 'orders.total', where: { status: 'SHIPPED' } } })
  @CRUD({ name: 'Revenue', headerColumn: true, format: money, createFieldType: 'hidden' })
  revenue?: string;

  @hasMany(() => ContactEntity, 'customerId')
  @CRUD({ name: 'Contacts', displayType: 'rows' })
  contacts: ContactEntity[] = [];

  @hasMany(() => OrderEntity, 'customerId')
  @CRUD({ name: 'Orders' })
  orders: OrderEntity[] = [];
}
