import { when } from 'mobx';
import { onTestFinished } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { ListStore } from '../../../src/state/list/ListStore.js';
import { openConnection } from '../../../src/state/openConnection.js';
import { Book, models } from '../../fixtures/books/models.js';

/** A running list of books with its first page loaded, and no view. */
export async function openList(source, query = '', settings = {}) {
  const connection = openConnection(models, source);
  const admin = { ...connection, locale: 'en-US', customisations: new Map(), displayTypes: {} };
  await admin.session.load();
  const list = new ListStore(admin, describe(Book), settings, query);
  const addresses = [];
  onTestFinished(list.start((next, isCorrection) => addresses.push([next, isCorrection])));
  /** The titles shown, once nothing is loading. */
  const titles = async () => {
    await when(() => !list.isLoading);
    if (list.error) throw list.error;
    return list.rows.map(({ title }) => title);
  };
  await titles();
  return { list, admin, titles, addresses };
}
