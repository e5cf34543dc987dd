import { attribute, belongsTo, CRUD, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { deskAcls } from './deskAcls.js';
import { ProductEntity } from './ProductEntity.js';

@entity('CategoryEntity', 'Category')
export class CategoryEntity extends Model {
  static acls = deskAcls('Warehouse');

  @Validators.Required()
  @Validators.Unique({ within: ['parentId'] })
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @belongsTo(() => CategoryEntity, { isTree: true })
  @CRUD({ name: 'Part of', headerColumn: true })
  parentId?: string;

  @attribute({ formula: { count: 'products' } })
  @CRUD({ name: 'Number of products', headerColumn: true, createFieldType: 'hidden' })
  productCount?: number;

  @hasMany(() => CategoryEntity, 'parentId')
  @CRUD({ name: 'Subcategories' })
  children: CategoryEntity[] = [];

  @hasMany(() => ProductEntity, 'categoryId')
  @CRUD({ name: 'Products' })
  products: ProductEntity[] = [];
}
