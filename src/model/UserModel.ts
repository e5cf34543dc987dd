import type { Id } from './Backend.js';
import { declare } from './declarations.js';
import { Model } from './Model.js';
import { stateOf } from './ModelState.js';
import { Validators } from './Validators.js';

/**
 * The base of an entity whose rows can sign in.
 *
 * @example
 * @entity('Employee')
 * class Employee extends UserModel {
 *   @belongsTo(() => Department) departmentId?: string;
 * }
 */
export class UserModel<Key extends Id = string> extends Model<Key> {
  /** The name to sign in with, in any letter case. */
  declare email: string;
  /** It can be set but never read. A user without one cannot sign in. */
  declare password?: string;
  declare groups: string[];

  constructor(values?: object) {
    super(values);
    stateOf(this).initialise('groups', []);
  }
}

// Declared by calls, so that the library itself needs no decorator support from a bundler.
const { prototype } = UserModel;
declare(prototype, 'email', {
  attribute: { type: 'string' },
  crud: { name: 'Email', headerColumn: true, searchable: true },
});
declare(prototype, 'password', {
  attribute: { type: 'string', isWriteOnly: true },
  crud: { name: 'Password', displayType: 'password' },
});
declare(prototype, 'groups', {
  attribute: { type: 'textList' },
  crud: { name: 'Groups', headerColumn: true },
});
for (const validator of [Validators.Unique(), Validators.Email(), Validators.Required()])
  validator(prototype, 'email');
