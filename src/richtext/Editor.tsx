import { EditorContent, useEditor, type Editor as Tiptap } from '@tiptap/react';
import { StarterKit } from '@tiptap/starter-kit';
import { useEffect, useLayoutEffect, useRef } from 'react';
import type { EditorProps } from '../components/richText/editorSlot.js';
import { LINK_ADDRESS, sanitise } from '../components/richText/sanitise.js';
import { useText } from '../state/messages/useText.js';
import { Toolbar } from './Toolbar.js';

const EXTENSIONS = [
  StarterKit.configure({
    // It would add a paragraph to a text that was only clicked.
    trailingNode: false,
    link: {
      openOnClick: false,
      defaultProtocol: 'https',
      // An address that is being typed has no scheme yet.
      isAllowedUri: (address) =>
        LINK_ADDRESS.test(address) || /^[\w.+-]+(@[\w.-]+)?\.\w+([/?#]|$)/.test(address),
      HTMLAttributes: { target: null, rel: null },
    },
  }),
];

/** What the editor has no place for. */
const LOST_IN_EDITING = /<(img|svg|video|audio|iframe|object|embed|table)\b/i;

function editable(html = ''): string {
  const holder = document.createElement('div');
  holder.append(sanitise(html));
  // The cells of a table would run together into one word.
  return holder.innerHTML.replace(/<(\/?)t(able|head|body|[rhd])>/g, '<$1div>');
}

function attributesOf({ id, name: _name, disabled, placeholder, ...aria }: EditorProps['control']) {
  const all = {
    ...aria,
    id,
    role: 'textbox',
    class: 'ea-rich-text',
    dir: 'auto',
    'aria-multiline': true,
    'aria-labelledby': `${id}-label`,
    'aria-disabled': disabled || undefined,
    'aria-placeholder': placeholder,
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
}

interface Content {
  editor: Tiptap;
  /** The value that last came from outside, and the document that was made of it. */
  given: string | undefined;
  doc: Tiptap['state']['doc'];
  /** The value that the editor stands for now. */
  value: string | undefined;
}

export function Editor({ value, control, onChange, onBlur }: EditorProps) {
  const { t } = useText();
  const held = useRef<Content>(undefined);
  const editor = useEditor({
    extensions: EXTENSIONS,
    injectCSS: false,
    editable: !control.disabled,
    editorProps: {
      attributes: attributesOf(control),
    },
    onUpdate({ editor: edited }) {
      if (!held.current) return;
      const { doc } = edited.state;
      const html = doc.textContent.trim() === '' ? undefined : edited.getHTML();
      // The editor spells HTML in its own way, so an edit that is taken back restores the value as it was given.
      held.current.value = doc.eq(held.current.doc) ? held.current.given : html;
      onChange(held.current.value);
    },
    onBlur,
  });

  useLayoutEffect(() => {
    if (
      editor.isDestroyed ||
      (held.current?.editor === editor && (held.current.value ?? '') === (value ?? ''))
    )
      return;
    editor
      .chain()
      .setMeta('addToHistory', false)
      .setContent(editable(value), { emitUpdate: false })
      .setTextSelection(0)
      .run();
    held.current = { editor, given: value, doc: editor.state.doc, value };
  }, [editor, value]);
  useEffect(() => editor.setEditable(!control.disabled, false), [editor, control.disabled]);
  useEffect(() => {
    // A label passes its click on to a form's own controls only.
    const label = document.getElementById(`${control.id}-label`);
    const focus = () => editor.commands.focus();
    label?.addEventListener('click', focus);
    return () => label?.removeEventListener('click', focus);
  }, [editor, control.id]);

  return (
    <>
      <Toolbar editor={editor} textId={control.id} isDisabled={control.disabled} />
      {LOST_IN_EDITING.test(value ?? '') && <div className="ea-editor-note">{t('richText.lossy')}</div>}
      <EditorContent
        editor={editor}
        className="ea-editor-text"
        data-placeholder={value ? undefined : control.placeholder}
      />
    </>
  );
}
