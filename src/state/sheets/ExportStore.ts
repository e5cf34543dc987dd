import type { ExportQuery } from '../../data/bulk/Bulk.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { separatorsOf } from '../../model/fieldTypes/digits.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import { bulkOf } from './bulkOf.js';
import { Task } from './Task.js';

/** One export. Its task's progress is a number of rows. */
export class ExportStore {
  readonly task = new Task<'exporting'>();
  /** At first the one that Excel expects in the user's locale. */
  readonly separator: Cell<',' | ';'>;

  constructor(
    private readonly admin: Admin,
    private readonly entity: EntityInfo,
  ) {
    this.separator = new Cell<',' | ';'>(separatorsOf(admin.locale).decimal === ',' ? ';' : ',');
  }

  /** Gives undefined where it failed or was stopped. */
  run(query: Pick<ExportQuery, 'filter' | 'orderBy'>): Promise<{ file: Blob; count: number } | undefined> {
    return this.task.run('exporting', async ({ signal, onProgress }) => {
      let count = 0;
      const file = await bulkOf(this.admin).bulk.export(this.entity, {
        ...query,
        displayOrder: true,
        separator: this.separator.get(),
        signal,
        onProgress: (rows) => onProgress((count = rows)),
      });
      return { file, count };
    });
  }
}
