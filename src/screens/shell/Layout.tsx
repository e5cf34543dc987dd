import { Suspense, useEffect, useRef, useState } from 'react';
import { useLocation } from 'react-router-dom';
import { Button } from '../../components/Button.js';
import { Dialog } from '../../components/Dialog.js';
import { ErrorBoundary } from '../../components/ErrorBoundary.js';
import { isShortcut } from '../../components/isShortcut.js';
import { lazyComponent } from '../../components/lazyComponent.js';
import { Loading } from '../../components/Loading.js';
import type { CustomPage } from '../../state/customisation.js';
import { useText } from '../../state/messages/useText.js';
import { AdminRoutes } from './AdminRoutes.js';
import type { Appearance } from './Appearance.js';
import { Logo } from './Logo.js';
import { ScrollMemory } from './ScrollMemory.js';
import { Sidebar } from './Sidebar.js';

const Palette = lazyComponent('part', async () => (await import('./Palette.js')).Palette);

export interface LayoutProps {
  title: string;
  pages: readonly CustomPage[];
  appearance: Appearance;
}

/** The menu beside the page or, on a narrow screen, behind a button above it. */
export function Layout(props: LayoutProps) {
  const { t } = useText();
  const location = useLocation();
  const { pathname } = location;
  const [open, setOpen] = useState<'drawer' | 'palette'>();
  const close = () => setOpen(undefined);
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);

  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      // So that it is there by the time of the K, and misses none of what is typed next.
      if (event.key === 'Control' || event.key === 'Meta') Palette.preload();
      if (!isShortcut(event, 'k') || event.defaultPrevented) return;
      event.preventDefault();
      // A dialog is a task that has to end first.
      const isFree = !document.querySelector('dialog[open]');
      setOpen((last) => (last === 'palette' ? undefined : isFree ? 'palette' : last));
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);

  // As after a real page load, the keyboard and a screen reader go on from the top of the new page.
  useEffect(() => {
    if (shownPath.current === pathname || !main.current) return;
    shownPath.current = pathname;
    if (!main.current.contains(document.activeElement)) main.current.focus({ preventScroll: true });
  }, [pathname]);

  const sidebar = (
    <Sidebar {...props} pathname={pathname} onSearch={() => setOpen('palette')} onLeave={close} />
  );
  return (
    <div className="ea-part ea-admin">
      <header className="ea-header">
        <Button className="ea-skip" onClick={() => main.current?.focus()}>
          {t('menu.skip')}
        </Button>
        <div className="ea-top-bar">
          <Button variant="ghost" icon="menu" aria-label={t('menu.open')} onClick={() => setOpen('drawer')} />
          <Logo title={props.title} />
          <Button
            variant="ghost"
            icon="search"
            aria-label={t('palette.title')}
            onClick={() => setOpen('palette')}
          />
        </div>
        {sidebar}
      </header>
      <ScrollMemory main={main} location={location}>
        <main ref={main} className="ea-main" tabIndex={-1}>
          <ErrorBoundary size="page" resetKey={pathname}>
            <Suspense fallback={<Loading />}>
              <AdminRoutes pages={props.pages} />
            </Suspense>
          </ErrorBoundary>
        </main>
      </ScrollMemory>
      {open === 'drawer' && (
        <Dialog title={t('menu.title')} size="bare" className="ea-drawer" onClose={close}>
          {sidebar}
        </Dialog>
      )}
      {open === 'palette' && <Palette pages={props.pages} onClose={close} />}
    </div>
  );
}
