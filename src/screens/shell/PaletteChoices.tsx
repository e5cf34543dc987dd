import { useCombobox } from 'downshift';
import { useState } from 'react';
import { Icon } from '../../components/Icon.js';
import { isComposing } from '../../components/isComposing.js';
import { LONGEST_SEARCH } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import type { MenuEntry } from './useMenuEntries.js';

export interface PaletteItem extends MenuEntry {
  /** The entity of a record. */
  kind?: string;
}

interface PaletteChoicesProps {
  items: PaletteItem[];
  typed: string;
  onType: (text: string) => void;
  onChoose: (item: MenuEntry) => void;
  onClose: () => void;
}

/** The palette's input and its list, which is always open. */
export function PaletteChoices({ items, typed, onType, onChoose, onClose }: PaletteChoicesProps) {
  const { t } = useText();
  const [wanted, setWanted] = useState(0);
  const highlightedIndex = Math.min(wanted, items.length - 1);
  const { getInputProps, getMenuProps, getItemProps } = useCombobox({
    items,
    isOpen: true,
    inputValue: typed,
    selectedItem: null,
    highlightedIndex,
    onStateChange({ type, selectedItem, highlightedIndex: next = -1 }) {
      const { InputKeyDownEnter, ItemClick } = useCombobox.stateChangeTypes;
      if (selectedItem && (type === InputKeyDownEnter || type === ItemClick)) onChoose(selectedItem);
      else if (next >= 0) setWanted(next);
    },
  });
  const name = { 'aria-label': t('palette.title'), 'aria-labelledby': undefined };
  return (
    <>
      <div className="ea-palette-input">
        <Icon name="search" />
        <input
          {...getInputProps({
            ...name,
            placeholder: t('palette.placeholder'),
            dir: 'auto',
            maxLength: LONGEST_SEARCH,
            onChange({ currentTarget }) {
              onType(currentTarget.value);
              setWanted(0);
            },
            onKeyDown(event) {
              if (isComposing(event.nativeEvent)) Object.assign(event, { preventDownshiftDefault: true });
              else if (event.key === 'Escape') onClose();
            },
          })}
        />
      </div>
      <ul className="ea-palette-list" {...getMenuProps(name)} hidden={items.length === 0}>
        {items.map((item, index) => (
          <li key={item.to} {...getItemProps({ item, index, 'aria-selected': index === highlightedIndex })}>
            {item.icon}
            <span className="ea-ellipsis" dir="auto">
              {item.label}
            </span>{' '}
            {item.kind && <small>{item.kind}</small>}
          </li>
        ))}
      </ul>
    </>
  );
}
