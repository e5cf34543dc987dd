import { useCombobox } from 'downshift';
import { observer } from 'mobx-react-lite';
import { useState } from 'react';
import { Dialog } from '../../components/Dialog.js';
import { Icon } from '../../components/Icon.js';
import { foldCase } from '../../query/text.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { CustomPage } from '../../state/customisation.js';
import { useAdminLinks } from '../../state/Links.js';
import { LONGEST_SEARCH } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { useRecordSearch } from '../../state/useRecordSearch.js';
import { useStable } from '../../state/useStable.js';
import { useMenuEntries, type MenuEntry } from './useMenuEntries.js';

interface PaletteProps {
  pages: readonly CustomPage[];
  onClose: () => void;
}

/** Jumps to any page or record by its name. */
export const Palette = observer(function Palette({ pages, onClose }: PaletteProps) {
  const { session } = useAdmin();
  const { t, errorText } = useText();
  const links = useAdminLinks();
  const { home, entities, others } = useMenuEntries(pages);
  const [typed, setTyped] = useState('');
  const text = typed.trim();
  const { records, error, isSearching } = useRecordSearch(
    useStable(entities.map(({ entity }) => entity)),
    text,
  );

  const creations = entities
    .filter(({ entity }) => text && session.rightsOf(entity).create)
    .map(({ entity }) => ({
      label: t('list.create', { entity: entity.label }),
      to: links.create(entity),
      icon: <Icon name="plus" />,
    }));
  const items: (MenuEntry & { kind?: string })[] = [
    ...[home, ...entities, ...others, ...creations].filter(({ label }) =>
      foldCase(label).includes(foldCase(text)),
    ),
    ...records.map(({ entity, id, label }) => ({
      label,
      to: links.record(entity, id),
      icon: entities.find((entry) => entry.entity === entity)?.icon,
      kind: entity.label,
    })),
  ];

  return (
    <Dialog title={t('palette.title')} size="bare" className="ea-palette" onClose={onClose}>
      <Choices
        items={items}
        typed={typed}
        onType={setTyped}
        onChoose={({ to }) => {
          onClose();
          links.go(to);
        }}
        onClose={onClose}
      />
      <output className="ea-palette-status">
        {isSearching
          ? t('palette.searching')
          : error
            ? errorText(error)
            : items.length === 0 && t('palette.nothing')}
      </output>
    </Dialog>
  );
});

interface ChoicesProps {
  items: (MenuEntry & { kind?: string })[];
  typed: string;
  onType: (text: string) => void;
  onChoose: (item: MenuEntry) => void;
  onClose: () => void;
}

function Choices({ items, typed, onType, onChoose, onClose }: ChoicesProps) {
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
            maxLength: LONGEST_SEARCH,
            onChange({ currentTarget }) {
              onType(currentTarget.value);
              setWanted(0);
            },
            onKeyDown: ({ key }) => key === 'Escape' && onClose(),
          })}
        />
      </div>
      <ul className="ea-palette-list" {...getMenuProps(name)} hidden={items.length === 0}>
        {items.map((item, index) => (
          <li key={item.to} {...getItemProps({ item, index, 'aria-selected': index === highlightedIndex })}>
            {item.icon}
            <span className="ea-ellipsis">{item.label}</span> {item.kind && <small>{item.kind}</small>}
          </li>
        ))}
      </ul>
    </>
  );
}
