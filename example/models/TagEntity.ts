import { attribute, CRUD, entity, manyToMany, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { ProjectEntity } from './ProjectEntity.js';
import { ProjectsTags } from './ProjectsTags.js';

@entity('TagEntity', 'Tag')
export class TagEntity extends Model {
  static acls: Acl<TagEntity>[] = [adminAcl, { group: 'Employee', read: true, create: true }];

  @Validators.Required()
  @Validators.Unique()
  @Validators.Length(2, 30)
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @manyToMany(() => ProjectEntity, { through: () => ProjectsTags })
  @CRUD({ name: 'Projects' })
  projects: ProjectEntity[] = [];
}
