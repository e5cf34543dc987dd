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
  const { type, options } = field;
  if (!type.hasOptions && (field.storedAs !== 'list' || !Array.isArray(value)))
    return field.format(value, locale);
  const keys = type.hasOptions && Object.keys(options ?? {});
  const badges = ([field.coerce(value) ?? value].flat() as string[]).map((item, at) => (
    <span
      key={at}
      className={keys ? `ea-badge ea-tone-${keys.indexOf(item) % TONES}` : 'ea-badge'}
      dir="auto"
    >
      {keys ? field.operandType.format(item, { options }) : item}
    </span>
  ));
  return badges.length > 0 ? badges : null;
}
