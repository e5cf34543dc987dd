import type { ReactNode } from 'react';
import type { FieldInfo } from '../model/FieldInfo.js';
import { isEmpty } from '../query/isEmpty.js';
import type { Text } from '../state/messages/Text.js';

const TONES = 6;

/** A value as its type shows it, with no component of its own, as a list has hundreds. Null for an empty one. */
export function plainValue(field: FieldInfo, value: unknown, { t, locale }: Text): ReactNode {
  if (isEmpty(value) || value === '') return null;
  if (field.displayType === 'password') return '••••••••';
  if (field.storedAs === 'boolean') return t(value ? 'yes' : 'no');
  if (field.type.hasOptions) {
    const tone = Object.keys(field.options ?? {}).indexOf(value as string) % TONES;
    return (
      <span className={`ea-badge ea-tone-${tone}`} dir="auto">
        {field.format(value, locale)}
      </span>
    );
  }
  if (field.storedAs !== 'list' || !Array.isArray(value)) return field.format(value, locale);
  if (value.length === 0) return null;
  return (value as string[]).map((item, at) => (
    <span key={at} className="ea-badge" dir="auto">
      {item}
    </span>
  ));
}
