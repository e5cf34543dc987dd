import type { Change, CheckContext } from '../../../../src/model/Acl.js';
import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { hydrate } from '../../../../src/model/hydrate.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import { CHECKS } from '../../../../src/security/aclsOf.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Scope } from '../Scope.js';
import { DENIALS } from './authorise.js';
import { imageOf } from './imageOf.js';
import type { RowChange } from './Mutation.js';
import { forbidden, placeOf, refuseAny } from './refusals.js';
import { formulasOf, isShownToApp } from './storedRows.js';

type Images = Map<RowChange, CheckContext['changes'][number]>;

async function imagesOf(scope: Scope, changes: readonly RowChange[]): Promise<Images> {
  const formulas = new Map<EntityInfo, Map<Id, Values>>();
  for (const entity of new Set(changes.map((change) => change.entity))) {
    const ids = changes.flatMap((change) => (change.entity === entity && change.after ? change.id : []));
    if (isShownToApp(scope, entity)) formulas.set(entity, await formulasOf(scope, entity, ids));
  }
  return new Map(
    changes.map((change) => {
      const { entity, id, before, after, changedFields } = change;
      const images: Change<AnyModel> = {
        ...(before && { before: hydrate(entity, before) }),
        ...(after && {
          after: imageOf(entity, { ...after, ...formulas.get(entity)?.get(id) }, change.model),
        }),
        changedFields,
      };
      return [change, { ...images, model: entity.modelClass }];
    }),
  );
}

async function ask(
  scope: Scope,
  { acl }: Grant,
  { action, entity }: RowChange,
  rows: RowChange[],
  images: Images,
): Promise<unknown> {
  const changes = rows.map((row) => {
    const { model: _model, ...change } = images.get(row) ?? { model: undefined };
    return change as Change<Record<string, unknown>>;
  });
  const context = { database: scope.asSystem.service, changes: [...images.values()] };
  try {
    return await scope.hosting(async () => acl[CHECKS[action]]?.(scope.caller.user, changes, context));
  } catch (cause) {
    scope.core.onError(new Error(`${CHECKS[action]} of ${entity.name} threw, so it refused.`, { cause }));
    return false;
  }
}

/** Refuses the mutation unless each row passes the check of one of the grants whose rules allow it. */
export async function runChecks(scope: Scope, changes: readonly RowChange[]): Promise<void> {
  let open = changes.filter(({ grants, action }) =>
    grants.every(({ acl }) => acl[CHECKS[action]] !== undefined),
  );
  if (open.length === 0) return;
  const images = await imagesOf(scope, changes);
  const reasons = new Map<RowChange, string>();
  /** The rows that each check has refused. It is asked again only when another has taken some of them off its hands. */
  const refused = new Map<RowChange, Map<Grant, number>>();

  for (let before = Infinity; open.length < before;) {
    before = open.length;
    for (const action of ['create', 'update', 'delete']) {
      for (const grant of new Set(open.flatMap((change) => change.grants))) {
        const rows = open.filter((change) => change.action === action && change.grants.includes(grant));
        const [first] = rows;
        if (!first || refused.get(first)?.get(grant) === rows.length) continue;
        const verdict = await ask(scope, grant, first, rows, images);
        const asked = new Set(rows);
        if (verdict === true) open = open.filter((change) => !asked.has(change));
        else refused.set(first, (refused.get(first) ?? new Map<Grant, number>()).set(grant, rows.length));
        if (typeof verdict === 'string' && verdict !== '') for (const row of rows) reasons.set(row, verdict);
      }
    }
  }
  refuseAny(
    open.map((change) => {
      const { action, entity } = change;
      const reason = reasons.get(change);
      return reason
        ? new EntityError('FORBIDDEN', reason, placeOf(change))
        : forbidden(scope, DENIALS[action], { entity: entity.label }, change);
    }),
  );
}
