import { observer } from 'mobx-react-lite';
import { Fragment, useMemo, useState, type ComponentType, type ReactNode } from 'react';
import { lazyComponent } from '../components/lazyComponent.js';
import { Notices } from '../components/Notices.js';
import { AdminContext, RootContext, type Admin } from '../state/AdminContext.js';
import type { Customisation, CustomDisplayType } from '../state/customisation.js';
import { customisationsByEntity } from '../state/customisationsByEntity.js';
import type { Messages } from '../state/messages/en.js';
import { useLanguage } from '../state/messages/useLanguage.js';
import { TextContext } from '../state/messages/useText.js';
import { useConnection, type ConnectionProps } from '../state/useConnection.js';
import { useStable } from '../state/useStable.js';

const SignInDialog = lazyComponent('part', async () => (await import('./signIn/SignIn.js')).SignInDialog);

export type Theme = 'light' | 'dark' | 'system';

export interface EntityProviderProps extends ConnectionProps {
  /** A BCP 47 tag for numbers, dates and text. Default: English text with the browser's numbers and dates. */
  locale?: string;
  /** Replaces entries of the message table. */
  messages?: Partial<Messages>;
  /** Default: `light`. */
  theme?: Theme;
  /** Made with `customise`. */
  customisations?: readonly Customisation[];
  /** The app's own display types, by the name that `@CRUD({ displayType })` uses. */
  displayTypes?: Readonly<Record<string, CustomDisplayType>>;
  children?: ReactNode;
}

/**
 * Connects the lists, forms, inputs and models inside it to a backend. It needs no router, and its children are
 * mounted anew when the user changes, so that nothing of one user is left for the next.
 *
 * @example
 * <EntityProvider models={[Project, Department]} url="/api">
 *   <EntityList model={Project} />
 * </EntityProvider>
 */
export const EntityProvider: ComponentType<EntityProviderProps> = observer(function EntityProvider(props) {
  const connection = useConnection(props);
  const { session, notices } = connection;
  const text = useLanguage(props.locale, useStable(props.messages ?? {}));
  const customisations = useStable(props.customisations ?? []);
  const displayTypes = useStable(props.displayTypes ?? {});
  const [root, setRoot] = useState<HTMLElement | null>(null);
  const locale = text?.locale ?? 'en';
  const admin = useMemo(
    (): Admin => ({
      ...connection,
      locale,
      displayTypes,
      customisations: customisationsByEntity(connection.registry, customisations),
    }),
    [connection, locale, displayTypes, customisations],
  );
  if (!text) return null;
  return (
    <div ref={setRoot} className="ea-root" data-theme={props.theme ?? 'light'} lang={props.locale}>
      <AdminContext value={admin}>
        <TextContext value={text}>
          <RootContext value={root}>
            <Fragment key={session.userChanges}>{props.children}</Fragment>
            {session.isExpired && <SignInDialog />}
            <Notices notices={notices} />
          </RootContext>
        </TextContext>
      </AdminContext>
    </div>
  );
});
