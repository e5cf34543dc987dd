import { observer } from 'mobx-react-lite';
import { useEffect, useRef, type ComponentType, type KeyboardEvent } from 'react';
import { Field } from './Field.js';
import type { InputProps } from './useInput.js';
import { useTextInput, type Fitting } from './useTextInput.js';
import { withInputProps } from './withInputProps.js';

const SECONDS = /(?<=\d\d:\d\d):[\d.]+$/;

/** The places of a second that a control leaves out stay with the value until its seconds are changed. */
function fittingOf(fit: Fitting['fit']): Fitting {
  const secondsOf = (text: string) => Number(SECONDS.exec(text)?.[0].slice(1) ?? 0);
  return {
    fit,
    restore(entered, original) {
      const isKept = /:\d\d/.test(entered) && secondsOf(entered) === secondsOf(fit(original));
      return isKept ? entered.replace(SECONDS, '') + (SECONDS.exec(original)?.[0] ?? '') : entered;
    },
  };
}

/** Without `max`, a browser waits for a year of six digits. */
const CONTROLS = {
  date: { type: 'date', max: '9999-12-31', fitting: fittingOf((text) => text.slice(0, 10)) },
  time: { type: 'time', max: undefined, fitting: fittingOf((text) => text.replace(/(\.\d{3})\d+$/, '$1')) },
  datetime: {
    type: 'datetime-local',
    max: '9999-12-31T23:59',
    // A control shows no seconds that are zero, so their places could not be seen to stay.
    fitting: fittingOf((text) => (text.length === 10 ? `${text}T00:00` : text.replace(/(?<!:00)\.\d+$/, ''))),
  },
};

const NativePicker = observer(function NativePicker(props: InputProps & { kind: keyof typeof CONTROLS }) {
  const { type, max, fitting } = CONTROLS[props.kind];
  const { binding, frame, control } = useTextInput(props, props.kind, { fitting });
  const isUnreadable = binding.unreadable !== undefined;
  const ref = useRef<HTMLInputElement>(null);
  // React sees no text in a half-filled control, so it would not empty one when the form is reset.
  useEffect(() => {
    if (!isUnreadable && ref.current?.validity.badInput) ref.current.value = '';
  }, [isUnreadable]);
  // Filling in part of an empty control is no change to the browser, but it is a draft that cannot be saved.
  const onKeyUp = (event: KeyboardEvent<HTMLInputElement>) => {
    if (isUnreadable || event.currentTarget.validity.badInput) control.onChange(event);
  };
  const own = { ...control, type, max, className: 'ea-control', onKeyUp };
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
