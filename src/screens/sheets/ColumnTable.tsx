import { useText } from '../../state/messages/useText.js';
import type { ColumnTarget } from '../../state/sheets/importChoices.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';

/** Each column of the file, with the field that it fills. */
export function ColumnTable({ store, draft: { columns, mapping } }: { store: ImportStore; draft: Draft }) {
  const { t } = useText();
  const labelOf = ({ name, field }: ColumnTarget) =>
    field.reference && name === field.name ? t('import.byKey', { field: field.label }) : field.label;
  return (
    <table className="ea-sheet-table ea-sheet-columns" aria-label={t('import.columns')}>
      <thead>
        <tr>
          <th scope="col">{t('import.column')}</th>
          <th scope="col">{t('import.sample')}</th>
          <th scope="col">{t('import.field')}</th>
        </tr>
      </thead>
      <tbody>
        {columns.map(({ index, title, sample, isStamp }) => (
          <tr key={index}>
            <th scope="row" dir="auto">
              {title}
            </th>
            <td className="ea-muted" dir="auto">
              {sample.slice(0, 200)}
            </td>
            <td>
              <select
                className="ea-control"
                aria-label={t('import.fieldFor', { column: title })}
                data-empty={!mapping[index] || undefined}
                value={mapping[index] ?? ''}
                onChange={({ target }) => store.map(index, target.value || undefined)}
              >
                <option value="">{t(isStamp ? 'import.stamp' : 'import.leaveOut')}</option>
                {store.targets.map((target) => (
                  <option key={target.name} value={target.name}>
                    {labelOf(target)}
                  </option>
                ))}
              </select>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
