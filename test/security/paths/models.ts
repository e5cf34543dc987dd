import {
  attribute,
  belongsTo,
  CRUD,
  entity,
  hasMany,
  manyToMany,
  Model,
  UserModel,
  type Acl,
} from 'entity-admin/model';

/**
 * What stands between a clerk and a doc: nothing, the read rule, its hidden values, its hidden references, or the
 * read rule of the link that leads to it.
 */
export const BARRIERS = ['none', 'row', 'values', 'references', 'link'] as const;
export type Barrier = (typeof BARRIERS)[number];

const everything = (rule: boolean | (() => object)) => ({
  group: 'Clerk',
  read: rule,
  create: rule,
  update: rule,
  delete: rule,
});

@entity('Clerk')
export class Clerk extends UserModel {}

export class Pinning extends Model {
  @belongsTo(() => Doc) docId?: string;
  @attribute({ type: 'file' }) copy?: string | File;
}

@entity('Folder')
export class Folder extends Model {
  static actions = { pin: { label: 'Pin', input: Pinning } };
  static acls = [{ ...everything(true), actions: { pin: true } }];

  @attribute() name?: string;
  @belongsTo(() => Doc, { onDelete: 'setNull' }) @CRUD({ name: 'Pinned' }) pinnedId?: string;
  @hasMany(() => Doc, 'folderId') docs: Doc[] = [];
  @hasMany(() => Doc, 'backupId') backups: Doc[] = [];
  @manyToMany(() => Doc, { through: () => Link }) linked: Doc[] = [];
}

@entity('Doc')
export class Doc extends Model {
  static actions = {
    stamp: { label: 'Stamp' },
    audit: { label: 'Audit', when: { amount: { greaterThan: 0 } } },
    refile: { label: 'Refile', when: { folder: { name: { isNull: false } } } },
  };
  static acls: Acl<Doc>[] = [
    everything(() => ({ barrier: { in: ['none', 'link'] } })),
    { ...everything(() => ({ barrier: 'values' })), hiddenFields: ['name', 'amount', 'scan'] },
    { ...everything(() => ({ barrier: 'references' })), hiddenFields: ['folderId', 'backupId'] },
    // Only the want of a right to read keeps these rows from being changed.
    { group: 'Clerk', update: () => ({ barrier: 'row' }), delete: () => ({ barrier: 'row' }) },
    { group: 'Clerk', actions: { stamp: true, audit: true, refile: true } },
  ];

  @attribute() @CRUD({ name: 'Name', headerColumn: true }) name?: string;
  @attribute() barrier?: string = 'none';
  @attribute() remark?: string;
  @attribute({ type: 'integer' }) amount?: number;
  @attribute({ type: 'file' }) scan?: string | File;
  @belongsTo(() => Folder, { onDelete: 'cascade' }) folderId?: string;
  @belongsTo(() => Folder, { onDelete: 'setNull' }) backupId?: string;
}

@entity('Link')
export class Link extends Model {
  static acls = [everything(() => ({ isPrivate: false }))];

  @attribute({ type: 'boolean' }) isPrivate = false;
  @belongsTo(() => Folder, { onDelete: 'cascade' }) folderId?: string;
  @belongsTo(() => Doc, { onDelete: 'cascade' }) docId?: string;
}
