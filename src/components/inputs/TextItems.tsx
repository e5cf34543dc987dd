import { useState, type ChangeEvent, type KeyboardEvent } from 'react';
import { useText } from '../../state/messages/useText.js';
import { Button } from '../Button.js';
import { isComposing } from '../isComposing.js';
import { withInputProps } from './withInputProps.js';

interface TextItemsProps {
  /** Each box is named by this and its number. */
  label: string;
  items: readonly string[];
  onChange: (items: string[]) => void;
  isDisabled?: boolean | undefined;
  /** Attributes for each box. */
  inputProps?: Readonly<Record<string, unknown>>;
}

/** A box that the user has emptied is null. It stays on screen but is no item, unlike a stored empty text. */
type Box = string | null;

const itemsIn = (boxes: readonly Box[]) => boxes.filter((box) => box !== null);

const focusBox = (neighbour: HTMLElement, at: number) =>
  neighbour.closest('ol')?.children[at]?.querySelector('textarea')?.focus();

/** One box for each text, and an empty one for the next. No character separates them, so a text may hold any. */
export function TextItems({ label, items, onChange, isDisabled, inputProps }: TextItemsProps) {
  const { t } = useText();
  const [edited, setEdited] = useState<readonly Box[]>([]);
  const boxes = JSON.stringify(itemsIn(edited)) === JSON.stringify(items) ? edited : items;
  const change = (next: readonly Box[]) => {
    setEdited(next);
    onChange(itemsIn(next));
  };

  return (
    <ol className="ea-items">
      {(boxes.at(-1) === null ? boxes : [...boxes, null]).map((box, at, all) => {
        const isLast = at === all.length - 1;
        const name = t('input.item', { label, number: at + 1 });
        // An `input` would drop the line breaks of a stored text.
        const own = {
          className: 'ea-control',
          rows: box?.split('\n').length ?? 1,
          dir: 'auto',
          'aria-label': name,
          disabled: isDisabled,
          value: box ?? '',
          onChange: ({ target }: ChangeEvent<HTMLTextAreaElement>) =>
            change(boxes.toSpliced(at, 1, target.value || null)),
          onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>) {
            if (event.key !== 'Enter' || event.shiftKey || isComposing(event.nativeEvent)) return;
            event.preventDefault();
            if (isLast) event.currentTarget.form?.requestSubmit();
            else focusBox(event.currentTarget, at + 1);
          },
        };
        return (
          <li key={at} className="ea-with-button">
            <textarea
              {...withInputProps(own, inputProps)}
              placeholder={
                isLast ? ((inputProps?.placeholder as string | undefined) ?? t('input.addItem')) : undefined
              }
            />
            {!isLast && (
              <Button
                variant="ghost"
                icon="close"
                aria-label={t('input.remove', { name: box || name })}
                disabled={isDisabled}
                onClick={({ currentTarget }) => {
                  change(boxes.toSpliced(at, 1));
                  focusBox(currentTarget, at);
                }}
              />
            )}
          </li>
        );
      })}
    </ol>
  );
}
