import {
  attribute,
  belongsTo,
  CRUD,
  entity,
  Model,
  UserModel,
  Validators,
  type Acl,
} from 'entity-admin/model';

export const STATUSES = { OPEN: 'Open', PAID: 'Paid', SENT: 'Sent', DONE: 'Done' };
export const ACCOUNT = { username: 'staff1@example.com', password: 'bench-password' };

const everything = [{ group: 'Staff', read: true }];
const sameRegion = (user: Staff) => ({ region: user.region });

@entity('Staff', 'Staff member', { plural: 'StaffMembers', key: 'integer' })
export class Staff extends UserModel<number> {
  static acls = everything;
  @attribute() @CRUD({ name: 'Name' }) name?: string;
  @attribute({ type: 'integer' }) region?: number;
}

@entity('Customer', 'Customer', { key: 'integer' })
export class Customer extends Model<number> {
  static acls = everything;
  @attribute() @CRUD({ name: 'Name' }) name?: string;
}

@entity('Sale', 'Sale', { key: 'integer', indexes: [['region', 'due']] })
export class Sale extends Model<number> {
  static acls: Acl<Sale, Staff>[] = [
    { group: 'Staff', read: sameRegion, update: sameRegion, delete: sameRegion },
  ];

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Title', headerColumn: true, searchable: true })
  title?: string;
  @attribute({ options: STATUSES }) @CRUD({ name: 'Status', headerColumn: true }) status?: string;
  @Validators.Min(0)
  @attribute({ type: 'integer' })
  @CRUD({ name: 'Quantity', headerColumn: true })
  quantity?: number;
  @attribute({ type: 'decimal' }) @CRUD({ name: 'Amount', headerColumn: true }) amount?: string;
  @attribute({ type: 'date' }) @CRUD({ name: 'Due', headerColumn: true }) due?: string;
  @belongsTo(() => Customer) @CRUD({ name: 'Customer', headerColumn: true }) customerId?: number;
  @belongsTo(() => Staff) @CRUD({ name: 'Seller', headerColumn: true }) sellerId?: number;
  @attribute({ type: 'integer' }) region?: number;
}

export const SURVEY_FIELDS = Array.from({ length: 60 }, (_, at) => `answer${at + 1}`);

@entity('Survey', 'Survey', { key: 'integer' })
export class Survey extends Model<number> {
  static acls = [{ group: 'Staff', read: true, update: true }];
}

for (const [at, name] of SURVEY_FIELDS.entries()) {
  const decorators = [
    attribute(),
    CRUD({ name: `Answer ${at + 1}` }),
    Validators.Length(2, 500),
    Validators.Required(),
  ];
  for (const decorate of decorators) decorate(Survey.prototype, name);
}

export const models = [Sale, Customer, Staff, Survey];
