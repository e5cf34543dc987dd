import { belongsTo, CRUD, entity, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import type { EmployeeEntity } from './EmployeeEntity.js';
import { inOwnProject } from './inOwnProject.js';
import { ProjectEntity } from './ProjectEntity.js';
import { TagEntity } from './TagEntity.js';

/** The join entity of projects and tags. Its ACLs decide who may tag a project. */
@entity('ProjectsTags', 'Project tag')
export class ProjectsTags extends Model {
  static acls: Acl<ProjectsTags, EmployeeEntity>[] = [adminAcl, inOwnProject];

  @Validators.Required()
  @belongsTo(() => ProjectEntity, { onDelete: 'cascade' })
  @CRUD({ name: 'Project', headerColumn: true })
  projectId?: string;
  declare project?: ProjectEntity;

  @Validators.Required()
  @belongsTo(() => TagEntity, { onDelete: 'cascade' })
  @CRUD({ name: 'Tag', headerColumn: true })
  tagId?: string;
  declare tag?: TagEntity;
}
