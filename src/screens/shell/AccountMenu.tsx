import { observer } from 'mobx-react-lite';
import { useState } from 'react';
import { Icon } from '../../components/Icon.js';
import { lazyComponent } from '../../components/lazyComponent.js';
import { Menu, type MenuItem } from '../../components/Menu.js';
import { useAdmin } from '../../state/AdminContext.js';
import { hasUnsavedChanges } from '../../state/form/openForms.js';
import { useAdminLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { useSignOut } from '../signIn/useSignOut.js';
import { LANGUAGES, THEMES, type Appearance } from './Appearance.js';
import { PASSWORD_PATH } from './useMenuEntries.js';

const DiscardDialog = lazyComponent(
  'part',
  async () => (await import('../form/DiscardDialog.js')).DiscardDialog,
);

/** Each in its own language, so that it can be found from any other. */
const LANGUAGE_NAMES = { en: 'English', de: 'Deutsch' };

export const AccountMenu = observer(function AccountMenu(props: {
  appearance: Appearance;
  onLeave: () => void;
}) {
  const { theme, language } = props.appearance;
  const { session } = useAdmin();
  const { t } = useText();
  const links = useAdminLinks();
  const signOut = useSignOut();
  const [isAsking, setAsking] = useState(false);
  const { user, canSignIn } = session;

  const themes = THEMES.map((each) => ({
    label: t(`theme.${each}`),
    isChosen: each === theme?.chosen,
    onSelect: () => theme?.choose(each),
  }));
  const languages = LANGUAGES.map((each) => ({
    label: LANGUAGE_NAMES[each],
    isChosen: each === language?.chosen,
    onSelect: () => language?.choose(each),
  }));
  const account: MenuItem[] = [];
  if (user && canSignIn) {
    const changePassword = () => {
      props.onLeave();
      links.go(links.page(PASSWORD_PATH));
    };
    if (session.hasFeature('changePassword'))
      account.push({ label: t('account.password'), icon: 'lock', onSelect: changePassword });
    account.push({
      label: t('signOut'),
      icon: 'signOut',
      onSelect: () => (hasUnsavedChanges() ? setAsking(true) : signOut()),
    });
  }
  const items = [theme ? themes : [], language ? languages : [], account].flatMap((group: MenuItem[]) =>
    group.map((item, at) => ({ ...item, startsGroup: at === 0 })),
  );

  return (
    <>
      <Menu label={t('account.title')} items={items} variant="ghost" className="ea-account">
        <span className="ea-avatar">
          <Icon name="user" />
        </span>
        <span className={user?.email ? 'ea-visually-hidden' : 'ea-ellipsis'}>{`${t('account.title')} `}</span>
        {user?.email && <span className="ea-ellipsis">{user.email}</span>}
        <Icon name="chevronDown" />
      </Menu>
      {isAsking && <DiscardDialog onStay={() => setAsking(false)} onDiscard={signOut} />}
    </>
  );
});
