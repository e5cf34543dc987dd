import type { TableName } from '../db/catalog/Catalog.js';
import type { Database } from '../db/Database.js';
import { OWN_TABLES } from '../db/ownTables.js';
import { tableOption } from './bindTables.js';
import type { BoundTable } from './BoundTable.js';
import { areAlike } from './likeNames.js';

/**
 * A model without `table` gets an empty table of its own, which is seldom meant where another has much the same name.
 * `made` are the tables that the server has made for entities.
 */
export function namesakeWarnings(
  database: Database,
  tables: readonly BoundTable[],
  names: readonly TableName[],
  made: readonly string[],
): string[] {
  const otherApps = names.filter(
    ({ name, schema }) => name === '_entity_admin' && schema !== database.schemas.own,
  );
  const strangers = names.filter(
    ({ schema, name }) =>
      !(schema === database.schemas.own && [...OWN_TABLES, ...made].includes(name)) &&
      !otherApps.some((app) => app.schema === schema) &&
      !tables.some(({ existing }) => existing?.facts.name === name && existing.facts.schema === schema),
  );
  return tables.flatMap(({ entity, existing }) => {
    const spellings = [entity.name, entity.plural, entity.name.replace(/(?<=.)Entity$/, '')];
    const alike = !existing && strangers.find(({ name }) => spellings.some((own) => areAlike(own, name)));
    return alike
      ? `${entity.modelClass.name} has a table of its own, beside the table "${alike.name}" that entity-admin did not make. To show the rows of that one, give its @entity the option table: '${tableOption(alike, database)}'.`
      : [];
  });
}
