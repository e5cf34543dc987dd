import type { fieldsEn } from './fields.en.js';

export const fieldsDe: typeof fieldsEn = {
  'image.none': 'Keine Vorschau',
  'image.choose': 'Bild auswählen oder hierher ziehen',
  'image.wrongType': '„{name}“ ist kein Bild.',
  'richText.noEditor':
    'Dies ist HTML. Für einen Editor ergänzen Sie die App um import "entity-admin/richtext".',
  'richText.lossy': 'Beim Bearbeiten verliert dieser Text seine Bilder, Medien und Tabellen.',
  'richText.toolbar': 'Formatierung',
  'richText.bold': 'Fett',
  'richText.italic': 'Kursiv',
  'richText.heading': 'Überschrift',
  'richText.bulletList': 'Aufzählung',
  'richText.orderedList': 'Nummerierte Liste',
  'richText.blockquote': 'Zitat',
  'richText.code': 'Code',
  'richText.link': 'Link',
  'richText.address': 'Adresse des Links',
  'richText.unlink': 'Link entfernen',
};
