import type { Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { foldCase } from '../../../../src/query/text.js';
import type { Column } from '../../sql/writeSql.js';
import type { BoundTable } from '../../storage/BoundTable.js';
import { LOGIN, VERSION } from '../../storage/StorageMapping.js';
import type { Scope } from '../Scope.js';
import type { Draft } from './Draft.js';

/** The columns that writing some fields touches: theirs, and those that the server keeps beside them. */
export function columnsFor({ entity, mapping }: BoundTable, names: readonly string[]): Column[] {
  const columns: Column[] = entity.storedFields.filter(({ name }) => names.includes(name));
  if (entity.isUser && names.includes('email')) columns.push({ name: LOGIN, storedAs: 'text' });
  columns.push({ name: VERSION, storedAs: 'integer' });
  return columns.map(({ name, storedAs }) => ({ name, storedAs, storedName: mapping.column(name) }));
}

/** The drafts' values by column. Only here does a password turn into its hash, which no image and no check sees. */
export async function storedForms(
  { core, circumstances }: Scope,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<Values[]> {
  if (!entity.isUser) return drafts.map(({ after }) => after);
  circumstances.meter?.beforeHashing(drafts.filter(({ given }) => typeof given.password === 'string').length);
  return Promise.all(
    drafts.map(async ({ after, given }) => ({
      ...after,
      password: typeof given.password === 'string' ? await core.platform.hashPassword(given.password) : null,
      [LOGIN]: foldCase((after.email as string | null) ?? ''),
    })),
  );
}
