import type { AclDescription, ActionDescription } from '../../security/permissions.js';
import { useText } from '../../state/messages/useText.js';
import { phraseText } from './phraseText.js';
import { Rule } from './Rule.js';

interface ActionLinesProps {
  actions: readonly ActionDescription[];
  acls: readonly AclDescription[];
}

/** A line for each of a model's own actions: the rows that it is for, and the groups that may run it. */
export function ActionLines({ actions, acls }: ActionLinesProps) {
  const text = useText();
  const { t } = text;
  const grantsOf = (name: string) =>
    acls.flatMap(({ group, actions: granted = {} }) => {
      const phrase = Object.hasOwn(granted, name) ? granted[name] : undefined;
      return phrase && phrase.kind !== 'never' ? { group, phrase } : [];
    });
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">{t('explain.action')}</th>
          <th scope="col">{t('permissions.records')}</th>
          <th scope="col">{t('permissions.group')}</th>
        </tr>
      </thead>
      <tbody>
        {actions.map(({ name, label, when }) => (
          <tr key={name}>
            <th scope="row">{label}</th>
            <td>
              {when.kind === 'always'
                ? t('permissions.all')
                : t('permissions.where', { condition: phraseText(when, text) })}
            </td>
            <td>
              {grantsOf(name).map(({ group, phrase }, at) => (
                <div key={at} className="ea-action-grant">
                  <span>{group ?? t('permissions.everyone')}</span>
                  <Rule phrase={phrase} />
                </div>
              ))}
              {grantsOf(name).length === 0 && <span className="ea-muted">{t('permissions.nobody')}</span>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
