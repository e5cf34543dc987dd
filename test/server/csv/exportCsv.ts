import { CsvLayout } from '../../../src/csv/export/CsvLayout.js';
import { Pacer } from '../../../src/csv/Pacer.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { safeError } from '../errors.js';
import { planOf } from '../service/Plan.js';
import { scan } from '../service/scan.js';
import type { Scope } from '../service/Scope.js';
import { exportQuery } from './exportQuery.js';

/** Streams the matching rows. A page is read only when the client has taken the one before, and none once it has gone. */
export async function exportCsv(
  scope: Scope,
  entity: EntityInfo,
  body: object,
): Promise<ReadableStream<Uint8Array>> {
  const { separator, ...query } = exportQuery(entity, body, scope.core.limits);
  const layout = new CsvLayout(entity, scope.access.to(entity).rights.hiddenFields, separator);
  const pages = scan(scope, planOf(entity, layout.selection), query);
  const encoder = new TextEncoder();
  const pacer = new Pacer();
  // The page is emptied, so that a stalled export holds none of its rows.
  const nextLines = () =>
    pages.next().then((page) => (page.done ? undefined : encoder.encode(layout.lines(page.value.splice(0)))));
  // Read before answering, so that a refused query still gets its status.
  const first = await nextLines();

  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        controller.enqueue(encoder.encode(layout.header));
        if (first) controller.enqueue(first);
      },
      async pull(controller) {
        await pacer.pause();
        const lines = await nextLines().catch((error: unknown) => {
          // This breaks the connection, so that half a file cannot pass for a whole one.
          throw safeError(error, scope.core.onError);
        });
        if (lines === undefined) controller.close();
        else controller.enqueue(lines);
      },
      async cancel() {
        await pages.return(undefined);
      },
    },
    { highWaterMark: 0 },
  );
}
