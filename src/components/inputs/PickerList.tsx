import type { UseComboboxReturnValue } from 'downshift';
import { useRef, type UIEvent } from 'react';
import type { AnyModel } from '../../model/Model.js';
import { Icon } from '../Icon.js';
import { RowPicture } from '../picture/RowPicture.js';
import { useAnchoredList } from './useAnchoredList.js';
import type { PickerOption, usePickerOptions } from './usePickerOptions.js';

interface PickerListProps {
  combobox: UseComboboxReturnValue<PickerOption>;
  offer: ReturnType<typeof usePickerOptions>;
  isMultiple: boolean | undefined;
  isPicked: (row: AnyModel) => boolean;
}

const NEAR_END_PX = 64;

/** The options under a picker's input. It loads more of them as it is scrolled. */
export function PickerList({ combobox, offer, isMultiple, isPicked }: PickerListProps) {
  const { isOpen, highlightedIndex, getMenuProps, getItemProps } = combobox;
  const { search, options, note, isLoading } = offer;
  const popup = useRef<HTMLDivElement>(null);
  useAnchoredList(popup, isOpen);
  const onScroll = ({ currentTarget: list }: UIEvent) => {
    const isNearEnd = list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_END_PX;
    if (isNearEnd && !search.found.error) search.loadMore();
  };
  return (
    <div ref={popup} className="ea-options" hidden={!isOpen}>
      {isOpen && note && <div className="ea-options-note">{note}</div>}
      <ul
        {...getMenuProps({ onScroll, 'aria-multiselectable': isMultiple })}
        aria-busy={isLoading}
        hidden={options.length === 0}
      >
        {isOpen &&
          options.map((option, index) => {
            const { kind, row, label, detail, key } = option;
            const isChosen = row !== undefined && isPicked(row);
            return (
              <li
                key={row ? `row ${row.id}` : kind}
                className={`ea-option ea-option-${kind}`}
                data-highlighted={index === highlightedIndex || undefined}
                {...getItemProps({ item: option, index, ...(isMultiple && { 'aria-selected': isChosen }) })}
              >
                {kind === 'create' && <Icon name="plus" />}
                {row && <RowPicture row={row} />}
                <span className="ea-ellipsis" dir={row && 'auto'}>
                  {label}
                </span>
                {(detail ?? key) && (
                  <span className="ea-ellipsis ea-pick-detail" aria-hidden={!detail || undefined}>
                    {detail ?? key}
                  </span>
                )}
                {isChosen && <Icon name="check" />}
              </li>
            );
          })}
      </ul>
    </div>
  );
}
