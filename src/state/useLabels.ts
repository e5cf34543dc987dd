import { useCallback } from 'react';
import type { Id } from '../model/Backend.js';
import { displayNameOf } from '../model/displayNameOf.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { labelOf } from '../model/labelOf.js';
import { withIds } from '../query/withIds.js';
import { useAdmin } from './AdminContext.js';
import { useText } from './messages/useText.js';
import { useLoaded } from './useLoaded.js';

/** Names rows of which only the ids are known. One that is gone, or may not be read, is "unavailable". */
export function useLabels(entity: EntityInfo | undefined, ids: readonly unknown[]): (id: unknown) => string {
  const { dataSource } = useAdmin();
  const { t } = useText();
  const wanted = JSON.stringify(entity ? ids : []);
  const { value: labels, error } = useLoaded(
    useCallback(
      async (signal) => {
        const keys = JSON.parse(wanted) as Id[];
        if (!entity || keys.length === 0) return undefined;
        const select = labelOf(entity).selection;
        const { rows } = await dataSource.list(entity, { filter: withIds(entity, keys), select, signal });
        return new Map(rows.map((row) => [String(row.id), displayNameOf(entity, row)]));
      },
      [dataSource, entity, wanted],
    ),
  );
  return (id) => labels?.get(String(id)) ?? (labels || error ? t('unavailable') : '…');
}
