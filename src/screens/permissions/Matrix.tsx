import { ACTIONS, type Action } from '../../security/aclsOf.js';
import type { AclDescription, PermissionMatrix } from '../../security/permissions.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { ActionLines } from './ActionLines.js';
import { phraseText } from './phraseText.js';
import { Rule } from './Rule.js';

function Grant({ acl, action }: { acl: AclDescription; action: Action }) {
  const text = useText();
  const { t } = text;
  const isWrite = action === 'create' || action === 'update';
  const list = (key: 'hidden' | 'readOnly' | 'grants', names: string[]) =>
    names.length > 0 && <small>{t(`permissions.${key}`, { names: names.join(', ') })}</small>;
  return (
    <Rule phrase={acl[action]}>
      {action === 'update' && acl.updateTo && (
        <small>{t('permissions.updateTo', { condition: phraseText(acl.updateTo, text) })}</small>
      )}
      {action === 'read' && list('hidden', acl.hiddenFields)}
      {isWrite && list('readOnly', acl.readOnlyFields)}
      {isWrite && list('grants', acl.grantsGroups)}
      {acl.checks.includes(action) && <small>{t('permissions.check')}</small>}
    </Rule>
  );
}

/** For each entity, a row per group and a column per action. */
export function Matrix({ matrix }: { matrix: PermissionMatrix }) {
  const { registry } = useAdmin();
  const text = useText();
  const { t } = text;
  return matrix.entities.map(({ name, scope, acls, actions }) => {
    const label = registry.find(name)?.pluralLabel ?? name;
    const groups = acls.some(({ group }) => group === null) ? [...matrix.groups, null] : matrix.groups;
    return (
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls sideways on a narrow screen
      <section key={name} className="ea-card ea-matrix" aria-label={label} tabIndex={0}>
        <table>
          <caption>
            <h2 className="ea-section-title">{label}</h2>
            {scope && <small>{t('permissions.scope', { condition: phraseText(scope, text) })}</small>}
          </caption>
          <thead>
            <tr>
              <th scope="col">{t('permissions.group')}</th>
              {ACTIONS.map((action) => (
                <th key={action} scope="col">
                  {t(`action.${action}`)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {groups.map((group) => (
              <tr key={group ?? ''}>
                <th scope="row">{group ?? t('permissions.everyone')}</th>
                {ACTIONS.map((action) => {
                  // A visitor ACL applies to the members of every group too.
                  const granting = acls.filter(
                    (acl) => (acl.group === group || acl.group === null) && acl[action].kind !== 'never',
                  );
                  return (
                    <td key={action}>
                      {granting.map((acl, at) => (
                        <Grant key={at} acl={acl} action={action} />
                      ))}
                      {granting.length === 0 && <span className="ea-muted">{t('no')}</span>}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
        {actions && <ActionLines actions={actions} acls={acls} />}
      </section>
    );
  });
}
