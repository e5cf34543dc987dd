import { observer } from 'mobx-react-lite';
import type { DataRow, Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { ToMany } from '../../model/relations.js';
import { equal, related, type Filter } from '../../query/filter.js';
import { ListContext } from '../../state/list/useCurrentList.js';
import { useListStore } from '../../state/list/useListStore.js';
import { ListTable } from '../list/ListTable.js';
import { Pager } from '../list/Pager.js';
import { AddRelated } from './AddRelated.js';

const PAGE_SIZE = 10;

/** The rows to list, and the reference that a new row needs to be one of them. */
function rowsOf(relation: ToMany, id: Id): { entity: EntityInfo; scope: Filter; toParent: FieldInfo } {
  const toParent = (relation.kind === 'hasMany' ? relation.inverse : relation.join.from).field;
  const inverse = relation.target.relations.find(
    (other) => other.kind === 'manyToMany' && other.join.to.field === toParent,
  );
  // Without a way back from the other side, the join rows themselves are listed.
  if (relation.kind === 'hasMany' || !inverse)
    return { entity: toParent.entity, scope: equal(toParent.name, id), toParent };
  return { entity: relation.target, scope: related(inverse.name, equal('id', id)), toParent };
}

/** The rows of a to-many relation, with pages of their own. */
export const RelatedList = observer(function RelatedList({
  relation,
  parent,
}: {
  relation: ToMany;
  parent: DataRow;
}) {
  const { entity, scope, toParent } = rowsOf(relation, parent.id);
  const without = entity === toParent.entity ? toParent.name : undefined;
  const { displayType, inputProps } = relation.crud ?? {};
  const orderField = displayType === 'rows' ? inputProps?.orderField : undefined;
  const orderBy = typeof orderField === 'string' ? [{ path: orderField }] : undefined;
  const list = useListStore(entity, { scope, pageSize: PAGE_SIZE, without, orderBy });
  return (
    <ListContext value={list}>
      <div className="ea-list ea-related">
        <div className="ea-toolbar">
          <h2 className="ea-section-title">{relation.label}</h2>
          <AddRelated relation={relation} toParent={toParent} parentId={parent.id} />
        </div>
        <ListTable list={list} label={relation.label} />
        <Pager list={list} />
      </div>
    </ListContext>
  );
});
