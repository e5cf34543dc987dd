import { observer } from 'mobx-react-lite';
import { Alert } from '../../components/Alert.js';
import { Choice } from '../../components/Choice.js';
import { headersOf } from '../../csv/columns/findHeader.js';
import { HEADER_WITHIN } from '../../csv/limits.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { useText } from '../../state/messages/useText.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';
import { ColumnTable } from './ColumnTable.js';
import { ChangeEncoding } from './EncodingChoice.js';
import { Notices } from './Notices.js';
import { Questions } from './Questions.js';

const namesOf = (fields: readonly FieldInfo[]) => fields.map(({ name }) => name).join();

export const ColumnsStep = observer(function ColumnsStep({
  store,
  draft,
}: {
  store: ImportStore;
  draft: Draft;
}) {
  const { t } = useText();
  const { sheets, sheet, header, columns, mapping } = draft;
  const choices = store.matchChoices;
  const unmatched = columns.filter(({ index, isStamp }) => !mapping[index] && !isStamp);
  return (
    <>
      {store.wasInterrupted.get() && <Alert tone="warning">{t('import.interrupted')}</Alert>}
      <div className="ea-sheet-settings">
        {sheets.length > 1 && (
          <Choice
            label={t('import.sheet')}
            value={sheet.name}
            options={sheets.map(({ name, isHidden }) => [
              name,
              isHidden ? t('import.hiddenSheet', { name }) : name,
            ])}
            onChange={(chosen) => store.lay(sheets, sheets.find(({ name }) => name === chosen) ?? sheet)}
          />
        )}
        <ChangeEncoding store={store} draft={draft} />
        <Choice
          label={t('import.header')}
          value={String(header)}
          options={sheet.rows.slice(0, HEADER_WITHIN).map((row, at) => [
            String(at),
            t('import.headerLine', {
              line: row.line,
              text: headersOf(row).filter(Boolean).join(', ').slice(0, 60),
            }),
          ])}
          onChange={(at) => store.lay(sheets, sheet, Number(at))}
        />
        <Choice
          label={t('import.matchBy')}
          value={namesOf(store.matchBy)}
          options={[
            ...choices.map(
              (fields) => [namesOf(fields), fields.map(({ label }) => label).join(' + ')] as const,
            ),
            ['', t('import.matchNone')],
          ]}
          onChange={(names) => store.chooseMatch(choices.find((fields) => namesOf(fields) === names) ?? [])}
        />
      </div>
      <Questions store={store} draft={draft} />
      <Notices store={store} draft={draft} />
      {unmatched.length > 0 && (
        <Alert tone="warning">
          {t('import.unmatched', {
            count: unmatched.length,
            columns: unmatched.map(({ title }) => title).join(', '),
          })}
        </Alert>
      )}
      <ColumnTable store={store} draft={draft} />
    </>
  );
});
