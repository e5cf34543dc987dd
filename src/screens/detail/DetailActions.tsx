import { observer } from 'mobx-react-lite';
import { useRef, useState } from 'react';
import { Button } from '../../components/Button.js';
import { LinkButton } from '../../components/Link.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { LoadedRecord } from '../../state/detail/useRecord.js';
import { useLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { useActions, type ActionRequest } from '../../state/useActions.js';
import { useTask } from '../../state/useTask.js';
import { DeleteDialog } from '../DeleteDialog.js';
import { ActionDialog } from '../list/listDialogs.js';

interface DetailActionsProps {
  entity: EntityInfo;
  record: LoadedRecord;
  onDeleted: () => void;
}

export const DetailActions = observer(function DetailActions({
  entity,
  record,
  onDeleted,
}: DetailActionsProps) {
  const { row, model, reload } = record;
  const { session } = useAdmin();
  const { t } = useText();
  const links = useLinks();
  const [request, ask] = useState<ActionRequest>();
  const actions = useActions(entity, ask, reload);
  const heading = useRef<HTMLElement>(null);
  const findHeading = (button: HTMLElement) => button.closest('.ea-page-header')?.querySelector('h1') ?? null;
  const { isBusy, run } = useTask();
  const [isDeleting, setDeleting] = useState(false);
  const rights = session.rightsOn(entity, row);
  return (
    <>
      {actions.forRow(row).map((action) => (
        <Button
          key={action.name ?? action.label}
          aria-disabled={isBusy}
          onClick={({ currentTarget }) => {
            heading.current = findHeading(currentTarget);
            run(action.start);
          }}
        >
          {action.label}
        </Button>
      ))}
      {links && session.rightsOf(entity).create && (
        <LinkButton
          className="ea-collapsing"
          icon="copy"
          to={links.create(entity)}
          state={{ duplicateOf: row.id }}
        >
          <span>{t('duplicate')}</span>
        </LinkButton>
      )}
      {rights.delete && (
        <Button className="ea-collapsing" icon="trash" onClick={() => setDeleting(true)}>
          <span>{t('delete')}</span>
        </Button>
      )}
      {links && rights.update && (
        <LinkButton variant="primary" icon="edit" to={links.edit(entity, row.id)}>
          {t('edit')}
        </LinkButton>
      )}
      {request && (
        <ActionDialog
          request={request}
          onClose={() => ask(undefined)}
          after={reload}
          refuge={() => heading.current}
        />
      )}
      {isDeleting && (
        <DeleteDialog
          entity={entity}
          ids={[row.id]}
          name={nameOfModel(model)}
          onClose={() => setDeleting(false)}
          onDeleted={() => {
            setDeleting(false);
            onDeleted();
          }}
        />
      )}
    </>
  );
});
