import { observer } from 'mobx-react-lite';
import { useState } from 'react';
import { Button } from '../../components/Button.js';
import { LinkButton } from '../../components/Link.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useLinks } from '../../state/Links.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { ExportDialog, ImportDialog } from './listDialogs.js';

/** Import, export and create, each for those who may. */
export const ListActions = observer(function ListActions({ list }: { list: ListStore }) {
  const { entity } = list;
  const { t } = useText();
  const links = useLinks();
  const rights = useAdmin().session.rightsOf(entity);
  const [open, setOpen] = useState<'import' | 'export'>();
  const close = () => setOpen(undefined);
  return (
    <>
      {(rights.create || rights.update) && (
        <Button className="ea-collapsing" icon="upload" onClick={() => setOpen('import')}>
          <span>{t('list.import')}</span>
        </Button>
      )}
      <Button className="ea-collapsing" icon="download" onClick={() => setOpen('export')}>
        <span>{t('list.export')}</span>
      </Button>
      {links && rights.create && (
        <LinkButton className="ea-collapsing" variant="primary" icon="plus" to={links.create(entity)}>
          <span>{t('list.create', { entity: entity.label })}</span>
        </LinkButton>
      )}
      {open === 'import' && (
        <ImportDialog entity={entity} onClose={close} onImported={() => void list.reload()} />
      )}
      {open === 'export' && list.total !== undefined && (
        <ExportDialog
          entity={entity}
          filter={list.filter}
          orderBy={list.orderBy}
          total={list.total}
          onClose={close}
        />
      )}
    </>
  );
});
