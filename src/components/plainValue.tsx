import type { ReactNode } from 'react';
import type { FieldInfo } from '../model/FieldInfo.js';
import { isEmpty } from '../query/isEmpty.js';
import type { Text } from '../state/messages/Text.js';

const TONES = 6;

/** A value as its type shows it, with no component of its own, as a list has hundreds. Null for an empty one. */
export function plainValue(field: FieldInfo, value: unknown, { t, locale }: Text): ReactNode {
  if (isEmpty(value) || value === '') return null;
  if (field.displayType === 'password') return '••••••••';
  switch (field.typeName) {
    case 'boolean':
      return t(value ? 'yes' : 'no');
    case 'enum': {
      const tone = Object.keys(field.options ?? {}).indexOf(value as string) % TONES;
      return (
        <span className={`ea-badge ea-tone-${tone}`} dir="auto">
          {field.format(value, locale)}
        </span>
      );
    }
    case 'textList': {
      const items = value as string[];
      if (items.length === 0) return null;
      return items.map((item) => (
        <span key={item} className="ea-badge" dir="auto">
          {item}
        </span>
      ));
    }
    default:
      return field.format(value, locale);
  }
}
