import { attribute, belongsTo, CRUD, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { Customer, Staff, STATUSES } from '../models.js';

const everything = [{ group: 'Staff', read: true, create: true, update: true, delete: true }];
const format = { style: 'currency', currency: 'EUR' } as const;

@entity('Product', 'Product', { key: 'integer' })
export class Product extends Model<number> {
  static acls = everything;
  @attribute() @CRUD({ name: 'Name' }) name?: string;
}

@entity('Order', 'Order', { key: 'integer' })
export class Order extends Model<number> {
  static acls = everything;
  @attribute({ options: STATUSES }) @CRUD({ name: 'Status' }) status?: string;
  @belongsTo(() => Customer) @CRUD({ name: 'Customer' }) customerId?: number;
  @hasMany(() => Line, 'orderId') @CRUD({ name: 'Lines', displayType: 'rows' }) lines: Line[] = [];
  @attribute({ type: 'decimal', formula: { sum: 'lines.total' } })
  @CRUD({ name: 'Total', format })
  total?: string;
}

@entity('Line', 'Line', { key: 'integer' })
export class Line extends Model<number> {
  static acls = everything;
  @Validators.Required() @belongsTo(() => Order) orderId?: number;
  @Validators.Required() @belongsTo(() => Product) @CRUD({ name: 'Product' }) productId?: number;
  @Validators.Min(1) @attribute({ type: 'integer' }) @CRUD({ name: 'Quantity' }) quantity?: number;
  @attribute({ type: 'decimal' }) @CRUD({ name: 'Unit price', format }) unitPrice?: string;
  @attribute({ type: 'decimal', formula: { multiply: ['quantity', 'unitPrice'] } })
  @CRUD({ name: 'Amount', format })
  total?: string;
}

export const orderModels = [Order, Line, Product, Customer, Staff];
