import type { ImportTarget } from '../../csv/import/ImportJob.js';
import type { ImportControl, ImportRequest, ImportResult } from '../../csv/import/ImportRequest.js';
import { runImport } from '../../csv/import/runImport.js';
import { Pacer } from '../../csv/Pacer.js';
import { sheetError } from '../../csv/sheetMessages.js';
import type { Backend, Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { stateOf } from '../../model/ModelState.js';
import { EntityError } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { EntityRights } from '../../security/EntityAccess.js';
import { pagesOf } from './pagesOf.js';
import { Rehearsal } from './Rehearsal.js';

type Action = 'create' | 'update';

const BATCH = 500;

const isAboutRow = (error: unknown): error is EntityError =>
  error instanceof EntityError && !['NETWORK', 'UNAUTHENTICATED'].includes(error.code);

/** What a form would send for a new row that nobody has typed in. */
function defaultsOf(entity: EntityInfo, { lockedOnCreate }: EntityRights): Values {
  const values = Object.entries(stateOf(new entity.modelClass()).snapshot());
  return Object.fromEntries(
    values.filter(([name, value]) => !isEmpty(value) && !lockedOnCreate.includes(name)),
  );
}

/**
 * Imports through `list`, `create` and `update`. Each batch is all or nothing, but the whole is not: what the
 * rehearsal did not foresee stops it, or is skipped, after earlier batches were written.
 */
export async function importInBatches(
  backend: Backend,
  entity: EntityInfo,
  rights: EntityRights,
  request: ImportRequest,
  { signal, onProgress }: ImportControl = {},
): Promise<ImportResult> {
  let written = 0;

  async function send(
    action: Action,
    rows: readonly Values[],
    lines: readonly number[],
  ): Promise<(Id | EntityError)[]> {
    if (rows.length === 0) return [];
    try {
      const inputs =
        action === 'create' ? rows.map((row) => ({ ...defaultsOf(entity, rights), ...row })) : rows;
      const stored = await backend[action](entity, inputs, { select: { fields: [] } });
      written += rows.length;
      return stored.map(({ id }) => id);
    } catch (error) {
      if (!(error instanceof EntityError)) throw error;
      if (!request.skipBadRows || !isAboutRow(error)) {
        const { code, index, message: cause } = error as EntityError;
        const suspects = index === undefined ? lines : lines.slice(index, index + 1);
        throw sheetError(code, 'sheet.stopped', { line: Math.min(...suspects), cause, written });
      }
      if (rows.length === 1) return [error];
      const half = Math.ceil(rows.length / 2);
      const first = await send(action, rows.slice(0, half), lines.slice(0, half));
      return [...first, ...(await send(action, rows.slice(half), lines.slice(half)))];
    }
  }

  async function run(isDry: boolean, from: number, until: number): Promise<ImportResult> {
    const rehearsal = new Rehearsal(backend, entity, rights, new Pacer(signal));
    const target: ImportTarget = {
      batchSize: BATCH,
      find: (other, filter, select) => pagesOf(backend, other, { filter, select, signal }),
      async write(action, rows, lines) {
        // Another backend may know nothing of the models' validators, so a real run is rehearsed too.
        const verdicts = await rehearsal.judge(action, rows);
        if (isDry) return verdicts;
        const isGood = (_: unknown, at: number) => !(verdicts[at] instanceof EntityError);
        const outcomes = (await send(action, rows.filter(isGood), lines.filter(isGood))).reverse();
        return verdicts.map((verdict) =>
          verdict instanceof EntityError ? verdict : (outcomes.pop() ?? verdict),
        );
      },
    };
    const control = { signal, onProgress: (share: number) => onProgress?.(from + share * (until - from)) };
    const { created, updated, unchanged, bad, problems } = await runImport(entity, request, target, control);
    return { created, updated, unchanged, bad, problems, isWritten: !isDry };
  }

  if (request.dryRun || request.skipBadRows) return run(request.dryRun === true, 0, 1);
  const preview = await run(true, 0, 0.3);
  return preview.bad > 0 ? preview : run(false, 0.3, 1);
}
