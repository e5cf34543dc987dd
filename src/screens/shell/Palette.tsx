import { observer } from 'mobx-react-lite';
import { useState } from 'react';
import { Dialog } from '../../components/Dialog.js';
import { Icon } from '../../components/Icon.js';
import { foldAccents } from '../../query/foldAccents.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { CustomPage } from '../../state/customisation.js';
import { useAdminLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { PER_ENTITY, useRecordSearch } from '../../state/useRecordSearch.js';
import { useStable } from '../../state/useStable.js';
import { PaletteChoices, type PaletteItem } from './PaletteChoices.js';
import { useMenuEntries } from './useMenuEntries.js';

interface PaletteProps {
  pages: readonly CustomPage[];
  onClose: () => void;
}

/** 0 for the name itself, then names that start with the text, names that hold it, and matches in other fields. */
function distance(label: string, text: string): number {
  const [name, wanted] = [foldAccents(label), foldAccents(text)];
  return [name === wanted, name.startsWith(wanted), name.includes(wanted), true].indexOf(true);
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
  const rank = ({ label, isKeyMatch }: (typeof records)[number]) => (isKeyMatch ? 0 : distance(label, text));
  const items: PaletteItem[] = [
    ...[home, ...entities, ...others, ...creations].filter(({ label }) =>
      foldAccents(label).includes(foldAccents(text)),
    ),
    ...records
      .toSorted((a, b) => rank(a) - rank(b))
      .map(({ entity, id, label, key }) => ({
        label,
        to: links.record(entity, id),
        icon: entities.find((entry) => entry.entity === entity)?.icon,
        kind: key ? `${entity.label} ${key}` : entity.label,
      })),
    ...entities
      .filter(({ entity }) => records.filter((record) => record.entity === entity).length === PER_ENTITY)
      .map(({ label, to }) => ({
        label: t('palette.more', { entities: label, text }),
        to: `${to}?${new URLSearchParams({ q: text })}`,
        icon: <Icon name="search" />,
      })),
  ];

  return (
    <Dialog title={t('palette.title')} size="bare" className="ea-palette" onClose={onClose}>
      <PaletteChoices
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
