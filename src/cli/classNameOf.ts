/** What a model file needs for itself, and what JavaScript will not have as the name of a class. */
const TAKEN =
  /^(Model|UserModel|Acl|CRUD|Validators|Date|File|Object|Symbol|TypeError|Error|Promise|Reflect|WeakMap|WeakSet|Array|Function|Index|[a-z].*)$/;

export const classNameOf = (name: string): string => (TAKEN.test(name) ? `${name}Model` : name);
