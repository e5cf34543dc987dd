import type { Meta, StoryObj } from '@storybook/react-vite';
import { DisplayField, type InputProps } from 'entity-admin';
import { useMemo, type ComponentType } from 'react';
import { expect, fn } from 'storybook/test';
import { isChecked, shows } from './shows.js';

/** An input's props, with the value that its model starts from in place of the model. */
export type InputArgs<Props = InputProps> = Omit<Props, 'model'> & { value?: unknown };

type ModelOf = (value: unknown) => object;

function Bound({
  input: Input,
  modelOf,
  value,
  ...props
}: InputArgs & { input: ComponentType<InputProps>; modelOf: ModelOf }) {
  const model = useMemo(() => modelOf(value), [modelOf, value]);
  return <Input {...props} model={model} />;
}

const text = (description: string) => ({ control: 'text' as const, description });

/** What all inputs' stories share. `modelOf` makes the model that the input is bound to. */
export function inputStories(input: ComponentType<InputProps>, modelOf: ModelOf, args: InputArgs) {
  const meta = {
    args: { onAfterChange: fn(), ...args },
    argTypes: {
      value: { description: 'What the story’s model holds at first. It is not a prop.' },
      model: { control: false, description: 'A `Model`, or any other object.' },
      modelProperty: { control: false, description: 'The property that the input reads and writes.' },
      label: text('Default: the field’s name.'),
      help: text('Default: the field’s help.'),
      errors: text('Shown in place of the model’s own.'),
      placeholder: text('Shown while it is empty.'),
      isRequired: { control: 'boolean', description: 'Default: whether the field is required.' },
      isDisabled: { control: 'boolean' },
      onAfterChange: { description: 'Called after each change that the user makes, once the model has it.' },
      inputProps: { control: 'object', description: 'Attributes for the control itself.' },
    } as Meta['argTypes'],
    render: (props: InputArgs) => <Bound {...props} input={input} modelOf={modelOf} />,
  };
  const states = {
    empty: { args: { value: undefined } },
    invalid: { args: { errors: 'This value cannot be saved.' }, play: shows('This value cannot be saved.') },
    disabled: {
      args: { isDisabled: true },
      async play(context) {
        if (!isChecked(context)) return;
        await context.canvas.findAllByText(/./, { selector: 'label, label > span, .ea-field-label' });
        await expect(
          context.canvasElement.querySelector(':is(input, select, textarea, button):enabled'),
        ).toBeNull();
      },
    },
    readOnly: {
      parameters: {
        docs: {
          description: { story: 'A form shows a field that the user may not change as a `DisplayField`.' },
        },
      },
      render: (props) => <Bound {...props} input={DisplayField} modelOf={modelOf} />,
    },
  } satisfies Record<string, StoryObj<InputArgs>>;
  return { meta, states };
}
