import { wordsOf } from './labels.js';

/** The tables of Rails, Prisma, Django, Knex, Flyway and Alembic, each as the name of one of its rows. */
const BOOKKEEPING =
  /^((prisma|schema|django|knex) migration|knex migrations lock|ar internal metadat(a|um)|flyway schema history|alembic version)$/;

/** Those of other tools. Models from PostGraphile have these, and a later run must not take them away. */
const MORE_BOOKKEEPING =
  /^((drizzle|kysely|sqlx|diesel schema|mikro orm) migration( lock)?|sequelize meta|ef migrations history|goose db version|databasechangelog(lock)?|typeorm metadata|doctrine migration version)$/;

export const BOOKKEEPING_REASON = 'it keeps track of migrations';

export function keepsTrackOfMigrations(rowName: string, backend: 'postgraphile' | 'database'): boolean {
  const phrase = wordsOf(rowName).join(' ');
  return BOOKKEEPING.test(phrase) || (backend === 'database' && MORE_BOOKKEEPING.test(phrase));
}
