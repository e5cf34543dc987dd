import type { ComponentType } from 'react';
import type { Input } from '../inputs/useInput.js';

export interface EditorProps {
  /** HTML, which nobody has sanitised yet. */
  value: string | undefined;
  control: Input['control'];
  /** Given undefined where no text is left. */
  onChange: (html: string | undefined) => void;
  onBlur: () => void;
}

/** `entity-admin/richtext` puts its editor here, so that no other entry point refers to Tiptap. */
export const editorSlot: { Editor?: ComponentType<EditorProps> } = {};
