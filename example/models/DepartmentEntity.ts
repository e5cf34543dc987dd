import { attribute, CRUD, entity, hasMany, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { EmployeeEntity } from './EmployeeEntity.js';
import { ProjectEntity } from './ProjectEntity.js';

@entity('DepartmentEntity', 'Department')
export class DepartmentEntity extends Model {
  static acls: Acl<DepartmentEntity, EmployeeEntity>[] = [adminAcl, { group: 'Employee', read: true }];

  @Validators.Required()
  @Validators.Unique()
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @Validators.Regex(/^\d{5}$/, 'Enter five digits, such as 00530.')
  @attribute()
  @CRUD({ name: 'Cost centre', headerColumn: true, searchable: true })
  costCentre?: string;

  @attribute()
  @CRUD({ name: 'Office', headerColumn: true, searchable: true })
  office?: string;

  @attribute({ type: 'time' })
  @CRUD({ name: 'Daily meeting', headerColumn: true })
  dailyMeeting?: string;

  @hasMany(() => EmployeeEntity, 'departmentId')
  @CRUD({ name: 'Employees' })
  employees: EmployeeEntity[] = [];

  @hasMany(() => ProjectEntity, 'departmentId')
  @CRUD({ name: 'Projects' })
  projects: ProjectEntity[] = [];
}
