import type { Separator } from '../../../src/csv/export/csvLine.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { checkOptions } from '../../../src/model/Query.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import type { OrderBy } from '../../../src/query/order.js';
import { parseWire } from '../../../src/query/parseWire.js';
import type { WireFilters } from '../../../src/query/wire.js';
import type { Limits } from '../limits.js';
import { sortsOf } from '../service/crudService.js';
import type { RowQuery } from '../service/Plan.js';

interface ExportArguments extends WireFilters {
  orderBy?: OrderBy[] | null;
  separator?: Separator | null;
}

/** C#Bot clients send `conditions` as the whole body. */
export function exportQuery(
  entity: EntityInfo,
  body: object,
  limits: Limits,
): RowQuery & { separator: Separator } {
  const given = (Array.isArray(body) ? { conditions: body } : body) as ExportArguments;
  checkOptions(given, ['ids', 'where', 'conditions', 'has', 'orderBy', 'separator']);
  const separator = given.separator ?? ',';
  if (separator !== ',' && separator !== ';')
    throw badQuery(`separator must be "," or ";", not ${quote(separator)}.`);
  return { filter: parseWire(entity, given, limits), sorts: sortsOf(entity, given.orderBy), separator };
}
