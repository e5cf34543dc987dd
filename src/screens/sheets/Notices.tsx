import { observer } from 'mobx-react-lite';
import { Alert } from '../../components/Alert.js';
import { quote } from '../../query/EntityError.js';
import { useText } from '../../state/messages/useText.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';

const MOST_LINES = 10;

const listOf = (lines: readonly number[]) =>
  lines.slice(0, MOST_LINES).join(', ') + (lines.length > MOST_LINES ? ', …' : '');

/** Tells where the records differ from the rows and columns that a person sees in the file. */
export const Notices = observer(function Notices({ store, draft }: { store: ImportStore; draft: Draft }) {
  const { t } = useText();
  const { lines } = store.findings.get();
  const { sheet, columns, mapping, include } = draft;
  const hidden = columns.filter(({ index, isHidden }) => isHidden && mapping[index]);
  return (
    <>
      {sheet.isHidden && <Alert tone="warning">{t('sheet.hiddenSheet', { value: quote(sheet.name) })}</Alert>}
      {hidden.length > 0 && (
        <Alert tone="warning">
          {t('import.hiddenColumns', {
            count: hidden.length,
            columns: hidden.map(({ title }) => title).join(', '),
          })}
        </Alert>
      )}
      {(['hidden', 'totals'] as const)
        .filter((kind) => lines[kind].length > 0)
        .map((kind) => (
          <Alert key={kind} tone="warning">
            <div>{t(`import.${kind}Rows`, { count: lines[kind].length, lines: listOf(lines[kind]) })}</div>
            <label className="ea-choice">
              <input
                type="checkbox"
                checked={include.includes(kind)}
                onChange={({ target }) => store.include(kind, target.checked)}
              />
              <span>{t(`import.include.${kind}`)}</span>
            </label>
          </Alert>
        ))}
    </>
  );
});
