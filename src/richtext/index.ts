// Importing this entry point gives every `richtext` field its editor. Tiptap is fetched when one is first shown.
import { lazyComponent } from '../components/lazyComponent.js';
import { editorSlot } from '../components/richText/editorSlot.js';

editorSlot.Editor = lazyComponent('part', async () => (await import('./Editor.js')).Editor);

export { RichTextField } from '../components/inputs/RichTextField.js';
