import { useCombobox } from 'downshift';
import { observer } from 'mobx-react-lite';
import { useEffect, useRef, useState, type ComponentProps, type KeyboardEvent, type UIEvent } from 'react';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { useText } from '../../state/messages/useText.js';
import { Button } from '../Button.js';
import { Icon } from '../Icon.js';
import { useAnchoredList } from './useAnchoredList.js';
import { usePickerOptions, type PickerOption } from './usePickerOptions.js';
import { withInputProps } from './withInputProps.js';

interface RecordComboboxProps {
  entity: EntityInfo;
  label: string;
  /** What the input shows while the user is not searching. */
  text: string;
  /** Attributes for the input. Its label has to have the id `${id}-label`. */
  control: ComponentProps<'input'> & { id: string };
  /** Whether the list stays open for another pick. */
  isMultiple?: boolean;
  isPicked: (row: AnyModel) => boolean;
  onPick: (row: AnyModel) => void;
  /** Given where there is a value to clear. */
  onClear?: (() => void) | undefined;
}

const NEAR_END_PX = 64;

/** A text box that searches an entity's rows on the server, and lists them to be picked. */
export const RecordCombobox = observer(function RecordCombobox(props: RecordComboboxProps) {
  const { entity, label, control, isMultiple, isPicked, onClear } = props;
  const { t } = useText();
  const [typed, setTyped] = useState<string>();
  const { search, options, note, isWaiting, isLoading, rowCount } = usePickerOptions(
    entity,
    typed ?? '',
    props.onPick,
  );
  const input = useRef<HTMLInputElement>(null);
  const popup = useRef<HTMLDivElement>(null);

  const { isOpen, highlightedIndex, getInputProps, getMenuProps, getItemProps, setHighlightedIndex } =
    useCombobox<PickerOption>({
      items: options,
      inputId: control.id,
      labelId: `${control.id}-label`,
      inputValue: typed ?? props.text,
      selectedItem: null,
      itemToString: (option) => option?.label ?? '',
      stateReducer(state, { type, changes }) {
        const { InputBlur, InputKeyDownEnter } = useCombobox.stateChangeTypes;
        // Passing over a row is not picking it.
        if (type === InputBlur) return { ...changes, selectedItem: null };
        // The rows in sight answer an earlier search.
        if (type === InputKeyDownEnter && isWaiting) return state;
        const kind = changes.selectedItem?.kind;
        const staysOpen = kind === 'more' || (kind === 'row' && isMultiple);
        return staysOpen ? { ...changes, isOpen: true, highlightedIndex: state.highlightedIndex } : changes;
      },
      onSelectedItemChange({ selectedItem }) {
        selectedItem?.choose();
        if (selectedItem?.kind !== 'more') setTyped(undefined);
      },
      onIsOpenChange: (changes) => changes.isOpen || setTyped(undefined),
    });
  useAnchoredList(popup, isOpen);
  useEffect(() => (isOpen ? search.search(typed ?? '') : search.clear()), [search, isOpen, typed]);
  // Enter takes the best match of what was typed.
  const best = options.length > 0 ? 0 : -1;
  useEffect(() => {
    if (typed && !isWaiting) setHighlightedIndex(best);
  }, [typed, isWaiting, best, setHighlightedIndex]);

  const type = ({ currentTarget: { value } }: { currentTarget: HTMLInputElement }) => {
    setTyped(value);
    if (value === '') onClear?.();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    // With the list closed, Escape belongs to the dialog around it.
    const isForOthers = event.nativeEvent.isComposing || (event.key === 'Escape' && !isOpen);
    if (isForOthers) Object.assign(event.nativeEvent, { preventDownshiftDefault: true });
  };
  // Typing replaces the name that is there.
  const selectText = () => typed === undefined && input.current?.select();
  const onScroll = ({ currentTarget: list }: UIEvent) => {
    const isNearEnd = list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_END_PX;
    if (isNearEnd && !search.found.error) search.loadMore();
  };
  const own = { ref: input, className: 'ea-control', onChange: type, onKeyDown, onClick: selectText };

  return (
    <div className="ea-with-button">
      <input
        spellCheck={false}
        {...getInputProps(
          withInputProps(own, { ...control, placeholder: control.placeholder ?? t('input.search') }),
        )}
      />
      {onClear && !control.disabled ? (
        <Button
          variant="ghost"
          icon="close"
          tabIndex={-1}
          aria-label={t('input.clear', { label })}
          onClick={() => {
            onClear();
            input.current?.focus();
          }}
        />
      ) : (
        <Icon name="chevronDown" />
      )}
      <div ref={popup} className="ea-options" hidden={!isOpen}>
        {isOpen && note && <div className="ea-options-note">{note}</div>}
        <ul
          {...getMenuProps({ onScroll, 'aria-multiselectable': isMultiple })}
          aria-busy={isLoading}
          hidden={options.length === 0}
        >
          {isOpen &&
            options.map((option, index) => {
              const isChosen = option.row !== undefined && isPicked(option.row);
              return (
                <li
                  key={option.row ? `row ${option.row.id}` : option.kind}
                  className={`ea-option ea-option-${option.kind}`}
                  data-highlighted={index === highlightedIndex || undefined}
                  {...getItemProps({ item: option, index, ...(isMultiple && { 'aria-selected': isChosen }) })}
                >
                  {option.kind === 'create' && <Icon name="plus" />}
                  <span className="ea-ellipsis">{option.label}</span>
                  {isChosen && <Icon name="check" />}
                </li>
              );
            })}
        </ul>
      </div>
      <span className="ea-visually-hidden" aria-live="polite">
        {isOpen && !isLoading && t('input.matches', { count: rowCount })}
      </span>
    </div>
  );
});
