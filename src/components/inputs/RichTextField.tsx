import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { useText } from '../../state/messages/useText.js';
import { editorSlot } from '../richText/editorSlot.js';
import { Field } from './Field.js';
import { TextArea } from './TextArea.js';
import { useInput, type InputProps } from './useInput.js';

/**
 * Formatted text, which the property holds as HTML.
 *
 * @example
 * <RichTextField model={product} modelProperty="description" />
 */
export const RichTextField: ComponentType<InputProps> = observer(function RichTextField(props) {
  const { t } = useText();
  const { binding, frame, control, edit } = useInput(props, 'text');
  const { Editor } = editorSlot;
  if (!Editor) return <TextArea {...props} help={`${frame.help ?? ''} ${t('richText.noEditor')}`.trim()} />;
  return (
    <Field {...frame}>
      <div className="ea-editor">
        <Editor
          value={(binding.value as string | null | undefined) ?? undefined}
          control={control}
          onChange={(html) => edit(() => binding.set(html))}
          onBlur={() => binding.validate()}
        />
      </div>
    </Field>
  );
});
