import type { ImportRequest, ImportResult } from '../../../src/csv/import/ImportRequest.js';
import { runImport, type ImportRun } from '../../../src/csv/import/runImport.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { HeapLoan } from '../service/HeapLoan.js';
import type { Scope } from '../service/Scope.js';
import { lateRefusal } from '../service/write/mutate.js';
import { serviceTarget } from './serviceTarget.js';

/** Thrown to roll the transaction back. */
class Undone extends Error {
  constructor(readonly run: ImportRun) {
    super('The import is not to be kept.');
  }
}

/** Imports in one transaction. A dry run is the real thing rolled back, so its preview misses nothing. */
export async function importAtomically(
  scope: Scope,
  entity: EntityInfo,
  request: ImportRequest,
  control: { signal: AbortSignal; onProgress: (share: number) => void; loan: HeapLoan },
): Promise<ImportResult> {
  const { signal, loan } = control;
  let isWritten = true;
  const { halfWritten, ...result } = await scope
    .atomically(entity, async (inside) => {
      const run = await runImport(entity, request, serviceTarget(inside, entity, signal, loan), control);
      signal.throwIfAborted();
      if (request.dryRun || run.halfWritten.length > 0 || (run.bad > 0 && !request.skipBadRows))
        throw new Undone(run);
      return run;
    })
    .catch((error: unknown) => {
      // A deferred constraint fails only at the commit.
      if (!(error instanceof Undone)) throw lateRefusal(scope, entity, error) ?? error;
      isWritten = false;
      return error.run;
    });
  if (halfWritten.length === 0) return { ...result, isWritten };

  // Rows that turned out bad after they were created must be left out from the start, with all that refers to them.
  const lines = new Set(halfWritten);
  const records = request.records.map((record) =>
    lines.has(record.line) ? { ...record, isBad: true } : record,
  );
  const again = await importAtomically(scope, entity, { ...request, records }, control);
  const problems = [
    ...result.problems.filter(({ line }) => lines.has(line)),
    ...again.problems.filter(({ line }) => !lines.has(line)),
  ];
  return { ...again, problems: problems.sort((a, b) => a.line - b.line) };
}
