import { useState } from 'react';
import { BrowserRouter, Route, Routes, useInRouterContext } from 'react-router-dom';
import { ErrorBoundary } from '../components/ErrorBoundary.js';
import type { CustomPage } from '../state/customisation.js';
import { isGerman } from '../state/messages/useLanguage.js';
import { browserLocale } from '../state/messages/useText.js';
import { readStored, writeStored } from '../state/storage.js';
import { AppTitleContext } from '../state/useDocumentTitle.js';
import { EntityProvider, type EntityProviderProps } from './EntityProvider.js';
import { LANGUAGES, THEMES, type Appearance } from './shell/Appearance.js';
import { Gate } from './shell/Gate.js';

export interface EntityAdminProps extends Omit<EntityProviderProps, 'children'> {
  /** The name above the menu and in the browser's tab. Default: `Admin`. */
  title?: string;
  /** The app's own pages. */
  pages?: readonly CustomPage[];
  /** Where the admin is served from, when it makes its own router. */
  basename?: string;
}

/** The router compares its basename with the address letter by letter, so `/admin/` would not match `/admin`. */
const pathOf = (basename = '') => new URL(basename, 'http://host').pathname.replace(/(.)\/+$/, '$1');

function useChoice<T extends string>(key: string, choices: readonly [T, ...T[]]) {
  const [chosen, setChosen] = useState(
    () => choices.find((choice) => choice === readStored(key)) ?? choices[0],
  );
  const choose = (choice: T) => {
    writeStored(key, choice);
    setChosen(choice);
  };
  return { chosen, choose };
}

/**
 * A whole admin: sign-in, menu, and list, detail and edit screens for each model. It makes its own router when it
 * is not inside one. Without `theme` or `locale`, each user chooses.
 *
 * @example
 * <EntityAdmin models={[Project, Department]} url="/api" />
 */
export function EntityAdmin({ title = 'Admin', pages = [], basename, ...props }: EntityAdminProps) {
  const theme = useChoice('theme', THEMES);
  const language = useChoice('language', LANGUAGES);
  const appearance: Appearance = {
    theme: props.theme ? undefined : theme,
    language: props.locale ? undefined : language,
  };
  const german = language.chosen === 'de' ? ([browserLocale()].find(isGerman) ?? 'de') : undefined;
  const admin = (
    <EntityProvider {...props} theme={props.theme ?? theme.chosen} locale={props.locale ?? german}>
      <AppTitleContext value={title}>
        <ErrorBoundary size="page">
          <Routes>
            <Route path="*" element={<Gate title={title} pages={pages} appearance={appearance} />} />
          </Routes>
        </ErrorBoundary>
      </AppTitleContext>
    </EntityProvider>
  );
  return useInRouterContext() ? admin : <BrowserRouter basename={pathOf(basename)}>{admin}</BrowserRouter>;
}
