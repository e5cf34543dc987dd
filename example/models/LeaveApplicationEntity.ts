import { attribute, belongsTo, CRUD, entity, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { EmployeeEntity } from './EmployeeEntity.js';

const statuses = { PENDING: 'Pending', APPROVED: 'Approved', REJECTED: 'Rejected' };

const theirOwn = (user: EmployeeEntity) => ({ or: [{ owner: user.id }, { applicantId: user.id }] });
const theyReview = (user: EmployeeEntity) => ({ reviewerId: user.id });

const notBeforeFirstDay = (lastDay: string | undefined, { firstDay }: LeaveApplicationEntity) =>
  lastDay && firstDay && lastDay < firstDay ? 'The last day cannot be before the first.' : null;

@entity('LeaveApplicationEntity', 'Leave application')
export class LeaveApplicationEntity extends Model {
  static acls: Acl<LeaveApplicationEntity, EmployeeEntity>[] = [
    adminAcl,
    { group: 'Employee', read: theirOwn, create: true, update: theirOwn, delete: theirOwn },
    // The applicant is read-only too, or a reviewer could become the applicant and gain full control.
    {
      group: 'Employee',
      read: theyReview,
      update: theyReview,
      readOnlyFields: ['justification', 'applicantId'],
    },
  ];

  @Validators.Required()
  @attribute({ type: 'text' })
  @CRUD({ name: 'Justification', headerColumn: true, searchable: true })
  justification?: string;

  @Validators.Required()
  @attribute({ type: 'enum', options: statuses })
  @CRUD({ name: 'Status', headerColumn: true })
  status: keyof typeof statuses = 'PENDING';

  @Validators.Required()
  @belongsTo(() => EmployeeEntity, { onDelete: 'cascade' })
  @CRUD({ name: 'Applicant', headerColumn: true, searchable: true })
  applicantId?: string;
  declare applicant?: EmployeeEntity;

  @belongsTo(() => EmployeeEntity, { onDelete: 'setNull' })
  @CRUD({ name: 'Reviewer', headerColumn: true })
  reviewerId?: string;
  declare reviewer?: EmployeeEntity;

  @attribute({ type: 'date' })
  @CRUD({ name: 'First day', headerColumn: true })
  firstDay?: string;

  @Validators.Custom('NotBeforeFirstDay', notBeforeFirstDay)
  @attribute({ type: 'date' })
  @CRUD({ name: 'Last day', headerColumn: true })
  lastDay?: string;
}
