import { useCallback } from 'react';
import type { Id } from '../model/Backend.js';
import { currentBackend } from '../model/connection.js';
import { displayNameOf } from '../model/displayNameOf.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { labelOf } from '../model/labelOf.js';
import { withIds } from '../query/withIds.js';
import { useOptionalAdmin } from './AdminContext.js';
import { useText } from './messages/useText.js';
import { useLoaded } from './useLoaded.js';

/** Names rows of which only the ids are known. One that is gone, or may not be read, is "unavailable". */
export function useLabels(
  entity: EntityInfo | undefined,
  ids: readonly unknown[],
  pending = '…',
): (id: unknown) => string {
  const dataSource = useOptionalAdmin()?.dataSource;
  const { t } = useText();
  const wanted = JSON.stringify(entity ? ids : []);
  const { value: labels, error } = useLoaded(
    useCallback(
      async (signal) => {
        const keys = JSON.parse(wanted) as Id[];
        if (!entity || keys.length === 0) return undefined;
        const select = labelOf(entity).selection;
        const backend = dataSource ?? currentBackend();
        const { rows } = await backend.list(entity, { filter: withIds(entity, keys), select, signal });
        return new Map(rows.map((row) => [entity.idField.coerce(row.id), displayNameOf(entity, row)]));
      },
      [dataSource, entity, wanted],
    ),
  );
  return (id) => labels?.get(entity?.idField.coerce(id)) ?? (labels || error ? t('unavailable') : pending);
}
