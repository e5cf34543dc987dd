import type { ListQuery } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { ALL, leavesOf, type Filter } from '../../query/filter.js';
import { toWhere } from '../../query/toWhere.js';
import type { Detector } from './Detector.js';

const ignoresAccents = (filter: Filter): boolean =>
  leavesOf(filter).some((leaf) => ('filter' in leaf ? ignoresAccents(leaf.filter) : 'ignoreAccents' in leaf));

/** A list's `where` and `orderBy`, without what this server would refuse. */
export async function listArguments(
  detector: Detector | undefined,
  entity: EntityInfo,
  { filter = ALL, orderBy, displayOrder }: Pick<ListQuery, 'filter' | 'orderBy' | 'displayOrder'>,
) {
  const accepted =
    detector && ((displayOrder && orderBy?.length) || ignoresAccents(filter)) ? await detector.accepts() : [];
  return {
    where: toWhere(filter, entity, accepted.includes('IGNORE_ACCENTS')),
    orderBy:
      displayOrder && accepted.includes('displayOrder')
        ? orderBy?.map((order) => ({ ...order, displayOrder }))
        : orderBy,
  };
}
