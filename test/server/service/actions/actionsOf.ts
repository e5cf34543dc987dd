import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { declaredActionsOf, parseActions, type ActionInfo } from '../../../../src/model/parseActions.js';
import { checkField } from '../../../../src/model/Registry.js';
import { isRecord } from '../../../../src/query/isRecord.js';
import { aclsOf, groupsNamedBy } from '../../../../src/security/aclsOf.js';
import { actionRulesOf, grantsActions } from '../../../../src/security/actionAccess.js';
import { checkRule } from '../../../../src/security/checkAcls.js';
import type { Core } from '../../Core.js';
import type { AnyHooks } from '../../hooks.js';

/** An action with the hook that carries it out. */
export interface ServedAction extends ActionInfo {
  handler: NonNullable<AnyHooks['actions']>[string];
}

function unknownAction(entity: EntityInfo, name: string): string {
  const names = [...parseActions(entity).keys()].join(', ');
  const hint = names ? `Its actions are ${names}` : 'It has no `static actions`';
  return `names the unknown action "${name}". ${hint}`;
}

function checkGrants({ registry }: Core, entity: EntityInfo): void {
  const groups = groupsNamedBy(registry.entities);
  for (const [index, acl] of aclsOf(entity).entries()) {
    const place = `acls[${index}].actions`;
    const rules: unknown = actionRulesOf(entity, acl) ?? {};
    if (!isRecord(rules)) throw entity.mistake(place, 'must be an object, as in { ship: true }');
    for (const [name, rule] of Object.entries(rules)) {
      if (!parseActions(entity).has(name)) throw entity.mistake(place, unknownAction(entity, name));
      if (typeof rule === 'function')
        checkRule(entity, `${place}.${name}`, (user) => rule.call(acl, user), groups);
      else if (rule !== undefined && typeof rule !== 'boolean')
        throw entity.mistake(`${place}.${name}`, 'must be a boolean, or a function that returns a condition');
    }
  }
}

function checkInput({ registry }: Core, input: EntityInfo): void {
  for (const field of input.fields) {
    const target = field.reference?.target;
    if (target && registry.find(target.name) !== target)
      throw input.mistake(field.name, `refers to ${target.modelClass.name}, which is not in \`models\``);
    checkField(field);
  }
}

function serve(core: Core, entity: EntityInfo): ServedAction[] {
  const handlers = core
    .hooksOf(entity)
    .flatMap(({ actions = {} }) =>
      Object.entries(actions).flatMap(([name, handler]) =>
        handler ? { name, handler: handler.bind(actions) } : [],
      ),
    );
  if (handlers.length === 0 && !grantsActions(entity)) return [];
  const actions = parseActions(entity);
  checkGrants(core, entity);
  const stray = handlers.find(({ name }) => !actions.has(name));
  if (stray) throw new TypeError(`hooks(${entity.modelClass.name}) ${unknownAction(entity, stray.name)}.`);
  return [...actions.values()].map((action) => {
    const { name, input } = action;
    const [own, second] = handlers.filter((each) => each.name === name);
    const example = `hooks(${entity.modelClass.name}, { actions: { ${name}(row, context) { … } } })`;
    if (!own)
      throw entity.mistake(`actions.${name}`, `has no handler. Add ${example} to the server's \`hooks\``);
    if (second) throw entity.mistake(`actions.${name}`, 'has more than one handler in `hooks`');
    if (input) checkInput(core, input);
    return { ...action, handler: own.handler };
  });
}

const served = new WeakMap<Core, ReadonlyMap<EntityInfo, readonly ServedAction[]>>();

/** The actions of an entity on this server. The first call, at start-up, throws on a mistake in any of them. */
export function actionsOf(core: Core, entity: EntityInfo): readonly ServedAction[] {
  if (!served.has(core))
    served.set(core, new Map(core.registry.entities.map((each) => [each, serve(core, each)])));
  return served.get(core)?.get(entity) ?? [];
}

/** A `static actions` that no ACL or hook names may be the app's own, so it does not stop the start. */
export function idleActionWarnings(core: Core): string[] {
  return core.registry.entities.flatMap((entity) => {
    const declared = declaredActionsOf(entity);
    const entries = isRecord(declared) && actionsOf(core, entity).length === 0 ? Object.values(declared) : [];
    return entries.some((entry) => isRecord(entry) && 'label' in entry)
      ? `No ACL and no hook names any of ${entity.modelClass.name}.actions, so the server ignores them.`
      : [];
  });
}
