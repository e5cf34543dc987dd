import { observer } from 'mobx-react-lite';
import { useRef, useState, type ChangeEvent, type ReactNode } from 'react';
import { isUpload } from '../../model/fieldTypes/file.js';
import { isEmpty } from '../../query/isEmpty.js';
import { useText } from '../../state/messages/useText.js';
import { Button } from '../Button.js';
import { FilePreview } from '../FilePreview.js';
import { Icon } from '../Icon.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';
import { withInputProps } from './withInputProps.js';

interface FileChooserProps extends InputProps {
  /** Shown above the file's name. */
  preview?: ReactNode;
  /** Why a file is not taken, where it is not. */
  refusalOf?: (file: File) => string | undefined;
}

/** What the inputs for files and for images share. */
export const FileChooser = observer(function FileChooser({ preview, refusalOf, ...props }: FileChooserProps) {
  const { t } = useText();
  const [refusal, setRefusal] = useState<string>();
  const { binding, frame, control, edit } = useInput({ ...props, errors: refusal ?? props.errors }, 'file');
  const [isDraggedOver, setDraggedOver] = useState(false);
  const ref = useRef<HTMLInputElement>(null);
  const { value } = binding;
  const own = {
    ...control,
    onChange({ target }: ChangeEvent<HTMLInputElement>) {
      const file = target.files?.[0];
      const refused = file && refusalOf?.(file);
      setRefusal(refused);
      if (file && !refused) edit(() => binding.set(file));
      // Otherwise the same file could not be chosen again after it was removed.
      target.value = '';
    },
    // The file dialog takes the focus from the window, which is not leaving the field.
    onBlur: () => document.hasFocus() && binding.validate(),
    onDragEnter: () => setDraggedOver(true),
    onDragLeave: () => setDraggedOver(false),
    onDrop: () => setDraggedOver(false),
  };
  const remove = () => {
    setRefusal(undefined);
    edit(() => binding.set(undefined));
    ref.current?.focus();
  };
  return (
    <Field {...frame}>
      {!isEmpty(value) && preview}
      {!isEmpty(value) && (
        <div className="ea-chosen-file">
          {isUpload(value) ? (
            <div className="ea-stored-file ea-stored-file-line ea-waiting-file">
              <Icon name="file" />
              <span className="ea-ellipsis" dir="auto">
                {value.name}
              </span>
              <span className="ea-muted">{t('input.fileWaiting')}</span>
            </div>
          ) : (
            <FilePreview id={value as string} isCompact />
          )}
          <Button
            variant="ghost"
            icon="trash"
            aria-label={t('input.removeFile', { label: frame.label })}
            disabled={control.disabled}
            onClick={remove}
          />
        </div>
      )}
      {/* The browser's own control covers the zone unseen, and takes the clicks, keys and drops. */}
      <div className="ea-file-zone" data-dragged-over={isDraggedOver || undefined}>
        <Icon name="upload" />
        <span>{control.placeholder ?? t(isEmpty(value) ? 'input.chooseFile' : 'input.replaceFile')}</span>
        <input ref={ref} type="file" title="" {...withInputProps(own, props.inputProps)} />
      </div>
    </Field>
  );
});
