import type { CrudService } from 'entity-admin/model';
import { RegionEntity, SolarSystemEntity } from '../../models/index.js';
import type { Dice } from './Dice.js';

const REGIONS = ['Amber Reach', 'Cinder Belt', 'Halcyon Drift', 'Outer Meridian', 'The Shallows'];
const LETTERS = ['Alpha', 'Beta', 'Gamma', 'Delta', 'Epsilon', 'Zeta'];

/** Each region has open systems, and its last one is classified. */
export async function seedRegions(service: CrudService, dice: Dice): Promise<void> {
  const regions = REGIONS.map((name) => ({ id: dice.id(), name }));
  await service.create(RegionEntity, regions);
  const systems = regions.flatMap((region) =>
    LETTERS.slice(0, dice.between(3, 6)).map((letter, place, all) => ({
      id: dice.id(),
      name: `${letter} ${region.name.split(' ')[1]}`,
      regionId: region.id,
      distance: dice.between(40, 9000) / 10,
      isClassified: place === all.length - 1,
      survey: { planets: dice.between(1, 11), spectralClass: dice.pick(['A', 'F', 'G', 'K', 'M']) },
    })),
  );
  await service.create(SolarSystemEntity, systems);
}
