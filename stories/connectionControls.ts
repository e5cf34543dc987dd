const FIXED = [
  'models',
  'url',
  'client',
  'dataSource',
  'dialect',
  'authentication',
  'headers',
  'user',
  'customisations',
  'displayTypes',
  'children',
];

/** Controls for `EntityProvider` and `EntityAdmin`. The connection is the story's own, so it has none. */
export const connectionControls = {
  ...Object.fromEntries(FIXED.map((name) => [name, { control: false as const }])),
  theme: { control: 'inline-radio' as const, options: ['light', 'dark', 'system'] },
  locale: { control: 'select' as const, options: ['en-US', 'en-GB', 'de-DE', 'de-CH', 'fr-FR'] },
  messages: { control: 'object' as const },
};
