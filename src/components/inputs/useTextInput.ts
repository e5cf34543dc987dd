import { useState, type SyntheticEvent } from 'react';
import type { StoredType } from '../../model/fieldTypes/index.js';
import { problem } from '../../model/problems.js';
import { useText } from '../../state/messages/useText.js';
import { useInput, type InputProps } from './useInput.js';

type TextEvent = SyntheticEvent<HTMLInputElement | HTMLTextAreaElement>;

/**
 * Ties a control that holds text to a value of any type. What is typed stays as typed, also where it is no value.
 * `fit` cuts a value's text down to what the control can hold.
 */
export function useTextInput(props: InputProps, type: StoredType, fit = (text: string) => text) {
  const { locale } = useText();
  const { binding, frame, control, edit } = useInput(props, type);
  const { field, value, unreadable } = binding;
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const textOf = (of: unknown) => fit(field.toText(of, locale));
  const text = unreadable
    ? String(unreadable.params?.text ?? '')
    : typed && field.isSame(typed.value, value)
      ? typed.text
      : textOf(value);

  const read = ({ currentTarget: { value: entered, validity } }: TextEvent) => {
    // A date control that is half filled in reports no text at all.
    const parsed = validity.badInput ? undefined : field.parse(entered, locale);
    if (entered === text && (parsed === undefined) === (unreadable !== undefined)) return;
    edit(() => {
      if (parsed === undefined)
        return binding.setUnreadable(problem(field.type.refusal(entered), { text: entered }));
      // Text can lose a little of a value, such as its line ends, and typing it back is still no change.
      const isBack = field.typeName !== 'json' && entered === textOf(binding.baseline);
      binding.set(isBack ? binding.baseline : (parsed ?? undefined));
      setTyped({ text: entered, value: binding.value });
    });
  };
  const onBlur = (event: TextEvent) => {
    if (event.currentTarget.validity.badInput || unreadable) read(event);
    // A number is written out as it was understood.
    if (field.type.isNumeric) setTyped(undefined);
    binding.validate();
  };
  return {
    field,
    isUnreadable: unreadable !== undefined,
    frame,
    control: { ...control, value: text, onChange: read, onBlur },
  };
}
