import type { CatalogTable } from '../../../test/server/db/catalog/Catalog.js';
import { pluralise } from '../../model/naming.js';
import { addManyToMany, isJoin, linksOf } from '../addManyToMany.js';
import { BOOKKEEPING_REASON, keepsTrackOfMigrations } from '../bookkeeping.js';
import { chooseLabel } from '../chooseLabel.js';
import { labelFor } from '../labels.js';
import { Names } from '../Names.js';
import type { EntityPlan, MemberPlan, Plan } from '../plan.js';
import { planHasMany, stemOf } from '../planRelations.js';
import { leaveOutSecrets, looksSecret } from '../secrets.js';
import { UsageError } from '../UsageError.js';
import { chooseKey, type Key } from './chooseKey.js';
import type { Source } from './findReferences.js';
import { nameTables, pathOf, rowWordsOf } from './nameTables.js';
import { planEntity } from './planEntity.js';
import type { Survey } from './surveyDatabase.js';

function reasonToLeaveOut(table: CatalogTable, key: Key): string | undefined {
  const row = rowWordsOf(table.name).join('_');
  if (keepsTrackOfMigrations(row, 'database')) return BOOKKEEPING_REASON;
  if (table.isUnfilled) return 'it has no data until you run "refresh materialized view" on it';
  if (!table.may.read)
    return table.schema === undefined
      ? 'SQLite cannot read it, as it needs a table, function or module that is missing'
      : 'this role cannot read it';
  if (table.columns.length === 0) return 'it has no columns';
  if (table.kind === 'virtual' && table.schema === undefined)
    return 'it is a virtual table, such as a search index';
  const isSecret = key.columns.some(
    ({ name, family }) =>
      ['text', 'uuid'].includes(family) &&
      looksSecret(name, row) &&
      !table.constraints.some(({ kind, columns }) => kind === 'reference' && columns.includes(name)),
  );
  return isSecret ? 'the name of its key says that it is a secret' : undefined;
}

function chooseTables(survey: Survey, notes: string[]): Map<CatalogTable, Key> {
  const chosen = new Map<CatalogTable, Key>();
  const partitions = survey.tables.filter(({ kind }) => kind === 'partition');
  for (const table of survey.tables.filter(({ kind }) => kind !== 'partition')) {
    const key = chooseKey(table);
    const reason = reasonToLeaveOut(table, key);
    if (reason) notes.push(`${pathOf(table, survey.homeSchema)} is left out: ${reason}.`);
    else chosen.set(table, key);
  }
  if (partitions[0]) {
    const first = pathOf(partitions[0], survey.homeSchema);
    notes.push(
      `Partitions, such as ${first}, are left out: their rows are shown in the table that they belong to.`,
    );
  }
  return chosen;
}

function addChildren(parent: EntityPlan, entities: readonly EntityPlan[]): void {
  const names = new Names(parent.members);
  for (const child of entities) {
    const references = child.members
      .filter((member) => member.kind === 'belongsTo')
      .filter(({ target }) => target === parent.name);
    for (const { name, label, isUnique } of references) {
      const list = planHasMany(names, {
        child: { ...child, plural: pluralise(child.name) },
        foreignKey: name,
        stem: stemOf(name),
        isOneToOne: isUnique === true || child.options.keyField === name,
        isAmbiguous: references.length > 1 || child === parent,
      });
      // "Posts by created by" would read badly.
      if (/ (by|to)$/.test(label)) list.label = list.label.replace(/ by (.* (?:by|to))$/, ' ($1)');
      parent.members.push(list);
    }
  }
}

/** Forms and lists follow the order of the fields, and a table's first column is seldom its name. */
function putNameFirst(entity: EntityPlan, entities: readonly EntityPlan[]): void {
  const naming: MemberPlan[] = chooseLabel(entity, entities).fields.filter(({ type }) => type === 'string');
  const email = entity.members.find(({ name }) => name === 'email');
  if (email && naming.length > 0 && !naming.includes(email)) naming.push(email);
  entity.members = [...naming, ...entity.members.filter((member) => !naming.includes(member))];
}

const signInEntity = (name: string): EntityPlan => ({
  name,
  label: labelFor(name),
  options: {},
  isUser: true,
  members: [],
  actions: ['read', 'create', 'update', 'delete'],
});

/** A name may hold anything, and a note goes to a terminal. */
const printable = (note: string) => note.replace(/\p{Cc}/gu, '\ufffd');

/** The models for a database's tables, in the order of the menu: tables, views, and those who sign in. */
export function planDatabase(survey: Survey): Plan {
  const notes: string[] = [];
  const keys = chooseTables(survey, notes);
  const { byTable, signIn } = nameTables([...keys.keys()], survey);
  for (const { name } of survey.modelTables.filter((table) => table.name !== signIn))
    notes.push(`${name} is left out: the server made it for a model that you have already.`);
  if (keys.size === 0)
    throw new UsageError(
      ['The database has no tables to make models of.', ...notes.map(printable)].join('\n'),
    );

  const sources = [...byTable]
    .map(([table, name]): Source => ({
      ...name,
      table,
      path: pathOf(table, survey.homeSchema),
      key: keys.get(table) as Key,
    }))
    .toSorted(
      (a, b) =>
        Number(a.table.kind === 'view') - Number(b.table.kind === 'view') ||
        a.label.localeCompare(b.label, 'en'),
    );
  const entities = sources.map((source) => planEntity(source, sources, survey, notes));
  for (const entity of entities) addChildren(entity, entities);
  const joins = entities.filter((entity) => entity.actions.includes('create') && isJoin(entity));
  for (const join of joins) {
    addManyToMany(entities, join);
    const { constraints } = (sources[entities.indexOf(join)] as Source).table;
    // Without foreign keys, it was the application that took a row's links away with the row.
    if (!constraints.some(({ kind }) => kind === 'reference'))
      for (const link of linksOf(join) ?? []) link.onDelete = 'cascade';
  }
  for (const entity of entities) leaveOutSecrets(entity, notes);
  for (const entity of entities) putNameFirst(entity, entities);
  return {
    backend: 'database',
    entities: [...entities, signInEntity(signIn)],
    notes: [...new Set(notes)].map(printable),
  };
}
