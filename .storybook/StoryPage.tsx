import type { StoryContext } from '@storybook/react-vite';
import type { ReactNode } from 'react';

interface StoryPageProps {
  context: Pick<StoryContext, 'title' | 'viewMode'>;
  children: ReactNode;
}

/** The host page around a part: the theme's background and, where the story stands alone, a landmark and a heading. */
export function StoryPage({ context, children }: StoryPageProps) {
  if (context.viewMode === 'docs') return <div className="story-page">{children}</div>;
  return (
    <main className="story-page">
      <h1 className="ea-visually-hidden">{context.title}</h1>
      {children}
    </main>
  );
}
