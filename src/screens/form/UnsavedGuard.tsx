import { autorun, runInAction } from 'mobx';
import { observer } from 'mobx-react-lite';
import { useContext, useEffect, useState } from 'react';
import {
  UNSAFE_DataRouterContext as DataRouterContext,
  UNSAFE_NavigationContext as NavigationContext,
  useBlocker,
  useInRouterContext,
  useLocation,
  type BlockerFunction,
} from 'react-router-dom';
import { holdNavigation } from '../../state/form/holdNavigation.js';
import { hasUnsavedChanges, openForms } from '../../state/form/openForms.js';
import { DiscardDialog } from './DiscardDialog.js';

/** A change of the query or the hash leaves the form where it is. */
const wouldLoseChanges: BlockerFunction = ({ currentLocation, nextLocation }) =>
  currentLocation.pathname !== nextLocation.pathname && hasUnsavedChanges();

function DataRouterGuard() {
  const blocker = useBlocker(wouldLoseChanges);
  if (blocker.state !== 'blocked') return null;
  return <DiscardDialog onStay={() => blocker.reset()} onDiscard={() => blocker.proceed()} />;
}

function PlainRouterGuard() {
  const { navigator } = useContext(NavigationContext);
  const { pathname } = useLocation();
  const [held, setHeld] = useState<{ proceed: () => void }>();
  useEffect(
    () =>
      holdNavigation(navigator, { shouldHold: hasUnsavedChanges, onHeld: (proceed) => setHeld({ proceed }) }),
    // A form that outlasts a move is guarded afresh.
    [navigator, pathname],
  );
  if (!held) return null;
  const discard = () => {
    setHeld(undefined);
    held.proceed();
  };
  return <DiscardDialog onStay={() => setHeld(undefined)} onDiscard={discard} />;
}

/** Asks before a link, Back or a reload loses a form's changes. It does not render as the user types. */
export const UnsavedGuard = observer(function UnsavedGuard({
  form,
}: {
  form: { readonly isDirty: boolean };
}) {
  const isInRouter = useInRouterContext();
  const isInDataRouter = useContext(DataRouterContext) !== null;
  useEffect(() => {
    const ask = (event: Event) => event.preventDefault();
    runInAction(() => openForms.push(form));
    // Only while it is needed, as such a listener keeps a page out of some browsers' back-forward caches.
    const stop = autorun(() => (form.isDirty ? addEventListener : removeEventListener)('beforeunload', ask));
    return () => {
      stop();
      removeEventListener('beforeunload', ask);
      runInAction(() => openForms.remove(form));
    };
  }, [form]);
  if (!isInRouter || openForms.indexOf(form) !== 0) return null;
  return isInDataRouter ? <DataRouterGuard /> : <PlainRouterGuard />;
});
