import { createContext, useContext } from 'react';
import type { DataSource } from '../data/DataSource.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import type { Registry } from '../model/Registry.js';
import type { Customisation, CustomDisplayType } from './customisation.js';
import type { NoticeStore } from './NoticeStore.js';
import type { SessionStore } from './SessionStore.js';

/** What `EntityProvider` gives to all that is inside it. */
export interface Admin {
  registry: Registry;
  /** A refusal from it for an expired sign-in opens the sign-in dialog, and then rejects as usual. */
  dataSource: DataSource;
  /** Observable. */
  session: SessionStore;
  notices: NoticeStore;
  locale: string;
  customisations: ReadonlyMap<EntityInfo, Customisation>;
  displayTypes: Readonly<Record<string, CustomDisplayType | undefined>>;
}

export const AdminContext = createContext<Admin | undefined>(undefined);

/** The element that carries the theme, which dialogs have to stay inside. Null until it is mounted. */
export const RootContext = createContext<HTMLElement | null | undefined>(undefined);

export const useOptionalAdmin = (): Admin | undefined => useContext(AdminContext);

export function useAdmin(): Admin {
  const admin = useOptionalAdmin();
  if (!admin) throw new Error('This component has to be inside <EntityAdmin> or <EntityProvider>.');
  return admin;
}
