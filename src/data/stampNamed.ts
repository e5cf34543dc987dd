import { plainName } from './postgraphile/plainName.js';

/** What Rails, Prisma, Django, Ecto, Laravel and others call their time stamps. */
const CREATED = /^((created?|creation|inserted)(at|on|date|time|timestamp)?|date(created|joined|added))$/;
const MODIFIED = /^((last)?(updated?|modified)(at|on|date|time|timestamp)?|date(updated|modified))$/;

/** Which time stamp a column of instants is, going by its name. */
export function stampNamed(name: string): 'created' | 'modified' | undefined {
  return CREATED.test(plainName(name)) ? 'created' : MODIFIED.test(plainName(name)) ? 'modified' : undefined;
}
