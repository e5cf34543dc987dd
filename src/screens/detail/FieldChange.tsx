import { plainValue } from '../../components/plainValue.js';
import { RichText } from '../../components/richText/RichText.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { isEmpty } from '../../query/isEmpty.js';
import { useText } from '../../state/messages/useText.js';
import { useLabels } from '../../state/useLabels.js';

/** One field's old and new value. */
export function FieldChange({ field, from, to }: { field: FieldInfo; from: unknown; to: unknown }) {
  const text = useText();
  const { t } = text;
  const labelOf = useLabels(
    field.reference?.target,
    [from, to].filter((value) => !isEmpty(value)),
  );
  const show = (value: unknown) => {
    if (isEmpty(value)) return t('empty');
    if (field.reference) return labelOf(value);
    if (field.type.isFile) return t('list.file');
    // A change that the format rounds away would read as none.
    if (field.crud?.format) return field.format(value, text.locale, field.format(from) === field.format(to));
    // Where the words are the same, only the markup can show what changed.
    if (field.isRichText && field.format(from) === field.format(to))
      return <RichText html={value as string} />;
    const hasBadges = field.type.hasOptions || field.storedAs === 'list';
    return (hasBadges ? field.format(value, text.locale) : plainValue(field, value, text)) || t('empty');
  };
  return (
    <div>
      <dt>{field.label}</dt>
      <dd>
        {field.isWriteOnly ? (
          <span>{t('history.secret')}</span>
        ) : (
          <>
            {!isEmpty(from) && (
              <>
                <del dir="auto">{show(from)}</del>
                <span>{' → '}</span>
              </>
            )}
            <ins dir="auto">{show(to)}</ins>
          </>
        )}
      </dd>
    </div>
  );
}
