import { useCallback, useState } from 'react';
import { Alert } from '../../components/Alert.js';
import { Choice } from '../../components/Choice.js';
import { ReferencePicker } from '../../components/inputs/ReferencePicker.js';
import type { Id } from '../../model/Backend.js';
import { ACTIONS } from '../../security/aclsOf.js';
import type { ExplanationQuery, PermissionMatrix } from '../../security/permissions.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { useLoaded } from '../../state/useLoaded.js';
import { Verdict } from './Verdict.js';

/** Asks the server why a user can, or cannot, do something to a row. */
export function Explainer({ matrix }: { matrix: PermissionMatrix }) {
  const { registry, dataSource } = useAdmin();
  const { t, errorText } = useText();
  const userEntities = registry.entities.filter(({ isUser }) => isUser);
  // Without a kind of user, the question is about a visitor.
  const [user, setUser] = useState<{ kind: string; id?: Id }>({ kind: userEntities[0]?.name ?? '' });
  const [row, setRow] = useState<{ kind: string; id?: Id }>({ kind: registry.entities[0]?.name ?? '' });
  const [{ action, actionName }, setAction] = useState<Pick<ExplanationQuery, 'action' | 'actionName'>>({
    action: 'read',
  });
  const own = matrix.entities.find(({ name }) => name === row.kind)?.actions ?? [];
  const choose = (chosen: string) => {
    const usual = ACTIONS.find((name) => name === chosen);
    setAction(usual ? { action: usual } : { action: 'update', actionName: chosen });
  };
  const [userEntity, entity] = [registry.find(user.kind), registry.find(row.kind)];

  const { value, error } = useLoaded(
    useCallback(async () => {
      if ((user.kind && user.id === undefined) || (action !== 'create' && row.id === undefined))
        return undefined;
      return dataSource.permissions?.explain({
        user: user.id === undefined ? undefined : { entity: user.kind, id: user.id },
        entity: row.kind,
        action,
        ...(actionName && { actionName }),
        id: action === 'create' ? undefined : row.id,
      });
    }, [dataSource, user, row, action, actionName]),
  );

  return (
    <section className="ea-card ea-group">
      <h2 className="ea-section-title">{t('explain.title')}</h2>
      <div className="ea-question">
        <Choice
          label={t('explain.who')}
          value={user.kind}
          options={[
            ...userEntities.map(({ name, label }) => [name, label] as const),
            ['', t('explain.visitor')],
          ]}
          onChange={(kind) => setUser({ kind })}
        />
        {userEntity && (
          <ReferencePicker
            key={`user ${user.kind}`}
            entity={userEntity}
            label={t('explain.user')}
            value={user.id}
            onChange={(id) => setUser({ ...user, id })}
          />
        )}
        <Choice
          label={t('explain.action')}
          value={actionName ?? action}
          options={[
            ...ACTIONS.map((each) => [each, t(`action.${each}`)] as const),
            ...own.map(({ name, label }) => [name, label] as const),
          ]}
          onChange={choose}
        />
        <Choice
          label={t('explain.entity')}
          value={row.kind}
          options={registry.entities.map(({ name, label }) => [name, label] as const)}
          onChange={(kind) => {
            setRow({ kind });
            if (actionName) choose('read');
          }}
        />
        {entity && action !== 'create' && (
          <ReferencePicker
            key={row.kind}
            entity={entity}
            label={t('detail.record')}
            value={row.id}
            onChange={(id) => setRow({ ...row, id })}
          />
        )}
      </div>
      <div aria-live="polite">
        {value && <Verdict explanation={value} action={action} />}
        {!value &&
          (error ? <Alert>{errorText(error)}</Alert> : <p className="ea-muted">{t('explain.hint')}</p>)}
      </div>
    </section>
  );
}
