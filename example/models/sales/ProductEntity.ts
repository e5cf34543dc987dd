import { attribute, belongsTo, CRUD, entity, Model, Validators } from 'entity-admin/model';
import { CategoryEntity } from './CategoryEntity.js';
import { deskAcls } from './deskAcls.js';
import { money } from './money.js';

@entity('ProductEntity', 'Product')
export class ProductEntity extends Model {
  static acls = deskAcls('Warehouse');

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @attribute({ type: 'file' })
  @CRUD({ name: 'Image', displayType: 'image', headerColumn: true })
  image?: string | File;

  @belongsTo(() => CategoryEntity)
  @CRUD({ name: 'Category', headerColumn: true })
  categoryId?: string;

  @Validators.Required()
  @Validators.Min(0)
  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Price', headerColumn: true, format: money })
  price?: string;

  @Validators.Required()
  @Validators.Min(0)
  @attribute({ type: 'integer' })
  @CRUD({ name: 'In stock', headerColumn: true })
  stock = 0;

  @attribute({ type: 'text' })
  @CRUD({ name: 'Description', displayType: 'richtext', searchable: true })
  description?: string;
}
