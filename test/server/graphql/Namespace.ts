import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { ActionInfo } from '../../../src/model/parseActions.js';

/** The names of a schema's types, or of one type's fields, which the entities share. */
export class Namespace {
  private readonly owners = new Map<string, string>();

  constructor(own: readonly string[] = []) {
    for (const name of own) this.owners.set(name, 'the protocol');
  }

  /** Takes a name that clients rely on. It throws where another has it. */
  require({ modelClass }: EntityInfo, name: string): void {
    const other = this.owners.get(name);
    if (other) {
      throw new TypeError(
        `${modelClass.name} and ${other} both give the schema the name "${name}". Give one of them another name or \`plural\`.`,
      );
    }
    this.owners.set(name, modelClass.name);
  }

  /** Like `require`, for a name that follows from an action's. */
  requireFor({ entity, name: action }: ActionInfo, name: string): void {
    const place = `actions.${action}`;
    const other = this.owners.get(name);
    if (other)
      throw entity.mistake(place, `and ${other} both give the schema the name "${name}". Rename the action`);
    this.owners.set(name, `${entity.modelClass.name}.${place}`);
  }

  /** Gives each item the name that it wants, or that name with a suffix where it is taken. */
  share<T>(items: readonly T[], wanted: (item: T) => string, suffix: string): Map<T, string> {
    const names = new Map<T, string>();
    for (let round = 0; names.size < items.length; round++) {
      for (const item of items) {
        const name = wanted(item) + (round > 0 ? suffix : '') + (round > 1 ? round : '');
        if (names.has(item) || this.owners.has(name)) continue;
        this.owners.set(name, 'another entity');
        names.set(item, name);
      }
    }
    return names;
  }
}
