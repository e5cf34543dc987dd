import type { formEn } from './form.en.js';

export const formDe: Record<keyof typeof formEn, string> = {
  'form.new': '{entity} anlegen',
  'form.edit': '{name} bearbeiten',
  'form.save': 'Speichern',
  'form.created': '{name} wurde angelegt.',
  'form.saved': '{name} wurde gespeichert.',
  'form.notSaved': 'Nicht gespeichert.',
  'form.saveAgain': 'Sie sind wieder angemeldet. Ihre Änderungen sind noch nicht gespeichert.',
  'form.gone': 'Dieser Datensatz wurde gelöscht oder ist für Sie nicht mehr verfügbar.',
  'form.uploading': 'Wird hochgeladen',

  'form.conflict.summary':
    'Jemand anderes hat {count} Felder geändert, die auch Sie geändert haben. Wählen Sie, welche Werte gelten.',
  'form.conflict.summary.one':
    'Jemand anderes hat ein Feld geändert, das auch Sie geändert haben. Wählen Sie, welcher Wert gilt.',
  'form.conflict.title': 'Jemand anderes hat {label} geändert',
  'form.conflict.mine': 'Ihr Wert',
  'form.conflict.theirs': 'Anderer Wert',
  'form.conflict.keepMine': 'Meinen behalten',
  'form.conflict.useTheirs': 'Anderen nehmen',

  'form.leave.title': 'Änderungen verwerfen?',
  'form.leave.text': 'Was Sie hier geändert haben, ist noch nicht gespeichert.',
  'form.leave.stay': 'Weiter bearbeiten',
  'form.leave.discard': 'Änderungen verwerfen',

  'input.choose': 'Auswählen…',
  'input.search': 'Suchen…',
  'input.clear': '{label} leeren',
  'input.remove': '{name} entfernen',
  'input.showAll': 'Alle {count} zeigen',
  'input.noMatches': 'Keine Treffer',
  'input.matches': '{count} Optionen',
  'input.matches.one': '1 Option',
  'input.more': 'Weitere laden',
  'input.create': '„{text}“ anlegen',
  'input.showPassword': 'Passwort zeigen',
  'input.hidePassword': 'Passwort verbergen',
  'input.newPasswordHelp': 'Ohne Passwort kann sich diese Person nicht anmelden.',
  'input.keepPasswordHelp': 'Leer lassen, um das bisherige Passwort zu behalten.',
  'input.chooseFile': 'Datei auswählen oder hier ablegen',
  'input.replaceFile': 'Andere Datei auswählen oder ablegen',
  'input.fileWaiting': 'Wird beim Speichern hochgeladen',
  'input.removeFile': 'Datei aus {label} entfernen',

  'password.title': 'Passwort ändern',
  'password.current': 'Aktuelles Passwort',
  'password.new': 'Neues Passwort',
  'password.repeat': 'Neues Passwort wiederholen',
  'password.mismatch': 'Das stimmt nicht mit dem neuen Passwort überein.',
  'password.changed': 'Ihr Passwort wurde geändert.',
};
