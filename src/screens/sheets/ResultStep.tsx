import { observer } from 'mobx-react-lite';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { saveFile } from '../../components/saveFile.js';
import type { ImportResult } from '../../csv/import/ImportRequest.js';
import { useText } from '../../state/messages/useText.js';
import { withoutIsolates, type ImportStore } from '../../state/sheets/ImportStore.js';
import { FirstRows } from './FirstRows.js';
import { Notices } from './Notices.js';

const MOST_SHOWN = 100;
const COUNTS = ['created', 'updated', 'unchanged', 'bad'] as const;

/** What an import would do, or has done. */
export const ResultStep = observer(function ResultStep({
  store,
  result,
}: {
  store: ImportStore;
  result: ImportResult;
}) {
  const text = useText();
  const { t, problemText, locale } = text;
  const { problems, bad, isWritten } = result;
  const draft = isWritten ? undefined : store.draft.get();
  const hasChanges = result.created + result.updated > 0;

  async function download() {
    const name = store.file.get()?.name.replace(/\.\w+$/, '') ?? '';
    saveFile(await store.badRows(text), `${withoutIsolates(t('import.badRowsFile', { name }))}.csv`);
  }

  return (
    <>
      <ul className="ea-sheet-counts" aria-busy={store.task.running !== undefined}>
        {COUNTS.map((name) => (
          <li key={name} data-tone={result[name] === 0 ? 'none' : name}>
            <strong>{result[name].toLocaleString(locale)}</strong>
            <span>{` ${t(`import.${isWritten ? 'did' : 'will'}.${name}`)}`}</span>
          </li>
        ))}
      </ul>
      {!isWritten && bad === 0 && (
        <p className="ea-muted">{t(hasChanges ? 'import.allGood' : 'import.noChanges')}</p>
      )}
      {!isWritten && hasChanges && !store.isAtomic && <Alert tone="warning">{t('import.notAtomic')}</Alert>}
      {draft && <Notices store={store} draft={draft} />}
      {draft && <FirstRows store={store} draft={draft} />}
      <div className="ea-sheet-skip">
        {!isWritten && hasChanges && (bad > 0 || !store.isAtomic) && (
          <label className="ea-choice">
            <input
              type="checkbox"
              checked={store.skipsBadRows.get()}
              onChange={({ target }) => store.skipsBadRows.set(target.checked)}
            />
            <span>{t('import.skip')}</span>
          </label>
        )}
        {bad > 0 && (
          <Button icon="download" onClick={() => void download()}>
            {t('import.downloadBad')}
          </Button>
        )}
      </div>
      {problems.length > 0 && (
        <table className="ea-sheet-table ea-sheet-problems" aria-label={t('import.problems')}>
          <thead>
            <tr>
              <th scope="col">{t('import.line')}</th>
              <th scope="col">{t('import.column')}</th>
              <th scope="col">{t('import.problem')}</th>
            </tr>
          </thead>
          <tbody>
            {problems.slice(0, MOST_SHOWN).map((problem, at) => (
              <tr key={at}>
                <td>{problem.line}</td>
                <td dir="auto">{store.titleOf(problem)}</td>
                <td>{problemText(problem)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {problems.length > MOST_SHOWN && (
        <p className="ea-muted">{t('import.more', { count: problems.length - MOST_SHOWN })}</p>
      )}
    </>
  );
});
