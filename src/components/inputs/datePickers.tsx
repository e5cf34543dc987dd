import { observer } from 'mobx-react-lite';
import { useEffect, useRef, type ComponentType } from 'react';
import { Field } from './Field.js';
import type { InputProps } from './useInput.js';
import { useTextInput } from './useTextInput.js';
import { withInputProps } from './withInputProps.js';

/** Without `max`, a browser waits for a year of six digits. */
const CONTROLS = {
  date: { type: 'date', max: '9999-12-31', fit: (text: string) => text.slice(0, 10) },
  time: { type: 'time', max: undefined, fit: undefined },
  datetime: {
    type: 'datetime-local',
    max: '9999-12-31T23:59',
    fit: (text: string) => (text.length === 10 ? `${text}T00:00` : text.replace(/(:00)?\.\d+$/, '')),
  },
};

const NativePicker = observer(function NativePicker(props: InputProps & { kind: keyof typeof CONTROLS }) {
  const { type, max, fit } = CONTROLS[props.kind];
  const { frame, control, isUnreadable } = useTextInput(props, props.kind, fit);
  const ref = useRef<HTMLInputElement>(null);
  // React sees no text in a half-filled control, so it would not empty one when the form is reset.
  useEffect(() => {
    if (!isUnreadable && ref.current?.validity.badInput) ref.current.value = '';
  }, [isUnreadable]);
  // Filling in part of an empty control is no change to the browser, but it is a draft that cannot be saved.
  const own = { ...control, type, max, className: 'ea-control', onKeyUp: control.onChange };
  return (
    <Field {...frame}>
      <input ref={ref} {...withInputProps(own, props.inputProps)} />
    </Field>
  );
});

/**
 * A day, held as `YYYY-MM-DD` and so the same in every time zone.
 *
 * @example
 * <DatePicker model={project} modelProperty="startsOn" />
 */
export const DatePicker: ComponentType<InputProps> = (props) => <NativePicker {...props} kind="date" />;

/**
 * A time of day, held as `HH:MM:SS`.
 *
 * @example
 * <TimePicker model={shift} modelProperty="startsAt" />
 */
export const TimePicker: ComponentType<InputProps> = (props) => <NativePicker {...props} kind="time" />;

/**
 * An instant, held as a `Date` and shown on the user's clock.
 *
 * @example
 * <DateTimePicker model={task} modelProperty="dueAt" />
 */
export const DateTimePicker: ComponentType<InputProps> = (props) => (
  <NativePicker {...props} kind="datetime" />
);
