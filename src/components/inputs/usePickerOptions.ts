import { useContext, useEffect, useMemo } from 'react';
import { currentBackend } from '../../model/connection.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { foldCase } from '../../query/text.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { CreateRecordContext } from '../../state/form/CreateRecordContext.js';
import { ReferenceSearch } from '../../state/form/ReferenceSearch.js';
import { useText } from '../../state/messages/useText.js';

export interface PickerOption {
  kind: 'row' | 'more' | 'create';
  label: string;
  row?: AnyModel;
  choose: () => void;
}

/** What a picker lists for the text that was typed: the rows found, then the ways to get others. */
export function usePickerOptions(entity: EntityInfo, typed: string, onPick: (row: AnyModel) => void) {
  const { t, errorText, locale } = useText();
  const admin = useOptionalAdmin();
  const createRecord = useContext(CreateRecordContext);
  const { dataSource, session } = admin ?? {};
  const search = useMemo(
    () =>
      new ReferenceSearch(entity, {
        backend: () => dataSource ?? currentBackend(),
        hiddenFields: () => session?.rightsOf(entity).hiddenFields ?? [],
        locale,
      }),
    [entity, dataSource, session, locale],
  );
  useEffect(() => () => search.clear(), [search]);

  const { rows, hasMore, isLoading, error, text: answered } = search.found;
  const text = typed.trim();
  const options = rows.map((row): PickerOption => ({
    kind: 'row',
    label: nameOfModel(row),
    row,
    choose: () => onPick(row),
  }));
  const isMissing = !options.some(({ label }) => foldCase(label) === foldCase(text));
  const isWaiting = isLoading && (answered !== typed || rows.length === 0);
  if (hasMore || error)
    options.push({ kind: 'more', label: t(error ? 'retry' : 'input.more'), choose: () => search.loadMore() });
  if (createRecord && session?.rightsOf(entity).create && isMissing && !isWaiting && !error) {
    options.push({
      kind: 'create',
      label: text ? t('input.create', { text }) : t('form.new', { entity: entity.label }),
      choose: () => createRecord({ entity, text, onCreated: onPick }),
    });
  }
  const nothingText = t(isLoading ? 'loading' : 'input.noMatches');
  const note = error ? errorText(error) : rows.length === 0 ? nothingText : undefined;
  return { search, options, note, isWaiting, isLoading, rowCount: rows.length };
}
