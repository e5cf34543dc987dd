import { useCallback } from 'react';
import type { Id } from '../../model/Backend.js';
import { currentBackend } from '../../model/connection.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { isEmpty } from '../../model/FieldInfo.js';
import { labelOf } from '../../model/labelOf.js';
import type { AnyModel } from '../../model/Model.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { displayNameOf, nameOfModel } from '../../model/displayNameOf.js';
import { loadRow } from '../../state/form/loadRow.js';
import { useText } from '../../state/messages/useText.js';
import { useLoaded } from '../../state/useLoaded.js';

/** The name of the row with an id. It is loaded unless `known` is that row. */
export function useRecordName(
  entity: EntityInfo,
  id: Id | null | undefined,
  known: AnyModel | undefined,
): string {
  const { t } = useText();
  const dataSource = useOptionalAdmin()?.dataSource;
  const isKnown = known !== undefined && entity.idField.isSame(known.id, id);
  const wanted = isKnown ? undefined : id;
  const { value, error } = useLoaded(
    useCallback(
      async (signal) => {
        if (isEmpty(wanted)) return undefined;
        const select = labelOf(entity).selection;
        const row = await loadRow(dataSource ?? currentBackend(), entity, wanted, { select, signal });
        return row ? displayNameOf(entity, row) : null;
      },
      [dataSource, entity, wanted],
    ),
  );
  if (isKnown) return nameOfModel(known);
  if (isEmpty(id)) return '';
  return value ?? t(value === null || error ? 'unavailable' : 'loading');
}
