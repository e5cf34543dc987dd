import { observer } from 'mobx-react-lite';
import { ErrorState } from '../../components/ErrorState.js';
import { Loading } from '../../components/Loading.js';
import { NotFound } from '../../components/NotFound.js';
import { PageHeader } from '../../components/PageHeader.js';
import type { DataRow, Id } from '../../model/Backend.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { isKeyless } from '../../model/existingTable.js';
import type { ToMany } from '../../model/relations.js';
import { useAdmin } from '../../state/AdminContext.js';
import { isOnlyChild, MOST_BADGES, useRecord } from '../../state/detail/useRecord.js';
import { isShown } from '../../state/isShown.js';
import { useLinks } from '../../state/Links.js';
import { isField, type Member } from '../../state/Member.js';
import { useText } from '../../state/messages/useText.js';
import { shownMembers, systemMembers } from '../../state/shownMembers.js';
import { ChildSection } from './ChildSection.js';
import { DetailActions } from './DetailActions.js';
import { FieldGroup } from './FieldGroup.js';
import { History } from './History.js';
import { RelatedList } from './RelatedList.js';

interface DetailPageProps {
  entity: EntityInfo;
  id: Id;
  onDeleted?: (() => void) | undefined;
}

export const DetailPage = observer(function DetailPage({ entity, id, onDeleted }: DetailPageProps) {
  const { session } = useAdmin();
  const { t } = useText();
  const links = useLinks();
  const { record, error, reload } = useRecord(entity, id);
  if (record === null) return <NotFound />;
  if (!record) return error ? <ErrorState error={error} onRetry={reload} isPage /> : <Loading />;

  const { row, model } = record;
  const { hiddenFields } = session.rightsOn(entity, row);
  const members = shownMembers(entity, session).filter(
    ({ name }) => !hiddenFields.includes(name) && isShown(model, name),
  );
  const needsList = (member: Member): member is ToMany =>
    !isField(member) &&
    member.isList &&
    (member.kind === 'hasMany' || ((row[member.name] as DataRow[] | null)?.length ?? 0) > MOST_BADGES);
  const values = members.filter((member) => !needsList(member) && !isOnlyChild(member));
  const groups = [...new Set([undefined, ...values.map(({ crud }) => crud?.group)])];
  const afterDelete = () => (links ? links.go(links.backToList(entity), { replace: true }) : reload());

  return (
    <div key={row.id} className="ea-part ea-detail">
      <PageHeader
        title={nameOfModel(model)}
        crumbs={links && [{ label: entity.pluralLabel, to: links.backToList(entity) }]}
      >
        <DetailActions entity={entity} record={record} onDeleted={onDeleted ?? afterDelete} />
      </PageHeader>
      <div className="ea-detail-columns">
        <div className="ea-stack">
          {groups.map((group) => (
            <FieldGroup
              key={group ?? ''}
              title={group ?? t('detail.details')}
              model={model}
              members={values.filter(({ crud }) => crud?.group === group)}
            />
          ))}
          {members.filter(isOnlyChild).map((relation) => (
            <ChildSection key={relation.name} relation={relation} parent={record} />
          ))}
        </div>
        <div className="ea-stack ea-detail-side">
          <FieldGroup title={t('detail.record')} model={model} members={systemMembers(entity, session)} />
          {session.hasFeature('history') && !isKeyless(entity) && <History entity={entity} row={row} />}
        </div>
      </div>
      {members.filter(needsList).map((relation) => (
        <RelatedList key={relation.name} relation={relation} parent={row} />
      ))}
    </div>
  );
});
