import { useLayoutEffect, useRef, type SubmitEvent } from 'react';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { EntityError } from '../../query/EntityError.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { useTask } from '../../state/useTask.js';

const REFUSALS = { UNAUTHENTICATED: 'signIn.wrong', LIMIT_EXCEEDED: 'signIn.throttled' } as const;

export function SignInForm({ email }: { email?: string | undefined }) {
  const { session } = useAdmin();
  const { t, errorText } = useText();
  const { isBusy, error, run } = useTask();
  const first = useRef<HTMLInputElement>(null);
  // Before the form is seen: later, it could take the focus from a field that is being filled in.
  useLayoutEffect(() => first.current?.focus(), []);

  function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const given = new FormData(event.currentTarget);
    run(() =>
      session.signIn({
        username: (given.get('username') as string).trim(),
        password: given.get('password') as string,
        rememberMe: given.has('rememberMe'),
      }),
    );
  }

  const refusal = error instanceof EntityError && REFUSALS[error.code as keyof typeof REFUSALS];
  return (
    <form className="ea-stack" method="post" onSubmit={submit}>
      {error !== undefined && <Alert>{refusal ? t(refusal) : errorText(error)}</Alert>}
      <label className="ea-labelled">
        <span>{t('signIn.email')}</span>
        <input
          ref={email ? undefined : first}
          className="ea-control"
          name="username"
          inputMode="email"
          autoComplete="username"
          autoCapitalize="none"
          spellCheck={false}
          defaultValue={email}
          required
        />
      </label>
      <label className="ea-labelled">
        <span>{t('signIn.password')}</span>
        <input
          ref={email ? first : undefined}
          data-autofocus={email ? '' : undefined}
          className="ea-control"
          name="password"
          type="password"
          autoComplete="current-password"
          required
        />
      </label>
      <label className="ea-choice">
        <input type="checkbox" name="rememberMe" />
        <span>{t('signIn.remember')}</span>
      </label>
      <Button type="submit" variant="primary" isBusy={isBusy}>
        {t('signIn.submit')}
      </Button>
    </form>
  );
}
