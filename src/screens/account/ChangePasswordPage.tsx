import { observer } from 'mobx-react-lite';
import { useMemo } from 'react';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { Form } from '../../components/inputs/Form.js';
import { PasswordField } from '../../components/inputs/PasswordField.js';
import { NotFound } from '../../components/NotFound.js';
import { PageHeader } from '../../components/PageHeader.js';
import { useAdmin } from '../../state/AdminContext.js';
import { PasswordChange, type PasswordName } from '../../state/form/PasswordChange.js';
import { useLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';

/** Where the signed-in user changes their own password, which takes the current one. */
export const ChangePasswordPage = observer(function ChangePasswordPage() {
  const { t, errorText, problemText } = useText();
  const { dataSource, session, notices } = useAdmin();
  const links = useLinks();
  const change = useMemo(() => new PasswordChange(dataSource), [dataSource]);
  if (!session.user || !session.hasFeature('changePassword')) return <NotFound />;

  const submit = async () => {
    if (!(await change.save())) return false;
    notices.show(t('password.changed'));
    links?.go(links.home);
    return true;
  };
  const field = (name: PasswordName, label: string, autoComplete: string) => (
    <PasswordField
      model={change.values}
      modelProperty={name}
      label={label}
      isRequired
      errors={change.problems.get(name)?.map(problemText)}
      onAfterChange={() => change.noteChange(name)}
      inputProps={{ autoComplete, onBlur: () => change.validate(name) }}
    />
  );
  const error = change.error.get();
  return (
    <div className="ea-page ea-password-page">
      <PageHeader title={t('password.title')} />
      <Form label={t('password.title')} onSubmit={submit} takesFocus>
        {/* Tells a password manager which of its entries to update. */}
        <input hidden readOnly autoComplete="username" value={session.user.email ?? ''} />
        <div className="ea-form-fields">
          {field('currentPassword', t('password.current'), 'current-password')}
          {field('newPassword', t('password.new'), 'new-password')}
          {field('repeated', t('password.repeat'), 'new-password')}
        </div>
        {error !== undefined && <Alert>{errorText(error)}</Alert>}
        <div className="ea-actions">
          <Button type="submit" variant="primary" isBusy={change.isSaving.get()}>
            {t('password.title')}
          </Button>
        </div>
      </Form>
    </div>
  );
});
