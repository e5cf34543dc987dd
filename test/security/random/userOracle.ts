// Who may delete or regroup a user, worked out naively. It imports nothing of the product.

export interface UserAcl {
  group: string;
  update: boolean;
  delete: boolean;
  grantsGroups: string[] | undefined;
}

export interface Account {
  id: string;
  groups: string[];
}

const aclsOf = (acls: UserAcl[], { groups }: Account) => acls.filter(({ group }) => groups.includes(group));

const covers = ({ grantsGroups = [] }: UserAcl, groups: string[]) =>
  groups.every((group) => grantsGroups.includes(group));

export const mayDelete = (acls: UserAcl[], actor: Account, target: Account): boolean =>
  aclsOf(acls, actor).some((acl) => acl.delete && (!acl.grantsGroups || covers(acl, target.groups)));

export const mayToggle = (acls: UserAcl[], actor: Account, group: string): boolean =>
  aclsOf(acls, actor).some((acl) => acl.update && covers(acl, [group]));

/** Whether each group that somebody could give before can still be given. */
export const keepsGranters = (acls: UserAcl[], before: Account[], after: Account[]): boolean =>
  acls
    .flatMap(({ grantsGroups = [] }) => grantsGroups)
    .filter((group) => before.some((account) => mayToggle(acls, account, group)))
    .every((group) => after.some((account) => mayToggle(acls, account, group)));
