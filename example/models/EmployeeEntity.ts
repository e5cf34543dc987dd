import { attribute, belongsTo, CRUD, entity, UserModel, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { DepartmentEntity } from './DepartmentEntity.js';

const themselves = (user: EmployeeEntity) => ({ id: user.id });

@entity('EmployeeEntity', 'Employee')
export class EmployeeEntity extends UserModel {
  static acls: Acl<EmployeeEntity, EmployeeEntity>[] = [
    { ...adminAcl, grantsGroups: ['Admin', 'Employee', 'Sales', 'Warehouse', 'Contractor'] },
    { group: 'Employee', read: true, hiddenFields: ['salary'] },
    {
      group: 'Employee',
      read: themselves,
      update: themselves,
      readOnlyFields: ['email', 'jobTitle', 'departmentId', 'managerId', 'startDate', 'salary'],
    },
  ];

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'First name', order: 1, headerColumn: true, searchable: true })
  firstName?: string;

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Last name', order: 2, headerColumn: true, searchable: true })
  lastName?: string;

  @Validators.Length(0, 30)
  @attribute()
  @CRUD({ name: 'Phone', displayType: 'phone' })
  phone?: string;

  @attribute({ type: 'file' })
  @CRUD({ name: 'Photo' })
  photo?: string | File;

  @attribute()
  @CRUD({ name: 'Job title', group: 'Employment', headerColumn: true, searchable: true })
  jobTitle?: string;

  @belongsTo(() => DepartmentEntity)
  @CRUD({ name: 'Department', group: 'Employment', headerColumn: true })
  departmentId?: string;
  declare department?: DepartmentEntity;

  @belongsTo(() => EmployeeEntity, { onDelete: 'setNull' })
  @CRUD({ name: 'Manager', group: 'Employment' })
  managerId?: string;
  declare manager?: EmployeeEntity;

  @attribute({ type: 'date' })
  @CRUD({ name: 'Start date', group: 'Employment' })
  startDate?: string;

  @Validators.Min(0)
  @attribute({ type: 'decimal' })
  @CRUD({ name: 'Salary', group: 'Employment', help: 'Only admins and the employee see this.' })
  salary?: string;
}
