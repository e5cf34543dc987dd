import { observer } from 'mobx-react-lite';
import { useEffect, useState } from 'react';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { Choice } from '../../components/Choice.js';
import { Dialog } from '../../components/Dialog.js';
import { saveFile } from '../../components/saveFile.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { datetimeType } from '../../model/fieldTypes/dates.js';
import type { Filter } from '../../query/filter.js';
import type { OrderBy } from '../../query/order.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { ExportStore } from '../../state/sheets/ExportStore.js';
import { Progress } from './Progress.js';

export interface ExportDialogProps {
  entity: EntityInfo;
  /** The list's filter, or its selection. */
  filter?: Filter | undefined;
  orderBy?: readonly OrderBy[] | undefined;
  /** How many rows match, for the progress bar. */
  total?: number | undefined;
  onClose: () => void;
}

export const ExportDialog = observer(function ExportDialog({
  entity,
  filter,
  orderBy,
  total,
  onClose,
}: ExportDialogProps) {
  const admin = useAdmin();
  const { t, errorText } = useText();
  const [store] = useState(() => new ExportStore(admin, entity));
  useEffect(() => () => store.task.stop(), [store]);
  const { running, error } = store.task;
  const done = running?.progress ?? 0;

  async function start() {
    const result = await store.run({ filter, orderBy });
    if (!result) return;
    saveFile(result.file, `${entity.pluralLabel} ${datetimeType.toText(new Date(), {}).slice(0, 10)}.csv`);
    admin.notices.show(t('export.done', { count: result.count }));
    onClose();
  }

  return (
    <Dialog
      title={t('export.title', { entities: entity.pluralLabel })}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>{t('cancel')}</Button>
          <Button
            variant="primary"
            icon="download"
            isBusy={running !== undefined}
            data-autofocus
            onClick={() => void start()}
          >
            {t('export.start')}
          </Button>
        </>
      }
    >
      <div className="ea-stack">
        <p>{total === undefined ? t('export.introAll') : t('export.intro', { count: total })}</p>
        {error !== undefined && <Alert>{errorText(error)}</Alert>}
        {running ? (
          <Progress
            label={t('export.running')}
            share={total ? done / total : undefined}
            detail={t('export.rows', { count: done })}
          />
        ) : (
          <Choice
            label={t('export.format')}
            value={store.separator.get()}
            options={[
              [',', t('export.commas')],
              [';', t('export.semicolons')],
            ]}
            onChange={(value) => store.separator.set(value)}
          />
        )}
      </div>
    </Dialog>
  );
});
