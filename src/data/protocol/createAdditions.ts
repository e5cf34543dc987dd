import { findAction } from '../../model/Actions.js';
import { describe } from '../../model/EntityInfo.js';
import { upperFirst } from '../../model/naming.js';
import type { Explanation, PermissionMatrix } from '../../security/permissions.js';
import type { DataSource, HistoryEntry } from '../DataSource.js';
import { readValue } from '../readRow.js';
import type { Graphql } from '../transport/createGraphql.js';
import type { Http } from '../transport/Http.js';
import { createSender } from './createSender.js';
import type { Detector } from './Detector.js';
import { inputOf } from './inputOf.js';

/** The requests that the reference server adds to the protocol. */
export function createAdditions(
  http: Http,
  graphql: Graphql,
  detector: Detector,
): Required<Pick<DataSource, 'run' | 'history' | 'permissions'>> {
  return {
    async run(entity, action, ids, values) {
      const files = new Map<string, File>();
      const name = action + upperFirst(entity.name);
      const inputClass = findAction(entity, action)?.input;
      const [variable, argument] = inputClass
        ? [`, $input: ${upperFirst(name)}Input`, ', input: $input']
        : ['', ''];
      await createSender(http, graphql)(
        entity,
        `mutation ${name}($ids: [ID]${variable}) { ${name}(ids: $ids${argument}) { id } }`,
        { ids, input: inputClass && values && inputOf(describe(inputClass), values, files) },
        files,
      );
    },
    async history(entity, id, page) {
      const { _history } = await graphql<{ _history: (Omit<HistoryEntry, 'at'> & { at: string })[] }>(
        `
          query history($entity: String!, $id: ID!, $skip: Int, $take: Int) {
            _history(entity: $entity, id: $id, skip: $skip, take: $take) {
              id
              action ${(await detector.hasActions(entity)) ? 'actionName' : ''}
              at
              user {
                id
                label
              }
              changes {
                field
                from
                to
              }
            }
          }
        `,
        { entity: entity.name, id, ...page },
      );
      return _history.map(({ actionName, ...entry }) => ({
        ...entry,
        ...(actionName && { actionName }),
        at: new Date(entry.at),
        changes: entry.changes.map(({ field, from, to }) => ({
          field,
          from: readValue(entity.findField(field), from),
          to: readValue(entity.findField(field), to),
        })),
      }));
    },
    permissions: {
      matrix: async () =>
        (await graphql<{ _permissions: PermissionMatrix }>('query permissions { _permissions }'))
          ._permissions,
      async explain({ user, actionName, ...query }) {
        const { _explain } = await graphql<{ _explain: Explanation }>(
          `
            query explain($entity: String!, $action: String!, $id: ID, $userEntity: String, $userId: ID) {
              _explain(entity: $entity, action: $action, id: $id, userEntity: $userEntity, userId: $userId)
            }
          `,
          { ...query, action: actionName ?? query.action, userEntity: user?.entity, userId: user?.id },
        );
        return _explain;
      },
    },
  };
}
