import type { Backend, Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { lowerFirst, upperFirst } from '../../model/naming.js';
import { isEmpty } from '../../query/isEmpty.js';
import { readRow } from '../readRow.js';
import type { Graphql } from '../transport/createGraphql.js';
import type { Http } from '../transport/Http.js';
import { createSender } from './createSender.js';
import { inputOf } from './inputOf.js';
import { selectionText } from './selectionText.js';

export interface Writer extends Pick<Backend, 'create' | 'update' | 'delete'> {
  updateMany(entity: EntityInfo, ids: readonly Id[], values: Values): Promise<void>;
}

/** A written row that the user may not read has nulls for all but its id. They are not its values. */
function isUnreadable(row: Values): boolean {
  const isBlank = (value: unknown) => value === null || (Array.isArray(value) && value.length === 0);
  return (
    row.modified === null &&
    isEmpty(row._version) &&
    Object.entries(row).every(([name, value]) => /^(id|_.*)$/.test(name) || isBlank(value))
  );
}

/** The protocol's mutations. Those of an entity for which `needsMultipart` holds go as a form even without a file. */
export function createWriter(
  http: Http,
  graphql: Graphql,
  needsMultipart?: (entity: EntityInfo) => boolean,
): Writer {
  const mutate = createSender(http, graphql, needsMultipart);
  const write =
    (action: 'create' | 'update'): Backend['create'] =>
    async (entity, rows, { select = {}, mergeReferences, onProgress } = {}) => {
      if (rows.length === 0) return [];
      const files = new Map<string, File>();
      const name = action + upperFirst(entity.name);
      const input = `${entity.name}${action === 'create' && entity.isUser ? 'Create' : ''}Input`;
      const fields = select.fields && [...select.fields, 'modified'];
      const data = await mutate<{ rows: Values[] }>(
        entity,
        `mutation ${name}($rows: [${input}], $merge: [String]) {
          rows: ${name}(${lowerFirst(entity.plural)}: $rows, mergeReferences: $merge)
          ${selectionText(entity, { ...select, fields })}
        }`,
        {
          rows: rows.map((row) => inputOf(entity, row, files)),
          merge: mergeReferences?.length ? mergeReferences : undefined,
        },
        files,
        onProgress,
      );
      return data.rows.map((row) => readRow(entity, isUnreadable(row) ? { id: row.id } : row));
    };

  return {
    create: write('create'),
    update: write('update'),
    async delete({ name }, ids) {
      if (ids.length === 0) return;
      const field = `delete${upperFirst(name)}`;
      await graphql(`mutation ${field}($ids: [ID]) { ${field}(${lowerFirst(name)}Ids: $ids) { id } }`, {
        ids,
      });
    },
    async updateMany(entity, ids, values) {
      if (ids.length === 0) return;
      const files = new Map<string, File>();
      const input = inputOf(entity, values, files);
      const name = `update${upperFirst(entity.plural)}Conditional`;
      await mutate(
        entity,
        `mutation ${name}($ids: [ID], $fields: [String], $input: ${entity.name}Input) {
          ${name}(ids: $ids, fieldsToUpdate: $fields, valuesToUpdate: $input) { value }
        }`,
        { ids, fields: Object.keys(input), input },
        files,
      );
    },
  };
}
