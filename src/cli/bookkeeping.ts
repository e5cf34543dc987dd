import { wordsOf } from './labels.js';

/** The tables of Rails, Prisma, Django, Knex, Flyway, Alembic and others, each as the name of one of its rows. */
const BOOKKEEPING =
  /^((prisma|schema|django|knex|drizzle|kysely|sqlx|diesel schema|mikro orm) migration( lock)?|knex migrations lock|ar internal metadat(a|um)|flyway schema history|alembic version|sequelize meta|ef migrations history|goose db version|databasechangelog(lock)?|typeorm metadata|doctrine migration version)$/;

export const BOOKKEEPING_REASON = 'it keeps track of migrations';

export const keepsTrackOfMigrations = (rowName: string): boolean =>
  BOOKKEEPING.test(wordsOf(rowName).join(' '));
