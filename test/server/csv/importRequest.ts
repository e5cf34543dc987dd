import type { ImportRequest, SheetRecord } from '../../../src/csv/import/ImportRequest.js';
import { checkRowCount } from '../../../src/csv/limits.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { keyPartsOf } from '../../../src/model/existingTable.js';
import { checkOptions } from '../../../src/model/Query.js';
import { isSortable } from '../../../src/query/comparison.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import { isRecord } from '../../../src/query/isRecord.js';

function recordOf(record: unknown, index: number): SheetRecord {
  const { line = index + 1, values, isBad } = isRecord(record) ? record : {};
  if (!isRecord(values) || typeof line !== 'number')
    throw badQuery(`records[${index}] must be like { "line": 2, "values": { "name": "Ada" } }.`);
  return { line, values, isBad: isBad === true };
}

/** Checks the form of an import's body. */
export function importRequest(entity: EntityInfo, body: unknown, mostRows: number): ImportRequest {
  if (!isRecord(body) || !Array.isArray(body.records)) throw badQuery('An import needs `records`, a list.');
  checkOptions(body, ['records', 'matchBy', 'dryRun', 'skipBadRows']);
  checkRowCount(body.records.length, mostRows);
  const key = keyPartsOf(entity)?.map(({ name }) => name) ?? ['id'];
  const { matchBy = key, dryRun = false, skipBadRows = false } = body;
  if (typeof dryRun !== 'boolean' || typeof skipBadRows !== 'boolean')
    throw badQuery('`dryRun` and `skipBadRows` must be true or false.');
  const canMatch = (name: unknown): name is string =>
    entity.storedFields.some((field) => field.name === name && isSortable(field));
  if (!Array.isArray(matchBy) || !matchBy.every(canMatch))
    throw badQuery(
      `\`matchBy\` must list fields of ${entity.name} that can be compared, not ${quote(matchBy)}.`,
    );
  return { records: body.records.map(recordOf), matchBy: [...new Set(matchBy)], dryRun, skipBadRows };
}
