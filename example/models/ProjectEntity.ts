import {
  attribute,
  belongsTo,
  CRUD,
  entity,
  hasMany,
  manyToMany,
  Model,
  Validators,
  type Acl,
} from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { DepartmentEntity } from './DepartmentEntity.js';
import type { EmployeeEntity } from './EmployeeEntity.js';
import { ProjectsTags } from './ProjectsTags.js';
import { TagEntity } from './TagEntity.js';
import { TaskEntity } from './TaskEntity.js';

const statuses = { PLANNED: 'Planned', ACTIVE: 'Active', ON_HOLD: 'On hold', DONE: 'Done' };

const sameDepartment = (user: EmployeeEntity) => ({ departmentId: user.departmentId });

@entity('ProjectEntity', 'Project')
export class ProjectEntity extends Model {
  static acls: Acl<ProjectEntity, EmployeeEntity>[] = [
    adminAcl,
    // `update` also has to hold after the change, so a project cannot be moved to another department.
    { group: 'Employee', read: sameDepartment, update: sameDepartment, hiddenFields: ['budget'] },
  ];

  @Validators.Required()
  @Validators.Length(2, 80)
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @Validators.Required()
  @attribute({ type: 'enum', options: statuses })
  @CRUD({ name: 'Status', headerColumn: true })
  status: keyof typeof statuses = 'PLANNED';

  @Validators.Required()
  @belongsTo(() => DepartmentEntity)
  @CRUD({ name: 'Department', headerColumn: true })
  departmentId?: string;
  declare department?: DepartmentEntity;

  @attribute({ type: 'text' })
  @CRUD({ name: 'Description', searchable: true })
  description?: string;

  @manyToMany(() => TagEntity, { through: () => ProjectsTags })
  @CRUD({ name: 'Tags' })
  tags: TagEntity[] = [];

  @Validators.Integer()
  @Validators.Min(1)
  @attribute()
  @CRUD({ name: 'Team size', group: 'Plan', headerColumn: true })
  teamSize?: number;

  @Validators.Min(0)
  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Budget', group: 'Plan', headerColumn: true, help: 'In euros. Only admins see this.' })
  budget?: string;

  @attribute({ type: 'date' })
  @CRUD({ name: 'Due date', group: 'Plan', headerColumn: true })
  dueDate?: string;

  @attribute({ type: 'boolean' })
  @CRUD({ name: 'Billable', group: 'Plan' })
  isBillable?: boolean = false;

  @Validators.Url()
  @attribute()
  @CRUD({ name: 'Website', group: 'Documents' })
  website?: string;

  @attribute({ type: 'file' })
  @CRUD({ name: 'Brief', group: 'Documents' })
  brief?: string | File;

  @hasMany(() => TaskEntity, 'projectId')
  @CRUD({ name: 'Tasks' })
  tasks: TaskEntity[] = [];
}
