import type { ReactNode } from 'react';
import { Icon } from '../../components/Icon.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { CustomPage } from '../../state/customisation.js';
import { useAdminLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';

export interface MenuEntry {
  label: string;
  to: string;
  icon: ReactNode;
}

/** An entity's name starts with a letter, so these clash with none. */
export const PERMISSIONS_PATH = '_permissions';
export const PASSWORD_PATH = '_password';

const PAGE_ICON = <Icon name="file" />;

/** Where the user can go, for the menu, the home page and the palette. Call it in an observer. */
export function useMenuEntries(pages: readonly CustomPage[]): {
  home: MenuEntry;
  entities: (MenuEntry & { entity: EntityInfo })[];
  others: MenuEntry[];
} {
  const { registry, session, customisations } = useAdmin();
  const links = useAdminLinks();
  const { t } = useText();
  const entities = registry.entities.flatMap((entity) => {
    const { isInMenu = !registry.isJoin(entity), icon = <Icon name={entity.isUser ? 'user' : 'table'} /> } =
      customisations.get(entity) ?? {};
    const entry = { entity, label: entity.pluralLabel, to: links.list(entity), icon };
    return isInMenu && session.rightsOf(entity).read ? entry : [];
  });
  const others = pages.flatMap(({ label, path, groups, icon }) =>
    label && session.isIn(groups) ? { label, to: links.page(path), icon: icon ?? PAGE_ICON } : [],
  );
  if (session.hasFeature('permissions')) {
    others.push({
      label: t('permissions.title'),
      to: links.page(PERMISSIONS_PATH),
      icon: <Icon name="shield" />,
    });
  }
  return { home: { label: t('home'), to: links.home, icon: <Icon name="home" /> }, entities, others };
}
