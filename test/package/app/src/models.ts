import { attribute, CRUD, entity, Model, UserModel, Validators, type Acl } from 'entity-admin/model';

@entity('User')
export class User extends UserModel {}

@entity('Note')
export class Note extends Model {
  static acls: Acl<Note, User>[] = [{ group: 'Admin', read: true, update: true }];

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Title', headerColumn: true })
  title?: string;
}

export const models = [Note, User];
