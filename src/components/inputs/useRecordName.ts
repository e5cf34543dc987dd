import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { isEmpty } from '../../query/isEmpty.js';
import { useText } from '../../state/messages/useText.js';
import { useLabels } from '../../state/useLabels.js';

/** The name of the row with an id. It is loaded unless `known` is that row. */
export function useRecordName(
  entity: EntityInfo,
  id: Id | null | undefined,
  known: AnyModel | undefined,
): string {
  const { t } = useText();
  const isKnown = known !== undefined && entity.idField.isSame(known.id, id);
  const labelOf = useLabels(entity, isKnown || isEmpty(id) ? [] : [id], t('loading'));
  if (isKnown) return nameOfModel(known);
  return isEmpty(id) ? '' : labelOf(id);
}
