import type { Bulk } from '../../data/bulk/Bulk.js';
import { plainBulk } from '../../data/bulk/plainBulk.js';
import type { Admin } from '../AdminContext.js';

/** The backend's own routes for spreadsheets, or else the stand-in, whose import is not one transaction. */
export function bulkOf({ dataSource, session }: Admin): { bulk: Bulk; isAtomic: boolean } {
  const own = session.hasFeature('bulk') ? dataSource.bulk : undefined;
  return {
    bulk: own ?? plainBulk(dataSource, (entity) => session.rightsOf(entity)),
    isAtomic: own !== undefined,
  };
}
