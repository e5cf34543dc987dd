import type { Phrase, PhraseValue } from '../../security/permissions.js';
import type { MessageKey } from '../../state/messages/en.js';
import type { Text } from '../../state/messages/Text.js';

function valueText(value: PhraseValue, { t }: Text): string {
  if (value.kind === 'text') return t('phrase.value', { text: value.text });
  return value.kind === 'user' ? t('phrase.user') : t('phrase.userAttribute', { label: value.label });
}

/** A rule's condition in plain words. Brackets show what belongs together where `and` and `or` nest. */
export function phraseText(phrase: Phrase, text: Text): string {
  const { t } = text;
  const inner = (item: Phrase) => ('items' in item ? `(${phraseText(item, text)})` : phraseText(item, text));
  switch (phrase.kind) {
    case 'and':
    case 'or':
      return phrase.items.map(inner).join(` ${t(`phrase.${phrase.kind}`)} `);
    case 'not':
      return t('phrase.not', { condition: phraseText(phrase.item, text) });
    case 'related': {
      const { subject, isList, item } = phrase;
      if (item.kind === 'always') return t('phrase.isNotNull', { subject });
      return t(isList ? 'phrase.some' : 'phrase.related', { subject, condition: inner(item) });
    }
    case 'compare':
    case 'count': {
      const subject =
        phrase.kind === 'count' ? t('phrase.count', { subject: phrase.subject }) : phrase.subject;
      const values = phrase.values.map((value) => valueText(value, text)).join(', ');
      return t(`phrase.${phrase.comparison}` as MessageKey, { subject, values });
    }
    default:
      return t(`phrase.${phrase.kind}`);
  }
}
