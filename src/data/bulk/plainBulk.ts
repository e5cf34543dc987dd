import { CsvLayout } from '../../csv/export/CsvLayout.js';
import type { Backend } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { EntityRights } from '../../security/EntityAccess.js';
import type { Bulk } from './Bulk.js';
import { pagesOf } from './pagesOf.js';

/** Stands in for `bulk` on a backend that has only `list`, `create` and `update`. Its import is not one transaction. */
export const plainBulk = (backend: Backend, rightsOf: (entity: EntityInfo) => EntityRights): Bulk => ({
  async export(entity, { filter, orderBy, displayOrder, separator, signal, onProgress }) {
    const layout = new CsvLayout(entity, rightsOf(entity).hiddenFields, separator);
    const select = { ...layout.selection, withRights: true };
    const parts = [new Blob([layout.header])];
    let count = 0;
    for await (const page of pagesOf(backend, entity, { filter, orderBy, displayOrder, select, signal })) {
      // Such a backend may send what the models' rules hide on this row.
      const shown = page.map((row) => {
        const hidden = (row._can?.hiddenFields ?? []).flatMap((name) => [
          name,
          entity.findField(name)?.reference?.name ?? name,
        ]);
        return { ...row, ...Object.fromEntries(hidden.map((name) => [name, null])) };
      });
      parts.push(new Blob([layout.lines(shown)]));
      onProgress?.((count += page.length));
    }
    return new Blob(parts, { type: 'text/csv' });
  },
  import: async (entity, request, control) =>
    (await import('./importInBatches.js')).importInBatches(
      backend,
      entity,
      rightsOf(entity),
      request,
      control,
    ),
});
