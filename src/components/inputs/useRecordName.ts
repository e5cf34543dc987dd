import { useCallback } from 'react';
import type { Id } from '../../model/Backend.js';
import { currentBackend } from '../../model/connection.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { isEmpty } from '../../query/isEmpty.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { loadName } from '../../state/form/loadName.js';
import { useText } from '../../state/messages/useText.js';
import { useLoaded } from '../../state/useLoaded.js';

/** The name of the row with an id. It is loaded unless `known` is that row. */
export function useRecordName(
  entity: EntityInfo,
  id: Id | null | undefined,
  known: AnyModel | undefined,
): string {
  const { t } = useText();
  const isKnown = known !== undefined && entity.idField.isSame(known.id, id);
  const dataSource = useOptionalAdmin()?.dataSource;
  const wanted = isKnown || isEmpty(id) ? undefined : id;
  const { value, error } = useLoaded(
    useCallback(
      async () =>
        wanted === undefined
          ? undefined
          : { name: await loadName(dataSource ?? currentBackend(), entity, wanted) },
      [dataSource, entity, wanted],
    ),
  );
  if (isKnown) return nameOfModel(known);
  return isEmpty(id) ? '' : (value?.name ?? t(value || error ? 'unavailable' : 'loading'));
}
