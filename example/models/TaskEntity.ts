import { attribute, belongsTo, CRUD, entity, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { EmployeeEntity } from './EmployeeEntity.js';
import { inOwnProject } from './inOwnProject.js';
import { ProjectEntity } from './ProjectEntity.js';

const priorities = { LOW: 'Low', NORMAL: 'Normal', HIGH: 'High' };

@entity('TaskEntity', 'Task')
export class TaskEntity extends Model {
  static acls: Acl<TaskEntity, EmployeeEntity>[] = [adminAcl, inOwnProject];

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Title', headerColumn: true, searchable: true })
  title?: string;

  @Validators.Required()
  @belongsTo(() => ProjectEntity, { onDelete: 'cascade' })
  @CRUD({ name: 'Project', headerColumn: true, searchable: true })
  projectId?: string;
  declare project?: ProjectEntity;

  @belongsTo(() => EmployeeEntity, { onDelete: 'setNull' })
  @CRUD({ name: 'Assignee', headerColumn: true })
  assigneeId?: string;
  declare assignee?: EmployeeEntity;

  @attribute({ type: 'enum', options: priorities })
  @CRUD({ name: 'Priority', headerColumn: true })
  priority?: keyof typeof priorities = 'NORMAL';

  @Validators.Min(0)
  @attribute({ type: 'float' })
  @CRUD({ name: 'Estimate', headerColumn: true, help: 'In hours.' })
  estimate?: number;

  @attribute({ type: 'datetime' })
  @CRUD({ name: 'Deadline', headerColumn: true })
  deadline?: Date;

  @attribute({ type: 'boolean' })
  @CRUD({ name: 'Done', headerColumn: true })
  isDone?: boolean = false;
}
