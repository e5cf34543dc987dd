import { isEmpty } from '../query/isEmpty.js';
import type { Backend, DataRow, Values } from './Backend.js';
import { absorb } from './hydrate.js';
import type { AnyModel } from './Model.js';
import { stateOf, type ModelState } from './ModelState.js';
import { editedOf, relatedOf } from './relatedEdits.js';
import type { RelationInfo } from './relations.js';
import { STAMPS } from './reservedNames.js';
import { absorbTargets, restoreEditedChildren } from './savedRelations.js';

/** The values of related models that a save sends, which become their baselines when it has worked. */
type SentEdits = [ModelState, string, unknown][];

const copyOf = (value: unknown) => (Array.isArray(value) ? [...(value as unknown[])] : value);

/**
 * All that a new model has, or what changed on a stored one. Related models with an id are only pointed at, unless
 * there is a list of `edits` to note theirs in.
 */
function inputOf(
  state: ModelState,
  omit: readonly string[],
  above: readonly ModelState[],
  edits?: SentEdits,
): Values {
  const input: Values = {};
  for (const { name } of state.entity.members) {
    const field = state.entity.findField(name);
    if (omit.includes(name) || STAMPS.includes(name) || field?.isFormula) continue;
    const value = state.get(name);
    const edited = edits ? editedOf(state, name, above) : [];
    const nested = (model: AnyModel): Values => ({
      ...((isEmpty(model.id) || edited.includes(model)) &&
        inputOf(stateOf(model), [], [...above, state], edits)),
      ...(!isEmpty(model.id) && { id: model.id }),
    });
    // The stored value of a row that was only named by its id is unknown, so even a null may be a change.
    const isCleared = state.isStored && value === null && state.given.has(name) && field !== undefined;
    const isSent = isCleared || state.isChanged(name) || (!state.isStored && !isEmpty(value) && field);
    if (!isSent && edited.length === 0) continue;
    if (above.length > 0 && state.isStored) edits?.push([state, name, copyOf(value)]);
    const target = field?.reference && (state.get(field.reference.name) as AnyModel | undefined);
    if (field?.reference && target && (isEmpty(target.id) || edited.length > 0)) {
      if (![...above, state].includes(stateOf(target))) input[field.reference.name] = nested(target);
    } else if (field) {
      // A value of the wrong type in a nested row goes as it is, for the server to name.
      input[name] = field.coerce(value) ?? value ?? null;
    } else {
      const rows = (isSent ? relatedOf(state, name) : edited)
        .filter((model) => !above.includes(stateOf(model)))
        .map(nested);
      input[name] = state.entity.relation(name).isList ? rows : rows[0];
    }
  }
  return input;
}

/** What a save sends of one model. It remembers that, so that edits made during the save outlast it. */
export class RowWrite {
  readonly input: Values;
  /** The relations that the input nests rows in. */
  readonly relations: RelationInfo[];
  private readonly sent: Map<string, unknown>;
  private readonly edits: SentEdits = [];

  /** `above` are the models that it is nested in. `withRelated` sends the edits of its stored related models too. */
  constructor(
    private readonly model: AnyModel,
    omit: readonly string[],
    above: readonly ModelState[],
    withRelated: boolean,
  ) {
    const state = stateOf(model);
    this.input = inputOf(state, omit, above, withRelated ? this.edits : undefined);
    this.relations = state.entity.relations.filter(({ name }) => name in this.input);
    this.sent = new Map(state.entity.members.map(({ name }) => [name, copyOf(state.get(name))]));
  }

  /** To be called in an action when the save has worked, with the row that came back. */
  settle(backend: Backend, row: DataRow | undefined): void {
    const { model, input, sent } = this;
    const state = stateOf(model);
    state.backend = backend;
    state.given.clear();
    const isUntouched = (name: string) => state.isSame(name, state.get(name), sent.get(name));
    for (const name of [...sent.keys()].filter((candidate) => candidate in input)) {
      const isSecret = state.entity.findField(name)?.isWriteOnly === true;
      if (isSecret && isUntouched(name)) state.put(name, undefined);
      if (!isSecret) state.setBaseline(name, sent.get(name));
    }
    for (const [its, name, value] of this.edits) its.setBaseline(name, value);
    if (!row) return;
    absorbTargets(state, input, row);
    absorb(model, row, isUntouched);
    restoreEditedChildren(state, sent, row);
  }
}
