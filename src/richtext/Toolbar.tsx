import { useEditorState, type ChainedCommands, type Editor } from '@tiptap/react';
import { useState, type KeyboardEvent } from 'react';
import { useText } from '../state/messages/useText.js';
import { LinkBar } from './LinkBar.js';

interface Tool {
  /** Tiptap's name for the mark or the node. */
  name: 'bold' | 'italic' | 'code' | 'heading' | 'bulletList' | 'orderedList' | 'blockquote' | 'link';
  /** Strokes on a grid of 16. */
  icon: string;
  /** A link has none, as it asks for its address first. */
  toggle?: (chain: ChainedCommands) => ChainedCommands;
}

const TOOLS: readonly Tool[] = [
  {
    name: 'bold',
    icon: 'M4.5 8h4a2.5 2.5 0 0 0 0-5h-4v10H9a2.5 2.5 0 0 0 0-5',
    toggle: (chain) => chain.toggleBold(),
  },
  { name: 'italic', icon: 'M7 3h5M4 13h5M9.5 3l-3 10', toggle: (chain) => chain.toggleItalic() },
  {
    name: 'code',
    icon: 'M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5',
    toggle: (chain) => chain.toggleCode(),
  },
  { name: 'heading', icon: 'M4 3v10M12 3v10M4 8h8', toggle: (chain) => chain.toggleHeading({ level: 2 }) },
  {
    name: 'bulletList',
    icon: 'M6 4h8M6 8h8M6 12h8M2.5 4h.1M2.5 8h.1M2.5 12h.1',
    toggle: (chain) => chain.toggleBulletList(),
  },
  {
    name: 'orderedList',
    icon: 'M7 4h7M7 8h7M7 12h7M2 3l1.25-.5v4M2 9.75c2.5-1.5 3 1 0 3.75h2.5',
    toggle: (chain) => chain.toggleOrderedList(),
  },
  {
    name: 'blockquote',
    icon: 'M3 3v10M6.5 5H14M6.5 8H14M6.5 11H11',
    toggle: (chain) => chain.toggleBlockquote(),
  },
  { name: 'link', icon: 'M6.5 5H5a3 3 0 0 0 0 6h1.5M9.5 5H11a3 3 0 0 1 0 6H9.5M5.5 8h5' },
];

interface ToolbarProps {
  editor: Editor;
  textId: string;
  isDisabled: boolean | undefined;
}

/** One stop for Tab, within which the arrow keys move. */
export function Toolbar({ editor, textId, isDisabled }: ToolbarProps) {
  const { t } = useText();
  const [stop, setStop] = useState(0);
  const [isLinking, setLinking] = useState(false);
  const pressed = useEditorState({ editor, selector: () => TOOLS.map(({ name }) => editor.isActive(name)) });
  const onKeyDown = (event: KeyboardEvent<HTMLButtonElement>) => {
    const { key, currentTarget } = event;
    const step = getComputedStyle(currentTarget).direction === 'rtl' ? -1 : 1;
    const next = { ArrowRight: stop + step, ArrowLeft: stop - step, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    event.preventDefault();
    currentTarget.parentElement?.querySelectorAll('button')[(next + TOOLS.length) % TOOLS.length]?.focus();
  };
  return (
    <>
      <div className="ea-editor-bar" role="toolbar" aria-label={t('richText.toolbar')} aria-controls={textId}>
        {TOOLS.map(({ name, icon, toggle }, at) => (
          <button
            key={name}
            type="button"
            className="ea-editor-tool"
            title={t(`richText.${name}`)}
            aria-label={t(`richText.${name}`)}
            aria-pressed={pressed[at]}
            tabIndex={at === stop ? 0 : -1}
            disabled={isDisabled}
            onFocus={() => setStop(at)}
            onKeyDown={onKeyDown}
            // The text keeps the focus, and so its selection stays in sight.
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => {
              if (!toggle) return setLinking(!isLinking);
              toggle(editor.chain()).run();
              editor.view.focus();
            }}
          >
            <svg className="ea-icon" viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
              <path d={icon} />
            </svg>
          </button>
        ))}
      </div>
      {isLinking && <LinkBar editor={editor} onClose={() => setLinking(false)} />}
    </>
  );
}
