import { attribute, belongsTo, CRUD, entity, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from '../adminAcl.js';
import { money } from './money.js';
import { OrderEntity } from './OrderEntity.js';
import { ProductEntity } from './ProductEntity.js';

const inDraft = () => ({ order: { status: 'DRAFT' } });

@entity('OrderLineEntity', 'Order line')
export class OrderLineEntity extends Model {
  static acls: Acl<OrderLineEntity>[] = [
    adminAcl,
    { group: 'Sales', read: true, create: inDraft, update: inDraft, delete: inDraft },
    { group: 'Warehouse', read: true },
  ];

  @Validators.Required()
  @belongsTo(() => OrderEntity, { onDelete: 'cascade' })
  @CRUD({ name: 'Order', headerColumn: true })
  orderId?: string;

  @attribute({ type: 'integer' })
  @CRUD({ name: 'No.', headerColumn: true })
  position?: number;

  @Validators.Required()
  @belongsTo(() => ProductEntity)
  @CRUD({
    name: 'Product',
    headerColumn: true,
    searchable: true,
    onAfterChange(line: OrderLineEntity) {
      line.unitPrice = line.product?.price;
    },
  })
  productId?: string;
  declare product?: ProductEntity;

  @Validators.Required()
  @Validators.Min(1)
  @attribute({ type: 'integer' })
  @CRUD({ name: 'Quantity', headerColumn: true })
  quantity = 1;

  @Validators.Required()
  @Validators.Min(0)
  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Unit price', headerColumn: true, format: money })
  unitPrice?: string;

  @Validators.Min(0)
  @Validators.Max(1)
  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Discount', headerColumn: true, format: { style: 'percent', maximumFractionDigits: 1 } })
  discount?: string;

  @attribute({
    type: 'decimal',
    formula: {
      round: [{ multiply: ['quantity', 'unitPrice', { subtract: [1, { coalesce: ['discount', 0] }] }] }, 2],
    },
  })
  @CRUD({ name: 'Amount', headerColumn: true, format: money })
  total?: string;

  override getDisplayName(): string {
    return `${this.quantity} × ${this.product?.name}`;
  }
}
