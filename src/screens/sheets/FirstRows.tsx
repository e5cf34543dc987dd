import { observer } from 'mobx-react-lite';
import { useId } from 'react';
import { textOf } from '../../csv/file/Sheet.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { dateFormat } from '../../model/fieldTypes/intl.js';
import type { Text } from '../../state/messages/Text.js';
import { useText } from '../../state/messages/useText.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';
import type { PreviewRow } from '../../state/sheets/previewRows.js';
import { ChangeEncoding } from './EncodingChoice.js';
import { choicesOf } from './formChoices.js';

const MOST_CHARACTERS = 200;
const DAY = { year: 'numeric', month: 'short', day: 'numeric' } as const;

/** In a form that cannot be misread in turn: numbers have no grouping, months have names, and instants a zone. */
function storedText(field: FieldInfo | undefined, value: unknown, { t, locale }: Text): string {
  if (value === null) return t('empty');
  if (typeof value === 'boolean' && field?.storedAs === 'boolean') return t(value ? 'yes' : 'no');
  if (value instanceof Date)
    return dateFormat(locale, {
      ...DAY,
      hour: 'numeric',
      minute: '2-digit',
      second: '2-digit',
      timeZoneName: 'short',
    }).format(value);
  if (field?.storedAs === 'date')
    return dateFormat(locale, { ...DAY, timeZone: 'UTC' }).format(new Date(value as string));
  if (!field) return value as string;
  if (field.crud?.format) return field.format(value, locale, true);
  return field.type.isNumeric || field.storedAs === 'time'
    ? field.toText(value, locale)
    : field.format(value, locale);
}

function Value({
  entity,
  row,
  index,
  name,
}: {
  entity: EntityInfo;
  row: PreviewRow;
  index: number;
  name: string;
}) {
  const text = useText();
  const field = entity.findField(name);
  // A column of keys may hold a label instead.
  const isLabel = field?.reference !== undefined && !(name in row.values);
  const value = row.values[isLabel ? (field.reference?.name ?? name) : name];
  const written = textOf(row.cells[index]);
  const isSecret = field?.isWriteOnly && written !== '';
  const stored =
    value === undefined ? text.t('import.unreadable') : storedText(isLabel ? undefined : field, value, text);
  return (
    <td>
      <div
        className={value === null ? 'ea-muted' : undefined}
        data-unreadable={value === undefined || undefined}
      >
        <bdi>{isSecret ? '••••••' : stored.slice(0, MOST_CHARACTERS)}</bdi>
      </div>
      {written !== '' && !isSecret && (
        <div>
          <span className="ea-visually-hidden">{` ${text.t('import.inFile')} `}</span>
          <bdi>{written.slice(0, MOST_CHARACTERS)}</bdi>
        </div>
      )}
    </td>
  );
}

/** The first rows as they will be stored, beside the file's text, with the choices that decide how it is read. */
export const FirstRows = observer(function FirstRows({ store, draft }: { store: ImportStore; draft: Draft }) {
  const { t } = useText();
  const titleId = useId();
  const { firstRows, settings } = store.findings.get();
  const columns = draft.columns.flatMap((column) => {
    const name = draft.mapping[column.index];
    return name ? { ...column, name } : [];
  });
  if (firstRows.length === 0) return null;
  return (
    <>
      <div className="ea-sheet-first">
        <div>
          <h4 id={titleId}>{t('import.firstRows')}</h4>
          <p className="ea-muted">{t('import.firstRowsHelp')}</p>
        </div>
        <ChangeEncoding store={store} draft={draft} />
      </div>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard has to be able to scroll it */}
      <section className="ea-sheet-scroll" aria-labelledby={titleId} tabIndex={0}>
        <table className="ea-sheet-table ea-sheet-values" aria-labelledby={titleId}>
          <thead>
            <tr>
              <th scope="col">{t('import.line')}</th>
              {columns.map(({ index, title }) => (
                <th key={index} scope="col">
                  <div>
                    <bdi>{title}</bdi>
                  </div>
                  {settings
                    .filter(({ column }) => column === index)
                    .map(({ about, value }) => (
                      <select
                        key={about}
                        className="ea-control"
                        aria-label={t(`import.formOf.${about}`, { column: title })}
                        value={draft.answers[index]?.[about] ?? value ?? ''}
                        onChange={({ target }) => store.answer(index, { [about]: target.value })}
                      >
                        {value === undefined && (
                          <option value="" disabled>
                            {t('import.asWritten')}
                          </option>
                        )}
                        {choicesOf(about, t).map(([choice, label]) => (
                          <option key={choice} value={choice}>
                            {label}
                          </option>
                        ))}
                      </select>
                    ))}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {firstRows.map((row) => (
              <tr key={row.line}>
                <th scope="row">{row.line}</th>
                {columns.map(({ index, name }) => (
                  <Value key={index} entity={store.entity} row={row} index={index} name={name} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </>
  );
});
