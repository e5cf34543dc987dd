import { observer } from 'mobx-react-lite';
import { useEffect, useRef } from 'react';
import { Button } from '../../components/Button.js';
import { Link } from '../../components/Link.js';
import { useText } from '../../state/messages/useText.js';
import { AccountMenu } from './AccountMenu.js';
import type { LayoutProps } from './Layout.js';
import { Logo } from './Logo.js';
import { useMenuEntries, type MenuEntry } from './useMenuEntries.js';

interface SidebarProps extends LayoutProps {
  pathname: string;
  onSearch: () => void;
  /** Called when a page is chosen. */
  onLeave: () => void;
}

export const Sidebar = observer(function Sidebar(props: SidebarProps) {
  const { title, pages, appearance, pathname, onSearch, onLeave } = props;
  const { t } = useText();
  const { home, entities, others } = useMenuEntries(pages);
  const path = `${pathname.replace(/\/$/, '')}/`;
  const isCurrent = (entry: MenuEntry) =>
    entry === home
      ? path === home.to.replace(/\/?$/, '/')
      : [entry.to, encodeURI(entry.to)].some((to) => path.startsWith(`${to}/`));
  const nav = useRef<HTMLElement>(null);
  const section = [...entities, ...others].find(isCurrent)?.to;
  // In a long menu, the entry of a page that was reached by a link or by its address may be out of sight.
  useEffect(() => {
    const [menu, entry] = [nav.current, nav.current?.querySelector('[aria-current]')];
    if (!menu || !entry) return;
    const [outer, inner] = [menu.getBoundingClientRect(), entry.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      menu.scrollTop += inner.top - outer.top - outer.height / 2;
  }, [section]);
  const group = (entries: MenuEntry[]) =>
    entries.length > 0 && (
      <ul>
        {entries.map((entry) => (
          <li key={entry.to}>
            <Link to={entry.to} aria-current={isCurrent(entry) ? 'page' : undefined} onClick={onLeave}>
              {entry.icon}
              <span className="ea-ellipsis">{entry.label}</span>
            </Link>
          </li>
        ))}
      </ul>
    );
  return (
    <div className="ea-sidebar">
      <Logo title={title} />
      <Button className="ea-jump" icon="search" aria-keyshortcuts="Control+K Meta+K" onClick={onSearch}>
        {t('palette.title')}
        <kbd aria-hidden="true">{/Mac|iPad/.test(navigator.userAgent) ? '⌘K' : t('palette.shortcut')}</kbd>
      </Button>
      <nav ref={nav} className="ea-nav" aria-label={t('menu.title')}>
        {group([home])}
        {group(entities)}
        {group(others)}
      </nav>
      <AccountMenu appearance={appearance} onLeave={onLeave} />
    </div>
  );
});
