import { observer } from 'mobx-react-lite';
import { useRef } from 'react';
import { Button } from '../../components/Button.js';
import { Icon } from '../../components/Icon.js';
import { MOST_MEGABYTES, MOST_ROWS } from '../../csv/limits.js';
import { EntityError } from '../../query/EntityError.js';
import { useText } from '../../state/messages/useText.js';
import type { ImportStore } from '../../state/sheets/ImportStore.js';
import { AskEncoding } from './EncodingChoice.js';

export const FileStep = observer(function FileStep({
  store,
  isOver,
}: {
  store: ImportStore;
  isOver: boolean;
}) {
  const { t } = useText();
  const input = useRef<HTMLInputElement>(null);
  const { error } = store.task;
  const file = store.file.get();
  return (
    <>
      {file && error instanceof EntityError && error.reason?.key === 'sheet.encoding' && (
        <AskEncoding file={file} onChoose={(encoding) => void store.open(file, encoding)} />
      )}
      <div className="ea-sheet-drop" data-over={isOver || undefined}>
        <Icon name="upload" />
        <strong>{t('import.drop')}</strong>
        <span className="ea-muted">{t('import.limits', { rows: MOST_ROWS, megabytes: MOST_MEGABYTES })}</span>
        <Button data-autofocus onClick={() => input.current?.click()}>
          {t('import.choose')}
        </Button>
        <input
          ref={input}
          type="file"
          hidden
          accept=".csv,.tsv,.txt,.xlsx,.xlsm"
          onChange={({ target }) => {
            const [chosen] = target.files ?? [];
            if (chosen) void store.open(chosen);
            // The same file, once mended, has to count as a change.
            target.value = '';
          }}
        />
      </div>
      <p className="ea-muted">{t('import.intro')}</p>
    </>
  );
});
