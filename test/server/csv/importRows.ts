import { batchesOf } from '../../../src/csv/batchesOf.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { extensionsOf, safeError } from '../errors.js';
import type { HeapLoan } from '../service/HeapLoan.js';
import { Meter } from '../service/Meter.js';
import type { Scope } from '../service/Scope.js';
import { importAtomically } from './importAtomically.js';
import { importRequest } from './importRequest.js';

const PROBLEMS_A_LINE = 1000;

/**
 * Answers with lines of JSON: progress, then problems, then the result or `errors`. A client that leaves undoes it all.
 * The loan ends with the import.
 */
export function importRows(
  scope: Scope,
  entity: EntityInfo,
  body: unknown,
  disconnect: AbortSignal,
  loan: HeapLoan,
): ReadableStream<Uint8Array> {
  const request = importRequest(entity, body, scope.core.limits.importRows);
  const cancellation = new AbortController();
  const signal = AbortSignal.any([disconnect, cancellation.signal]);
  // The import outlasts its route, and with that the route's meter.
  const own = scope.with({ meter: new Meter(scope.core.limits, () => signal.aborted), isLongRunning: true });
  const encoder = new TextEncoder();

  async function answer(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    // Lines are queued without waiting, as a slow reader must not keep the transaction open.
    const send = (event: object) =>
      signal.aborted || controller.enqueue(encoder.encode(`${JSON.stringify(event)}\n`));
    let percent = -1;
    const onProgress = (share: number) => {
      if (Math.floor(share * 100) > percent) send({ progress: (percent = Math.floor(share * 100)) / 100 });
    };
    try {
      onProgress(0);
      const { problems, ...result } = await importAtomically(own, entity, request, {
        signal,
        onProgress,
        loan,
      });
      for (const batch of batchesOf(problems, PROBLEMS_A_LINE)) send({ problems: batch });
      send({ result });
    } catch (cause) {
      const error = signal.aborted ? undefined : safeError(cause, scope.core.onError);
      if (error) send({ errors: [{ message: error.message, extensions: extensionsOf(error) }] });
    }
    loan.resize(0);
    if (!cancellation.signal.aborted) controller.close();
  }

  return new ReadableStream<Uint8Array>({
    start: (controller) => void answer(controller),
    cancel: () => cancellation.abort(),
  });
}
