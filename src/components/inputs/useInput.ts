import { runInAction } from 'mobx';
import { useId, useMemo } from 'react';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { StoredType } from '../../model/fieldTypes/index.js';
import type { Problem } from '../../query/EntityError.js';
import { bind, type Binding } from '../../state/form/Binding.js';
import { useText } from '../../state/messages/useText.js';
import type { FieldProps } from './Field.js';

/** What every input takes. On a `Model`, the label, help, required mark and errors default to the field's own. */
export interface InputProps {
  /** A `Model`, or any other object. */
  model: object;
  modelProperty: string;
  label?: string;
  help?: string;
  /** Shown in place of the model's own. */
  errors?: string | readonly string[];
  /** Called after each change that the user makes, once the model has it. */
  onAfterChange?: () => unknown;
  isRequired?: boolean;
  isDisabled?: boolean;
  placeholder?: string;
  className?: string;
  /** Attributes for the control itself, such as `rows` or `accept`. */
  inputProps?: Readonly<Record<string, unknown>>;
}

export interface Input {
  binding: Binding;
  /** For the `Field` around the control. */
  frame: Omit<FieldProps, 'children'>;
  /** For the control. */
  control: {
    id: string;
    name: string;
    disabled: boolean | undefined;
    placeholder: string | undefined;
    'aria-required': true | undefined;
    'aria-invalid': true | undefined;
    'aria-describedby': string | undefined;
  };
  /** Makes a change on the user's behalf, and tells `onAfterChange`. */
  edit: (change: () => void) => void;
}

/** A bound in the units that the user types: a percentage is at most 100%, not 1. */
function asShown(problem: Problem, field: FieldInfo, locale: string): Problem {
  const bound = /^problem\.(min|max)$/.exec(problem.key ?? '')?.[1];
  if (!bound || !field.crud?.format) return problem;
  return { ...problem, params: { [bound]: field.format(problem.params?.[bound], locale, true) } };
}

/** Ties an input to its property. The calling component has to be an `observer`. */
export function useInput(props: InputProps, type: StoredType): Input {
  const { model, modelProperty, onAfterChange } = props;
  const { problemText, locale } = useText();
  const id = useId();
  const binding = useMemo(() => bind(model, modelProperty, type), [model, modelProperty, type]);
  const { member, field, problems } = binding;

  // Errors that were taken from the model are still translated.
  const errors = [props.errors ?? problems.map(({ message }) => message)]
    .flat()
    .filter(Boolean)
    .map((message) =>
      problemText(asShown(problems.find((known) => known.message === message) ?? { message }, field, locale)),
    );
  const help = props.help ?? member?.crud?.help;
  const isRequired = props.isRequired ?? field.constraints.required === true;
  const describedBy = [errors.length > 0 && `${id}-errors`, help && `${id}-help`].filter(Boolean).join(' ');
  return {
    binding,
    frame: {
      id,
      label: props.label ?? (member ?? field).label,
      help,
      errors,
      isRequired,
      className: props.className,
    },
    control: {
      id,
      name: modelProperty,
      disabled: props.isDisabled,
      placeholder: props.placeholder,
      'aria-required': isRequired || undefined,
      'aria-invalid': errors.length > 0 || undefined,
      'aria-describedby': describedBy || undefined,
    },
    edit: (change) =>
      runInAction(() => {
        change();
        onAfterChange?.();
      }),
  };
}
