import { observer } from 'mobx-react-lite';
import { isValidElement, type ComponentType } from 'react';
import { nameOfModel } from '../model/displayNameOf.js';
import { FieldInfo } from '../model/FieldInfo.js';
import { Model, type AnyModel } from '../model/Model.js';
import type { CellProps } from './customisation.js';
import type { Text } from './messages/Text.js';
import { useText } from './messages/useText.js';

/** A getter declares no type, so each value is shown as a field of the type that it has. */
function textOf(getter: FieldInfo, value: unknown, text: Text): string {
  const { entity, name, crud } = getter;
  if (Array.isArray(value)) return value.map((item) => textOf(getter, item, text)).join(', ');
  if (typeof value === 'boolean') return text.t(value ? 'yes' : 'no');
  if (value instanceof Model) return nameOfModel(value as AnyModel);
  if (typeof value === 'number' && !Number.isFinite(value)) return '';
  const type = value instanceof Date ? 'datetime' : typeof value === 'number' ? 'float' : getter.typeName;
  return new FieldInfo(entity, name, { attribute: { type }, crud }, false).format(value, text.locale);
}

/** Shows what a getter gives, by the app's own view where there is one. A getter that throws shows as empty. */
export const getterView = (
  getter: FieldInfo,
  View: ComponentType<CellProps> | undefined,
): ComponentType<CellProps> =>
  observer(function GetterValue(props: CellProps) {
    const text = useText();
    let value: unknown;
    try {
      value = Reflect.get(props.model, getter.name);
    } catch {
      // It has mostly tripped over a value that is empty, or hidden from this user.
    }
    if (View) return <View {...props} value={value} />;
    if (isValidElement(value)) return value;
    return textOf(getter, value, text) || <span className="ea-muted">—</span>;
  });
