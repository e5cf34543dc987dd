import { entity, UserModel } from 'entity-admin/model';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/startServer.js';
import { Draw } from './random/Draw.js';
import { keepsGranters, mayDelete, mayToggle, type Account, type UserAcl } from './random/userOracle.js';

const GROUPS = ['A', 'B', 'C', 'D', 'E', 'F'];

const ASK = `query ($id: ID) { person(id: $id) { _can { delete } } }`;
const EXPLAIN = `query ($id: ID, $userId: ID) { _explain(entity: "Person", action: "delete", id: $id, userId: $userId) }`;

test('deleting and regrouping users, _can and _explain agree with the oracle', async () => {
  const draw = new Draw('users');
  const someGroups = (most: number) => draw.some(GROUPS, draw.between(0, most));
  const acls = [...GROUPS, ...GROUPS].map((group, at): UserAcl => ({
    group,
    update: at % 3 > 0,
    delete: at % 4 > 0,
    grantsGroups: at === 7 ? undefined : someGroups(4),
  }));
  @entity('Person')
  class Person extends UserModel {
    static acls = [{ isVisitorAcl: true, read: true }, ...acls];
  }
  const { server, system, close } = await startServer({ models: [Person], permissionsGroup: 'Auditor' });
  onTestFinished(close);

  let accounts: Account[] = [];
  const seen = new Set<string>();
  for (let round = 0; round < 200; round++) {
    while (accounts.length < 3) {
      const account = { id: draw.id(), groups: [...new Set([draw.pick(GROUPS), ...someGroups(1)])] };
      await system.create(Person, [{ ...account, email: `${account.id}@example.com` }]);
      accounts.push(account);
    }
    const [actor, target, group] = [draw.pick(accounts), draw.pick(accounts), draw.pick(GROUPS)];
    const variables = { id: target.id, userId: actor.id };
    const { person } = await server.execute<{ person: object }>(ASK, { user: actor, variables });
    const why = await server.execute(EXPLAIN, { user: { groups: ['Auditor'] }, variables });
    const allowed = mayDelete(acls, actor, target);
    expect({ person, why }).toMatchObject({
      person: { _can: { delete: allowed } },
      why: { _explain: { allowed } },
    });

    const isDelete = draw.chance(50);
    const others = target.groups.filter((name) => name !== group);
    const changed = { id: target.id, groups: target.groups.includes(group) ? others : [...others, group] };
    const after = accounts.flatMap((account) => (account !== target ? account : isDelete ? [] : changed));
    const isEntitled = isDelete ? allowed : mayToggle(acls, actor, group);
    const expected = !isEntitled ? 'refused' : keepsGranters(acls, accounts, after) ? 'done' : 'last';
    const service = server.as(actor);
    const outcome = await (
      isDelete ? service.delete(Person, [target.id]) : service.update(Person, [changed])
    ).then(
      () => 'done',
      ({ code, reason }) =>
        reason?.key === 'problem.lastGranter' ? 'last' : code === 'FORBIDDEN' ? 'refused' : code,
    );
    expect({ actor, target, isDelete, group, outcome }).toEqual({
      actor,
      target,
      isDelete,
      group,
      outcome: expected,
    });
    if (outcome === 'done') accounts = after;
    seen.add(outcome);
  }
  expect([...seen].toSorted()).toEqual(['done', 'last', 'refused']);
});
