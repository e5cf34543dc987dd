import type { TestProject } from 'vitest/node';
import { startPostgres } from './postgres.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** Given in the `postgres` project only. */
    postgresUrl?: string;
  }
}

/** Gives the `postgres` project one cluster: the one in TEST_DATABASE_URL, or else its own. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const given = process.env.TEST_DATABASE_URL;
  const own = given ? undefined : await startPostgres();
  project.provide('postgresUrl', own?.url ?? given);
  return async () => own?.close();
}
