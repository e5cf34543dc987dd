import type { Editor } from '@tiptap/react';
import { useEffect, useId, useRef, useState, type KeyboardEvent } from 'react';
import { Button } from '../components/Button.js';
import { FieldErrors } from '../components/inputs/Field.js';
import { isComposing } from '../components/isComposing.js';
import { LINK_ADDRESS } from '../components/richText/sanitise.js';
import { useText } from '../state/messages/useText.js';

/** What was typed as an address that a link may have, or undefined. People leave out the scheme. */
function addressOf(typed: string): string | undefined {
  if (/^[^\s@:/]+@[^\s@/]+$/.test(typed)) return `mailto:${typed}`;
  const address = /^[^\s:/]+\.[^\s:/]+(:\d+)?([/?#]|$)/.test(typed) ? `https://${typed}` : typed;
  return LINK_ADDRESS.test(address) && URL.canParse(address) ? address : undefined;
}

/** Asks for the address of the link at the selection. */
export function LinkBar({ editor, onClose }: { editor: Editor; onClose: () => void }) {
  const { t } = useText();
  const errorId = useId();
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState(() => String(editor.getAttributes('link').href ?? ''));
  const [isWrong, setWrong] = useState(false);
  useEffect(() => input.current?.focus(), []);

  const close = () => {
    editor.view.focus();
    onClose();
  };
  const remove = () => {
    editor.chain().extendMarkRange('link').unsetLink().run();
    close();
  };
  const apply = () => {
    const text = typed.trim();
    if (text === '') return remove();
    const href = addressOf(text);
    if (!href) return setWrong(true);
    if (editor.state.selection.empty && !editor.isActive('link'))
      editor.commands.insertContent({ type: 'text', text, marks: [{ type: 'link', attrs: { href } }] });
    else editor.chain().extendMarkRange('link').setLink({ href }).run();
    close();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (isComposing(event.nativeEvent) || !['Enter', 'Escape'].includes(event.key)) return;
    // Neither key is meant for the form or the dialog around it.
    event.preventDefault();
    event.stopPropagation();
    (event.key === 'Enter' ? apply : close)();
  };
  return (
    <div className="ea-editor-bar ea-editor-link">
      <input
        ref={input}
        className="ea-control"
        inputMode="url"
        placeholder="https://"
        aria-label={t('richText.address')}
        aria-invalid={isWrong || undefined}
        aria-describedby={isWrong ? errorId : undefined}
        value={typed}
        onChange={({ currentTarget }) => {
          setTyped(currentTarget.value);
          setWrong(false);
        }}
        onKeyDown={onKeyDown}
      />
      <Button onClick={apply}>{t('filter.apply')}</Button>
      {editor.isActive('link') && (
        <Button variant="ghost" onClick={remove}>
          {t('richText.unlink')}
        </Button>
      )}
      {isWrong && <FieldErrors id={errorId} errors={[t('problem.url')]} />}
    </div>
  );
}
