import type { Separator } from '../../../src/csv/export/csvLine.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { checkOptions } from '../../../src/model/Query.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import type { OrderBy } from '../../../src/query/order.js';
import { parseWire } from '../../../src/query/parseWire.js';
import type { WireFilters } from '../../../src/query/wire.js';
import type { Core } from '../Core.js';
import { parseJson } from '../http/body.js';
import type { Limits } from '../limits.js';
import { sortsOf } from '../service/crudService.js';
import type { RowQuery } from '../service/Plan.js';

interface ExportArguments extends WireFilters {
  orderBy?: OrderBy[] | null;
  separator?: Separator | null;
}

/** The arguments of a GET. `ids` is repeated, and the lists are JSON. */
export function argumentsIn(search: URLSearchParams, core: Core): object {
  const valueOf = (name: string, text: string) => {
    if (name === 'ids') return search.getAll(name);
    return ['where', 'conditions', 'has', 'orderBy'].includes(name) ? parseJson(text, name, core) : text;
  };
  return Object.fromEntries(Array.from(new Map(search), ([name, text]) => [name, valueOf(name, text)]));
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
