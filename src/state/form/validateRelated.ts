import { hasLostRows } from '../../model/children/hasLostRows.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import { problem } from '../../model/problems.js';
import { editedOf, relatedOf } from '../../model/relatedEdits.js';
import { validateModel } from '../../model/validateModel.js';
import type { Problem } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import { trimEdit } from './trimming.js';

type Finding = [path: string, problems: Problem[]];

/** What is wrong with the values entered in the related rows that a save would write, by paths such as `lines.price`. */
export async function validateRelated(
  state: ModelState,
  names: readonly string[],
  above: readonly ModelState[] = [],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const name of names) {
    const relation = state.entity.findField(name)?.reference?.name ?? name;
    const added = relatedOf(state, name).filter(
      (model) => isEmpty(model.id) && !above.includes(stateOf(model)),
    );
    for (const model of [...editedOf(state, name, above), ...added]) {
      const its = stateOf(model);
      const changed = its.changedNames;
      for (const field of changed) trimEdit(its, field);
      await validateModel(model, changed);
      for (const list of changed)
        if (hasLostRows(its, list)) its.setProblems(list, [problem('problem.nestedRemoval')]);
      const members = its.entity.members.map((member) => member.name);
      const found = [
        ...Object.entries(its.problemsByName(changed)),
        ...(await validateRelated(its, members, [...above, state])),
      ];
      findings.push(...found.map(([path, problems]): Finding => [`${relation}.${path}`, problems]));
    }
  }
  return findings;
}
