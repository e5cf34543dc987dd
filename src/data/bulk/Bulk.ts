import type { ImportControl, ImportRequest, ImportResult } from '../../csv/import/ImportRequest.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { Filter } from '../../query/filter.js';
import type { OrderBy } from '../../query/order.js';

export interface ExportQuery {
  filter?: Filter | undefined;
  orderBy?: readonly OrderBy[] | undefined;
  /** As in `ListQuery`. */
  displayOrder?: boolean | undefined;
  separator?: ',' | ';';
  signal?: AbortSignal;
  /** Called with the number of rows so far. */
  onProgress?: (rows: number) => void;
}

/** Whole spreadsheets in and out, for a backend that can take them in one request. */
export interface Bulk {
  /** Every matching row that the user may read, as CSV. */
  export(entity: EntityInfo, query: ExportQuery): Promise<Blob>;
  /** One transaction. */
  import(entity: EntityInfo, request: ImportRequest, control?: ImportControl): Promise<ImportResult>;
}
