import { useLinks } from '../state/Links.js';
import { useText } from '../state/messages/useText.js';
import { useDocumentTitle } from '../state/useDocumentTitle.js';
import { EmptyState } from './EmptyState.js';
import { LinkButton } from './Link.js';

/** The 404 page. What is forbidden looks the same as what does not exist. */
export function NotFound() {
  const { t } = useText();
  const links = useLinks();
  useDocumentTitle(t('notFound.title'));
  return (
    <EmptyState icon="search" title={t('notFound.title')} text={t('notFound.text')} isPage>
      {links && <LinkButton to={links.home}>{t('notFound.home')}</LinkButton>}
    </EmptyState>
  );
}
