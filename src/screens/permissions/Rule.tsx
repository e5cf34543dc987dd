import type { ReactNode } from 'react';
import { Icon } from '../../components/Icon.js';
import type { Phrase } from '../../security/permissions.js';
import { useText } from '../../state/messages/useText.js';
import { phraseText } from './phraseText.js';

/** A right, for all rows or for some. `children` are its notes. */
export function Rule({ phrase, children }: { phrase: Phrase; children?: ReactNode }) {
  const text = useText();
  const isAlways = phrase.kind === 'always';
  return (
    <div className={isAlways ? 'ea-grant' : 'ea-grant ea-grant-some'}>
      <Icon name={isAlways ? 'check' : 'filter'} />
      <div>
        <span>
          {isAlways ? text.t('yes') : text.t('permissions.where', { condition: phraseText(phrase, text) })}
        </span>
        {children}
      </div>
    </div>
  );
}
