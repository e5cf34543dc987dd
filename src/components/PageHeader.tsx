import type { ReactNode } from 'react';
import { useLinks } from '../state/Links.js';
import { useText } from '../state/messages/useText.js';
import { useDocumentTitle } from '../state/useDocumentTitle.js';
import { Link } from './Link.js';

export interface PageHeaderProps {
  title: string;
  /** The pages between the home page and this one. */
  crumbs?: readonly { label: string; to: string }[];
  /** The page's actions. */
  children?: ReactNode;
}

/**
 * A page's breadcrumbs, heading and actions. Inside `EntityAdmin` it also names the browser's tab.
 *
 * @example
 * <PageHeader title="Reports"><Button>Print</Button></PageHeader>
 */
export function PageHeader({ title, crumbs = [], children }: PageHeaderProps) {
  const { t } = useText();
  const links = useLinks();
  useDocumentTitle(title);
  return (
    <div className="ea-page-header">
      <div className="ea-page-heading">
        {links && crumbs.length > 0 && (
          <nav aria-label={t('breadcrumbs')}>
            <ol className="ea-crumbs">
              {[{ label: t('home'), to: links.home }, ...crumbs].map(({ label, to }) => (
                <li key={to}>
                  <Link to={to} dir="auto">
                    {label}
                  </Link>
                </li>
              ))}
            </ol>
          </nav>
        )}
        <h1 className="ea-page-title" dir="auto">
          {title}
        </h1>
      </div>
      <div className="ea-actions">{children}</div>
    </div>
  );
}
