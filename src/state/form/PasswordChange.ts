import { observable, runInAction } from 'mobx';
import type { DataSource } from '../../data/DataSource.js';
import { problem } from '../../model/problems.js';
import { EntityError, type Problem } from '../../query/EntityError.js';
import { Cell } from '../Cell.js';
import { formEn } from '../messages/form.en.js';

const EMPTY = { currentPassword: '', newPassword: '', repeated: '' };

export type PasswordName = keyof typeof EMPTY;

const NAMES = Object.keys(EMPTY) as PasswordName[];

/** The logic of the page where users change their own password. The server decides what is good enough. */
export class PasswordChange {
  readonly values = observable({ ...EMPTY });
  readonly problems = observable.map<string, Problem[]>({}, { deep: false });
  readonly isSaving = new Cell(false);
  /** A failure that concerns none of the fields. */
  readonly error = new Cell<unknown>(undefined);

  constructor(private readonly source: DataSource) {}

  validate(name: PasswordName): void {
    const { values } = this;
    const key = 'password.mismatch';
    runInAction(() => {
      if (values[name] === '') this.problems.set(name, [problem('problem.required')]);
      else if (name === 'repeated' && values.repeated !== values.newPassword)
        this.problems.set(name, [{ key, message: formEn[key] }]);
    });
  }

  noteChange(name: PasswordName): void {
    runInAction(() => {
      this.problems.delete(name);
      if (this.values.repeated === this.values.newPassword) this.problems.delete('repeated');
    });
  }

  /** Gives whether the password was changed. */
  async save(): Promise<boolean> {
    const { currentPassword, newPassword } = this.values;
    this.error.set(undefined);
    runInAction(() => this.problems.clear());
    for (const name of NAMES) this.validate(name);
    if (this.problems.size > 0) return false;
    this.isSaving.set(true);
    try {
      await this.source.changePassword?.({ currentPassword, newPassword });
      runInAction(() => Object.assign(this.values, EMPTY));
      return true;
    } catch (error) {
      const problems = error instanceof EntityError ? error.problems : {};
      if (NAMES.some((name) => name in problems)) runInAction(() => this.problems.replace(problems));
      else this.error.set(error);
      return false;
    } finally {
      this.isSaving.set(false);
    }
  }
}
