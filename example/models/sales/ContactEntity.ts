import { attribute, belongsTo, CRUD, entity, Model, Validators } from 'entity-admin/model';
import { CustomerEntity } from './CustomerEntity.js';
import { deskAcls } from './deskAcls.js';

@entity('ContactEntity', 'Contact')
export class ContactEntity extends Model {
  static acls = deskAcls('Sales');

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @Validators.Required()
  @belongsTo(() => CustomerEntity, { onDelete: 'cascade' })
  @CRUD({ name: 'Customer', headerColumn: true })
  customerId?: string;

  @Validators.Email()
  @Validators.Unique({ within: ['customerId'] })
  @attribute()
  @CRUD({ name: 'Email', headerColumn: true, searchable: true })
  email?: string;
}
