import type { DataRow, Values } from '../../model/Backend.js';
import { allowedTargets } from '../../model/conditions/allowedTargets.js';
import { Lookup } from '../../model/conditions/Lookup.js';
import { problem } from '../../model/problems.js';
import type { BelongsTo } from '../../model/relations.js';
import type { Referent } from './Directory.js';
import type { ImportJob, PlannedRow } from './ImportJob.js';

/** A cell whose label several records have, for a reference whose `where` may leave only one. */
export interface OpenChoice {
  reference: BelongsTo;
  row: PlannedRow;
  referents: readonly Referent[];
  /** Links the row to the only one that is left, or refuses it. */
  decide(referents: readonly Referent[]): void;
}

/**
 * Decides the choices whose rows say enough by now, and gives the others. One choice may depend on another, as a town
 * does on its region.
 */
export async function narrowChoices(job: ImportJob, choices: readonly OpenChoice[]): Promise<OpenChoice[]> {
  const { entity, target, pacer } = job;
  const lookup = new Lookup({
    batchSize: target.batchSize,
    async find(other, filter, fields) {
      const rows: DataRow[] = [];
      await job.visit(other, filter, { fields, withRights: true }, (row) => rows.push(row));
      return rows;
    },
  });
  const rowOf = (row: PlannedRow): Values =>
    lookup.rowOf(entity, (name) => {
      if (entity.findField(name)?.isFormula !== false) return undefined;
      if (name in row.values)
        return row.values[name] === undefined ? undefined : entity.field(name).coerce(row.values[name]);
      return row.id === undefined ? undefined : lookup.storedValue(entity, row.id, name);
    });

  /** Undefined while the row's own condition is unknown. */
  function allowed({ reference, row, referents }: OpenChoice): Referent[] | undefined {
    const filter = allowedTargets(lookup, reference, rowOf(row));
    const valuesOf = (referent: Referent) =>
      typeof referent === 'object' ? rowOf(referent) : lookup.find(reference.target, referent);
    return (
      filter &&
      referents.filter((referent) => lookup.test(reference.target, valuesOf(referent), filter) !== false)
    );
  }

  for (let open = [...choices]; ;) {
    const left = await pacer.map(open, allowed);
    if (lookup.hasQuestions) {
      await lookup.load();
      continue;
    }
    if (left.every((referents) => referents === undefined)) return open;
    open.forEach((choice, at) => {
      const referents = left[at];
      if (referents?.length === 0)
        job.refuse(choice.row, problem('problem.notAllowed'), choice.reference.name);
      else if (referents) choice.decide(referents);
    });
    open = open.filter((_, at) => left[at] === undefined);
  }
}
