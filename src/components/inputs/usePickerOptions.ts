import { useContext, useEffect, useMemo } from 'react';
import { currentBackend } from '../../model/connection.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { ALL, isNone } from '../../query/filter.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { CreateRecordContext } from '../../state/form/CreateRecordContext.js';
import { matchRank, RANKS } from '../../state/form/matchRank.js';
import { valuesDemandedBy } from '../../state/form/offeredTargets.js';
import { ReferenceSearch } from '../../state/form/ReferenceSearch.js';
import { useText } from '../../state/messages/useText.js';
import { shortKey, useNamesakeDetails } from './useNamesakeDetails.js';
import { OfferContext } from './useOfferedTargets.js';

export interface PickerOption {
  kind: 'row' | 'more' | 'create';
  label: string;
  row?: AnyModel;
  /** What tells the row from others with its label. */
  detail?: string | undefined;
  /** Its key, where that is what was typed. */
  key?: string | undefined;
  choose: () => void;
}

/** What a picker lists for the text that was typed: the rows found, then the ways to get others. */
export function usePickerOptions(entity: EntityInfo, typed: string, onPick: (row: AnyModel) => void) {
  const { t, errorText, locale } = useText();
  const admin = useOptionalAdmin();
  const createRecord = useContext(CreateRecordContext);
  const offer = useContext(OfferContext);
  const { dataSource, session } = admin ?? {};
  const search = useMemo(
    () =>
      new ReferenceSearch(entity, {
        backend: () => dataSource ?? currentBackend(),
        hiddenFields: () => session?.rightsOf(entity).hiddenFields ?? [],
        locale,
        offer,
      }),
    [entity, dataSource, session, locale, offer],
  );
  useEffect(() => () => search.clear(), [search]);

  const { found } = search;
  const { rows, hasMore, isLoading, error, text: answered, offered = ALL } = found;
  const details = useNamesakeDetails(entity, rows);
  const text = typed.trim();
  const options = rows.map((row): PickerOption => ({
    kind: 'row',
    label: nameOfModel(row),
    row,
    detail: details.get(row),
    key:
      row.id === found.keyMatch && !nameOfModel(row).includes(String(row.id))
        ? shortKey(entity, row)
        : undefined,
    choose: () => onPick(row),
  }));
  const isTyped = (name: string) => matchRank(name, text) <= RANKS.exact;
  const isMissing = !rows.some((row) => isTyped(nameOfModel(row)) || isTyped(String(row.id)));
  const isWaiting = answered !== typed || (isLoading && rows.length === 0);
  if (hasMore || error)
    options.push({ kind: 'more', label: t(error ? 'retry' : 'input.more'), choose: () => search.loadMore() });
  if (
    createRecord &&
    session?.rightsOf(entity).create &&
    isMissing &&
    !isWaiting &&
    !error &&
    !isNone(offered)
  ) {
    options.push({
      kind: 'create',
      label: text ? t('input.create', { text }) : t('form.new', { entity: entity.label }),
      choose: () =>
        createRecord({ entity, text, values: valuesDemandedBy(entity, offered), onCreated: onPick }),
    });
  }
  const nothingText = t(isLoading ? 'loading' : isNone(offered) ? 'problem.noChoice' : 'input.noMatches');
  const note = error ? errorText(error) : rows.length === 0 ? nothingText : undefined;
  return { search, options, note, isWaiting, isLoading, rowCount: rows.length };
}
