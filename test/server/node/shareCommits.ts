import { setImmediate } from 'node:timers';
import { EntityError } from '../../../src/query/EntityError.js';
import type { Database, Transaction } from '../db/Database.js';
import type { QueryClock } from '../db/QueryClock.js';

interface Job {
  work(transaction: Transaction): Promise<unknown>;
  clock: QueryClock | undefined;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const LARGEST_GROUP = 32;

/** Each job has a savepoint, so a refused one leaves the others alone. None is answered before the commit. */
async function runTogether(database: Database, jobs: readonly Job[]): Promise<void> {
  const answers: (() => void)[] = [];
  await database.atomically(async (transaction) => {
    for (const job of jobs) {
      try {
        const result = await transaction.atomically((own) => job.work(own), { clock: job.clock });
        answers.push(() => job.resolve(result));
      } catch (error) {
        // After a fault, such as a full disk, SQLite may have ended the whole transaction.
        if (!(error instanceof EntityError)) throw error;
        answers.push(() => job.reject(error));
      }
    }
  });
  for (const answer of answers) answer();
}

async function run(database: Database, jobs: readonly Job[]): Promise<void> {
  try {
    if (jobs.length > 1) return await runTogether(database, jobs);
  } catch {
    // Nothing was committed. Alone, only the job that is at fault fails.
  }
  for (const job of jobs) {
    await database
      .atomically((transaction) => job.work(transaction), { clock: job.clock })
      .then(
        (result) => job.resolve(result),
        (error: unknown) => job.reject(error),
      );
  }
}

/** Lets mutations that arrive together share a commit, as waiting for the disk is most of the time of a small write. */
export function shareCommits(database: Database): NonNullable<Database['inSharedCommit']> {
  const waiting: Job[] = [];
  let isBusy = false;

  function next(): void {
    isBusy = waiting.length > 0;
    // By then, every request that the sockets held has joined the queue.
    if (isBusy) setImmediate(() => void run(database, waiting.splice(0, LARGEST_GROUP)).then(next));
  }

  return <T>(work: (transaction: Transaction) => Promise<T>, clock?: QueryClock) =>
    new Promise<T>((resolve, reject) => {
      waiting.push({ work, clock, resolve, reject });
      if (!isBusy) next();
    });
}
