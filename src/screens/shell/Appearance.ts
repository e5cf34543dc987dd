export const THEMES = ['system', 'light', 'dark'] as const;
export const LANGUAGES = ['en', 'de'] as const;

interface Choice<T> {
  chosen: T;
  choose: (choice: T) => void;
}

/** What the user may choose. A part that the app has fixed is undefined. */
export interface Appearance {
  theme: Choice<(typeof THEMES)[number]> | undefined;
  language: Choice<(typeof LANGUAGES)[number]> | undefined;
}
