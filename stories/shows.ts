import type { StoryContext } from '@storybook/react-vite';
import { expect, waitFor } from 'storybook/test';

type Context = Pick<StoryContext, 'canvas' | 'canvasElement' | 'globals'>;

/** Stories are checked in the words that the admin sees in English. With other toolbar choices they only show. */
export const isChecked = ({ globals }: Context, user = 'admin'): boolean =>
  globals.user === user && String(globals.locale).startsWith('en');

/** A `play` function that waits for a text, and so fails where the story does not show what its name says. */
export const shows = (text: string | RegExp, user?: string) => async (context: Context) => {
  if (isChecked(context, user)) await context.canvas.findAllByText(text);
};

/** A story that stays in its loading state. */
export const loading = (backend: 'slow' | 'connecting') => ({
  parameters: { backend },
  play: ({ canvasElement }: Context) =>
    waitFor(() => expect(canvasElement.querySelector('[aria-busy=true]')).not.toBeNull()),
});

/** A story that shows a server out of reach. */
export const failing = (backend: 'failing' | 'unreachable') => ({
  parameters: { backend },
  play: shows(/The server cannot be reached/),
});

/** A story for one user, whoever the toolbar has chosen. */
export const seenBy = (user: string, text: string | RegExp) => ({
  globals: { user },
  play: shows(text, user),
});

/** For a story that takes the focus, which would scroll a docs page, or that needs `play`, which does not run there. */
export const notInDocs = { parameters: { docs: { disable: true } } };
