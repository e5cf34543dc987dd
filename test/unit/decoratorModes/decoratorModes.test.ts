import { autorun, runInAction } from 'mobx';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import { hydrate } from '../../../src/model/hydrate.js';
import { Registry } from '../../../src/model/Registry.js';
import { checkAcls } from '../../../src/security/checkAcls.js';
import { compile } from '../../support/compile.js';
import { compilers, nativeFolder, writeProject, type Mode } from './compileFixture.js';
import type * as MemberModule from './fixture/Member.js';
import type * as TeamModule from './fixture/Team.js';

const standard = { experimentalDecorators: false, useDefineForClassFields: true };
const modes: Mode[] = [
  {
    name: 'legacy, assigning fields',
    options: { experimentalDecorators: true, useDefineForClassFields: false },
  },
  {
    name: 'legacy, defining fields',
    options: { experimentalDecorators: true, useDefineForClassFields: true },
  },
  { name: 'standard, plain fields', options: standard },
  { name: 'standard, accessors', options: standard, usesAccessor: true },
];

function watch<T>(read: () => T): T[] {
  const seen: T[] = [];
  onTestFinished(autorun(() => seen.push(read())));
  return seen;
}

describe.each(modes)('$name', (mode) => {
  const project = mkdtempSync(join(tmpdir(), 'entity-admin-mode-'));
  const files = writeProject(project, mode);
  afterAll(() => rmSync(project, { recursive: true }));

  test('the models pass the type checker', () => {
    expect(compile(files, mode.options).errors()).toEqual([]);
  });

  describe.each(Object.entries(compilers))('compiled by %s', (compilerName, compiler) => {
    let Team: typeof TeamModule.Team;
    let Draft: typeof TeamModule.Draft;
    let Ticket: typeof TeamModule.Ticket;
    let Member: typeof MemberModule.Member;
    let Guest: typeof MemberModule.Guest;

    beforeAll(async () => {
      const outDir = nativeFolder(project, compilerName.replaceAll(' ', '-'));
      await compiler(files, mode, outDir);
      ({ Member, Guest } = await import(join(outDir, 'Member.js')));
      ({ Team, Draft, Ticket } = await import(join(outDir, 'Team.js')));
    });

    test('the compiler kept to the mode', () => {
      const hasMetadata = Object.hasOwn(Team, Symbol.metadata);
      expect(hasMetadata).toBe(!mode.options.experimentalDecorators);
      expect(Object.hasOwn(Team.prototype, 'size')).toBe(mode.usesAccessor === true);

      // Only an assignment reaches a setter further up.
      let isAssigned = false;
      Object.defineProperty(Team.prototype, 'notStored', {
        configurable: true,
        set() {
          isAssigned = true;
        },
      });
      onTestFinished(() => void Reflect.deleteProperty(Team.prototype, 'notStored'));
      new Team();
      expect(isAssigned).toBe(!mode.options.useDefineForClassFields);
    });

    test('fields keep their order, with inherited ones first', () => {
      const team = describeEntity(Team);
      expect([team.name, team.label]).toEqual(['Team', 'Squad']);
      expect(team.members.map(({ name }) => name).join()).toBe(
        'id,name,colour,size,members,created,modified,owner',
      );
      expect(team.field('size').typeName).toBe('integer');
    });

    test('a getter with @CRUD is known to the screens, and stays a getter', () => {
      expect(describeEntity(Team).getters.map(({ label }) => label)).toEqual(['Seats']);
      expect(new Team({ size: 4 }).seats).toBe(8);
    });

    test('files that import each other, and a self reference, resolve', () => {
      checkAcls(new Registry([Team, Member]));
      expect(describeEntity(Team).relation('members').target.modelClass).toBe(Member);
      expect(describeEntity(Member).relation('team').target.modelClass).toBe(Team);
      expect(describeEntity(Member).relation('mentor').target.modelClass).toBe(Member);
    });

    test('a new model has its defaults and is not dirty', () => {
      const team = new Team();
      expect([team.name, team.colour, team.size, team.notStored]).toEqual([undefined, 'blue', 3, 'plain']);
      expect(team.isDirty).toBe(false);
      expect(new Member()).toMatchObject({ isActive: true, groups: [], isDirty: false });
    });

    test("the constructor's values win over defaults, also where they are falsy", () => {
      const team = new Team({ name: 'Red', colour: '', size: 0 });
      expect([team.name, team.colour, team.size, team.isDirty]).toEqual(['Red', '', 0, true]);
      expect(new Member({ isActive: false, groups: ['Staff'] })).toMatchObject({
        isActive: false,
        groups: ['Staff'],
      });
      expect(Team.blank.name).toBe('Blank');
    });

    test('an initialiser runs once for each new model, and for nothing else', () => {
      const models = [new Ticket(), new Ticket(), new Guest(), new Guest()];
      expect(models.map(({ number }) => number)).toEqual([1, 2, 1, 2]);
      expect(models.some(({ isDirty }) => isDirty)).toBe(false);
      expect(new Ticket({ code: 'given' }).code).toBe('given');
    });

    test('the first assignment after construction is an edit, not a default', () => {
      const team = new Team({ size: 4 });
      team.size = 5;
      team.colour = 'red';
      expect([team.size, team.colour]).toEqual([5, 'red']);
      Object.assign(team, { size: 3, colour: 'blue' });
      expect(team.isDirty).toBe(false);
    });

    test('each field is observed on its own', () => {
      const team = new Team();
      const [names, sizes, dirty] = [
        watch(() => team.cheer),
        watch(() => team.size),
        watch(() => team.isDirty),
      ];
      team.name = 'Red';
      team.size++;
      team.size++;
      expect(names).toEqual(['Go undefined!', 'Go Red!']);
      expect(sizes).toEqual([3, 4, 5]);
      expect(dirty).toEqual([false, true]);
    });

    test('a list is observed in place, and belongs to one instance', () => {
      const [team, other] = [new Team(), new Team()];
      const lengths = watch(() => team.members.length);
      runInAction(() => team.members.push(new Member()));
      expect(lengths).toEqual([0, 1]);
      expect([team.isDirty, other.members.length]).toEqual([true, 0]);
    });

    test('a navigation and its foreign key stay in step', () => {
      const mentor = new Member({ id: crypto.randomUUID() });
      const member = new Member({ mentor });
      expect(member.mentor).toBe(mentor);
      expect(member.mentoredBy).toBe(mentor.id);
      const mentors = watch(() => member.mentor);
      member.mentoredBy = undefined;
      expect(mentors).toEqual([mentor, undefined]);
    });

    test('validators run from the top down, and their messages are observed', async () => {
      const team = new Team({ name: 'x' });
      const messages = watch(() => team.getErrorsForAttribute('name'));
      expect(await team.validate()).toBe(false);
      expect(messages).toEqual([[], ['Enter 2 to 10 characters.', 'Start with a capital.']]);
    });

    test('a stored row replaces the defaults and is not dirty', () => {
      const team = hydrate(describeEntity(Team), { id: crypto.randomUUID(), name: 'Red', size: null });
      expect(team).toBeInstanceOf(Team);
      expect(team).toMatchObject({ name: 'Red', size: undefined, colour: undefined, isDirty: false });
    });

    test('a model without @entity can be bound and validated', async () => {
      const draft = new Draft();
      const texts = watch(() => draft.text);
      expect(await draft.validate()).toBe(false);
      draft.text = 'Hello';
      expect(await draft.validate()).toBe(true);
      expect(texts).toEqual([undefined, 'Hello']);
    });
  });
});
