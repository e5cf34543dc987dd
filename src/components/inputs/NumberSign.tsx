import type { ReactNode } from 'react';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { isSign } from '../../model/fieldTypes/formatted.js';
import { numberFormat } from '../../model/fieldTypes/intl.js';
import { useText } from '../../state/messages/useText.js';

/** Whether a field's format has a currency, a unit or a percent sign. */
export const hasSign = ({ crud }: FieldInfo): boolean => (crud?.format?.style ?? 'decimal') !== 'decimal';

/** Puts the sign of a field's format into a text control, on the side where the locale writes it. */
export function NumberSign({ field, id, children }: { field: FieldInfo; id?: string; children: ReactNode }) {
  const { locale } = useText();
  if (!hasSign(field)) return children;
  const parts = numberFormat(locale, field.crud?.format).formatToParts(2);
  const at = parts.findLastIndex(isSign);
  const isBefore = at < parts.findIndex(({ type }) => type === 'integer');
  const sign = parts[at]?.value ?? '';
  return (
    <span
      className="ea-signed"
      data-side={isBefore ? 'start' : 'end'}
      style={{ ['--ea-sign' as string]: sign.length }}
    >
      {children}
      {/* The control is described by it, and a label around both must not take it into its name. */}
      <span id={id} aria-hidden>
        {sign}
      </span>
    </span>
  );
}
