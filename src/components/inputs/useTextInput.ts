import { useState, type SyntheticEvent } from 'react';
import type { StoredType } from '../../model/fieldTypes/index.js';
import { problem } from '../../model/problems.js';
import { isTrimmed, trimPasted } from '../../state/form/trimming.js';
import { useText } from '../../state/messages/useText.js';
import { useInput, type InputProps } from './useInput.js';

type TextEvent = SyntheticEvent<HTMLInputElement | HTMLTextAreaElement>;

/** How a control that cannot hold all of a value's text still keeps it through an edit. */
export interface Fitting {
  /** Cuts a value's text down to what the control can hold. */
  fit: (text: string) => string;
  /** Gives what was entered the parts that `fit` took from the original text. */
  restore: (entered: string, original: string) => string;
}

const LINE_END = /\r\n?|\n/g;

/** A browser reports every line end as a line feed. */
const lineEnds: Fitting = {
  fit: (text) => text.replace(LINE_END, '\n'),
  restore(entered, original) {
    const ends = original.match(LINE_END) ?? [];
    let line = 0;
    return entered.replace(LINE_END, () => ends[line++] ?? ends[0] ?? '\n');
  },
};

/** The user's latest edit. It counts for as long as the property has the value that it gave. */
interface Typed {
  text?: string;
  value: unknown;
  /** The value before the first keystroke. */
  original: unknown;
}

/** Ties a control that holds text to a value of any type. What is typed stays as typed, also where it is no value. */
export function useTextInput(
  props: InputProps,
  type: StoredType,
  { fitting = lineEnds, isSecret = false }: { fitting?: Fitting; isSecret?: boolean } = {},
) {
  const { locale } = useText();
  const { binding, frame, control, edit } = useInput(props, type);
  const { field, value, unreadable } = binding;
  const [latest, setTyped] = useState<Typed>();
  const typed = latest && field.isSame(latest.value, value) ? latest : undefined;
  const original = typed ? typed.original : value;
  const textOf = (of: unknown) => fitting.fit(field.toText(of, locale));
  const text = unreadable ? String(unreadable.params?.text ?? '') : (typed?.text ?? textOf(value));
  const trims = !isSecret && binding.member !== undefined && isTrimmed(field);

  const parse = (whole: string) =>
    whole.trim() === ''
      ? field.parse(whole)
      : field.type.parse(whole, { locale, options: field.options, edited: original });
  const enter = (entered: string, isPartial = false) => {
    // Text can lose a little of a value, and typing it back is still no change.
    const isBack = !isPartial && field.storedAs !== 'json' && entered === textOf(binding.baseline);
    const whole = fitting.restore(trims ? trimPasted(entered) : entered, field.toText(original, locale));
    const parsed = isPartial ? undefined : parse(whole);
    const isUnreadable = parsed === undefined && !isBack;
    if (entered === text && isUnreadable === (unreadable !== undefined)) return;
    edit(() => {
      if (isUnreadable) binding.setUnreadable(problem(field.type.refusal(whole), { text: entered }));
      else binding.set(isBack ? binding.baseline : (parsed ?? undefined));
      setTyped({ ...(!isUnreadable && { text: entered }), value: binding.value, original });
    });
  };
  // A date control that is half filled in reports no text at all.
  const read = ({ currentTarget }: TextEvent) => enter(currentTarget.value, currentTarget.validity.badInput);
  const onBlur = (event: TextEvent) => {
    if (event.currentTarget.validity.badInput || unreadable) read(event);
    // The value is written out as it was understood, unless the user has only gone to another window.
    const hasLeft = document.activeElement !== event.currentTarget;
    if (field.type.isNumeric || (trims && hasLeft)) setTyped(undefined);
    binding.validate();
  };
  const dir = field.comparesAs === 'text' && text !== '' ? 'auto' : undefined;
  return {
    binding,
    trims,
    enter,
    frame,
    control: { ...control, dir, value: text, onChange: read, onBlur },
  };
}

export type TextInput = ReturnType<typeof useTextInput>;
