import { attribute, type CrudService } from 'entity-admin/model';
import type { Oracle } from './oracle.js';
import { KINDS, type Kind, type Row, type Tables, type Value } from './world.js';

const docsOf = (team: Row, view: Tables) => view.Doc.filter(({ teamId }) => teamId === team.id);
const notesOf = (doc: Row, view: Tables) => view.Note.filter(({ docId }) => docId === doc.id);
const teamOf = (doc: Row | undefined, view: Tables) => view.Team.find(({ id }) => id === doc?.teamId);
const sum = (values: Value[]) => values.reduce<number>((total, value) => total + Number(value), 0);
const labelOf = ({ name, memo }: Row) => `${name ?? ''}/${memo ?? ''}`;

interface Case {
  formula: object | string;
  /** The fields of its own row that it reads. */
  inputs: string[];
  /** Its value, from the tables as the user knows them. */
  expected(row: Row, view: Tables): Value | undefined;
}

const FORMULAS: Record<Kind, Record<string, Case>> = {
  Team: {
    weight: {
      formula: { sum: 'docs.weight' },
      inputs: [],
      expected: (team, view) =>
        sum(docsOf(team, view).flatMap((doc) => notesOf(doc, view).map(({ level }) => level))),
    },
    marked: {
      formula: { count: 'docs', where: { memo: { in: ['a', 'b'] } } },
      inputs: [],
      expected: (team, view) => docsOf(team, view).filter(({ memo }) => memo === 'a' || memo === 'b').length,
    },
    lastMemo: {
      formula: { max: 'docs.notes.memo' },
      inputs: [],
      expected: (team, view) =>
        docsOf(team, view)
          .flatMap((doc) => notesOf(doc, view).flatMap(({ memo }) => (memo === null ? [] : String(memo))))
          .toSorted()
          .at(-1),
    },
  },
  Doc: {
    weight: {
      formula: { sum: 'notes.level' },
      inputs: [],
      expected: (doc, view) => sum(notesOf(doc, view).map(({ level }) => level)),
    },
    label: {
      formula: { concat: ['name', { text: '/' }, 'memo'] },
      inputs: ['name', 'memo'],
      expected: labelOf,
    },
    rank: {
      formula: { add: [{ coalesce: ['level', 10] }, { coalesce: ['team.level', 100] }] },
      inputs: ['level', 'teamId'],
      expected: (doc, view) => Number(doc.level ?? 10) + Number(teamOf(doc, view)?.level ?? 100),
    },
  },
  Note: {
    teamMemo: {
      formula: 'doc.team.memo',
      inputs: ['docId'],
      expected: (note, view) =>
        teamOf(
          view.Doc.find(({ id }) => id === note.docId),
          view,
        )?.memo,
    },
    siblings: {
      formula: 'doc.weight',
      inputs: ['docId'],
      expected(note, view) {
        const doc = view.Doc.find(({ id }) => id === note.docId);
        return doc && sum(notesOf(doc, view).map(({ level }) => level));
      },
    },
  },
};

export function addFormulas(items): void {
  for (const kind of KINDS) {
    for (const [name, { formula }] of Object.entries(FORMULAS[kind]))
      attribute({ formula: formula as never })(items[kind].prototype, name);
  }
}

export const expectedFormulas = (oracle: Oracle, tables: Tables) => {
  const view = oracle.view();
  return KINDS.map((kind) =>
    view[kind].map((row) => {
      const hidden = oracle.hiddenOn(
        kind,
        tables[kind].find(({ id }) => id === row.id)!,
      )!;
      return Object.entries(FORMULAS[kind]).map(([name, its]) => [
        name,
        its.inputs.some((input) => hidden.includes(input)) ? null : (its.expected(row, view) ?? null),
      ]);
    }),
  );
};

export const readFormulas = (service: CrudService, items) =>
  Promise.all(
    KINDS.map(async (kind) =>
      (await service.get(items[kind])).map((row) =>
        Object.keys(FORMULAS[kind]).map((name) => [name, row[name]]),
      ),
    ),
  );

/** Each way in which a formula's value can reach a user: read, sorted by, filtered by and totalled, also from another row. */
export function askOfFormulas(service, items) {
  const idsOf = async (kind: Kind, query: object) =>
    (await service.get(items[kind], query)).map(({ id }) => id);
  return Promise.all([
    readFormulas(service, items),
    ...KINDS.flatMap((kind) =>
      Object.keys(FORMULAS[kind]).flatMap((name) => [
        idsOf(kind, { orderBy: [{ path: name }] }),
        idsOf(kind, { where: { [name]: { isNull: true } } }),
        service.aggregate(items[kind], { groupBy: [name] }),
      ]),
    ),
    idsOf('Note', { orderBy: [{ path: 'doc.team.weight' }] }),
    idsOf('Team', { where: { docs: { some: { weight: { greaterThan: 2 } } } } }),
    idsOf('Doc', { where: { or: [{ label: { contains: 'a' } }, { team: { marked: 1 } }] } }),
    service.aggregate(items.Doc, { sum: ['weight', 'rank'] }),
  ]);
}
