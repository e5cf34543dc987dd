import { Icon } from '../../components/Icon.js';
import type { Action } from '../../security/aclsOf.js';
import type { Explanation } from '../../security/permissions.js';
import { useText } from '../../state/messages/useText.js';
import { phraseText } from './phraseText.js';

/** The server's answer, with what each ACL had to say. */
export function Verdict({ explanation, action }: { explanation: Explanation; action: Action }) {
  const text = useText();
  const { t } = text;
  const { allowed, isReadable, isInScope, acls, when } = explanation;
  const reasonOf = ({ outcome, condition }: Explanation['acls'][number]) => {
    // A row that is yet to be made has no values to test.
    const key =
      outcome !== 'allows'
        ? outcome
        : condition.kind === 'always'
          ? 'allowsAll'
          : action === 'create'
            ? 'allowsIf'
            : outcome;
    return t(`explain.${key}`, { condition: phraseText(condition, text) });
  };
  return (
    <div className="ea-verdict">
      <strong className={allowed ? 'ea-allowed' : 'ea-refused'}>
        <Icon name={allowed ? 'check' : 'close'} />
        <span>{t(allowed ? 'explain.allowed' : 'explain.refused')}</span>
      </strong>
      <ul>
        {!isInScope && <li>{t('explain.outOfScope')}</li>}
        {!isReadable && action !== 'read' && <li>{t('explain.unreadable')}</li>}
        {when && (
          <li>{t(`explain.when.${when.outcome}`, { condition: phraseText(when.condition, text) })}</li>
        )}
        {acls.length === 0 && <li>{t('explain.noAcl')}</li>}
        {acls.map((acl, at) => (
          <li key={at} className={acl.outcome === 'notMember' ? 'ea-muted' : undefined}>
            <span className="ea-badge">{acl.group ?? t('permissions.everyone')}</span>{' '}
            <span>{reasonOf(acl)}</span>
            {acl.hasCheck && acl.outcome === 'allows' && <span>{` ${t('permissions.check')}`}</span>}
          </li>
        ))}
      </ul>
    </div>
  );
}
