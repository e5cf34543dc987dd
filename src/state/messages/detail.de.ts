import type { detailEn } from './detail.en.js';

export const detailDe: Record<keyof typeof detailEn, string> = {
  'detail.details': 'Details',
  'detail.record': 'Datensatz',
  'detail.add': '{entity} hinzufügen',
  'detail.open': '{entity} öffnen',
  'detail.noChild': 'Nicht vorhanden.',

  'history.title': 'Verlauf',
  'history.none': 'Es wurden keine Änderungen aufgezeichnet.',
  'history.partial': 'Änderungen durch andere Programme sind nicht aufgeführt.',
  'history.create': 'Angelegt',
  'history.update': 'Geändert',
  'history.delete': 'Gelöscht',
  'history.read': 'Angesehen',
  'history.by': 'von {user}',
  'history.values': '{count} Werte',
  'history.values.one': '{count} Wert',
  'history.secret': 'Geändert',
  'history.restore': 'Diese Werte wiederherstellen',
  'history.more': 'Ältere Änderungen anzeigen',
};
