import { runInAction } from 'mobx';
import type { Backend } from '../../model/Backend.js';
import type { AnyModel, ModelClass } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { EntityError, type Problem } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import { isShown } from '../isShown.js';
import { formFieldsOf, type FormField } from './formFields.js';
import { trimEdit } from './trimming.js';

/** What a user enters for an action. */
export class ActionInput {
  readonly model: AnyModel;
  private readonly all: readonly FormField[];

  constructor(modelClass: ModelClass, backend: Backend) {
    this.model = new modelClass();
    const state = stateOf(this.model);
    state.backend = backend;
    this.all = formFieldsOf(state.entity, 'create', { locked: [], hidden: [] });
    // A box that is left unticked is an answer.
    for (const { name } of this.all) {
      if (state.entity.findField(name)?.displayType === 'checkbox' && isEmpty(state.get(name)))
        state.initialise(name, false);
    }
  }

  /** Those whose `when` holds. It is observable. */
  get fields(): FormField[] {
    return this.all.filter(({ name }) => isShown(this.model, name));
  }

  /** The problems of fields that have no input to stand beside. */
  get unseenProblems(): Record<string, Problem[]> {
    const state = stateOf(this.model);
    return state.problemsByName(
      state.entity.fields.map(({ name }) => name).filter((name) => !this.shows(name)),
    );
  }

  shows(name: string): boolean {
    return this.all.some((field) => field.name === name && !field.isReadOnly);
  }

  async validate(): Promise<boolean> {
    const state = stateOf(this.model);
    // A picker may still be looking up what was typed.
    await state.saving;
    for (const { name } of this.fields) trimEdit(state, name);
    if (!(await this.model.validate())) return false;
    // No value reaches an action without having been validated.
    for (const { name } of this.all.filter((field) => !isShown(this.model, field.name)))
      state.set(name, undefined);
    return true;
  }

  /** Puts a refusal's problems beside the inputs that they name. */
  showProblemsOf(error: unknown): void {
    if (!(error instanceof EntityError)) return;
    runInAction(() => {
      for (const [name, problems] of Object.entries(error.problems))
        if (this.shows(name)) stateOf(this.model).setProblems(name, problems);
    });
  }
}
