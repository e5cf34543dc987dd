import type { CrudService } from 'entity-admin/model';
import { EmployeeEntity } from '../models/index.js';
import { Dice } from './seed/Dice.js';
import { seedLeave } from './seed/seedLeave.js';
import { seedProjects } from './seed/seedProjects.js';
import { seedRegions } from './seed/seedRegions.js';
import { seedSales } from './seed/seedSales.js';
import { seedStaff } from './seed/seedStaff.js';

/** Fills an empty database. Every run gives the same rows, with the same ids. */
export function seed(system: CrudService): Promise<void> {
  return system.transaction(EmployeeEntity, async (service) => {
    const dice = new Dice();
    const teams = await seedStaff(service, dice);
    await seedProjects(service, dice, teams);
    await seedLeave(service, dice, teams);
    await seedRegions(service, dice);
    await seedSales(service, dice);
  });
}
