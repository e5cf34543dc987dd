import { attribute, belongsTo, CRUD, entity, hasMany, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from '../adminAcl.js';
import { ContactEntity } from './ContactEntity.js';
import { CustomerEntity } from './CustomerEntity.js';
import { money } from './money.js';
import { OrderLineEntity } from './OrderLineEntity.js';
import { carriers, Shipment } from './Shipment.js';

const statuses = { DRAFT: 'Draft', CONFIRMED: 'Confirmed', SHIPPED: 'Shipped' };

const isDraft = () => ({ status: 'DRAFT' as const });

/** Only the hooks and the actions set these. */
const readOnlyFields = ['number', 'status', 'carrier', 'trackingNumber'] as const;

@entity('OrderEntity', 'Order')
export class OrderEntity extends Model {
  static actions = {
    confirm: { label: 'Confirm', when: { status: 'DRAFT' } },
    ship: { label: 'Ship', when: { status: 'CONFIRMED' }, input: Shipment },
  };

  static acls: Acl<OrderEntity>[] = [
    { ...adminAcl, readOnlyFields, actions: { confirm: true, ship: true } },
    {
      group: 'Sales',
      read: true,
      create: true,
      update: isDraft,
      delete: isDraft,
      readOnlyFields,
      actions: { confirm: true },
    },
    { group: 'Warehouse', read: true, actions: { ship: true } },
  ];

  @Validators.Required()
  @Validators.Unique()
  @attribute({ type: 'integer' })
  @CRUD({ name: 'Number', headerColumn: true, searchable: true, createFieldType: 'hidden' })
  number?: number;

  @Validators.Required()
  @attribute({ options: statuses })
  @CRUD({ name: 'Status', headerColumn: true, createFieldType: 'hidden' })
  status: keyof typeof statuses = 'DRAFT';

  @Validators.Required()
  @belongsTo(() => CustomerEntity)
  @CRUD({ name: 'Customer', headerColumn: true, searchable: true })
  customerId?: string;

  @belongsTo(() => ContactEntity, {
    onDelete: 'setNull',
    where: (order: OrderEntity) => ({ customerId: order.customerId }),
  })
  @CRUD({ name: 'Contact', headerColumn: true })
  contactId?: string;

  @hasMany(() => OrderLineEntity, 'orderId')
  @CRUD({ name: 'Lines', displayType: 'rows', inputProps: { orderField: 'position' } })
  lines: OrderLineEntity[] = [];

  @attribute({ type: 'decimal', formula: { sum: 'lines.total' } })
  @CRUD({ name: 'Net', format: money })
  net?: string;

  @attribute({ type: 'decimal', formula: { round: [{ multiply: ['net', 0.19] }, 2] } })
  @CRUD({ name: 'VAT', format: money })
  vat?: string;

  @attribute({ type: 'decimal', formula: { add: ['net', 'vat'] } })
  @CRUD({ name: 'Total', headerColumn: true, format: money })
  total?: string;

  @attribute({ options: carriers, when: { status: 'SHIPPED' } })
  @CRUD({ name: 'Carrier', group: 'Shipment' })
  carrier?: keyof typeof carriers;

  @attribute({ when: { status: 'SHIPPED' } })
  @CRUD({ name: 'Tracking number', group: 'Shipment' })
  trackingNumber?: string;

  override getDisplayName(): string {
    return `Order ${this.number}`;
  }
}
