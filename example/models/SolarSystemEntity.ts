import { attribute, belongsTo, CRUD, entity, Model, Validators, type Acl } from 'entity-admin/model';
import { adminAcl } from './adminAcl.js';
import { RegionEntity } from './RegionEntity.js';

@entity('SolarSystemEntity', 'Solar system')
export class SolarSystemEntity extends Model {
  static acls: Acl<SolarSystemEntity>[] = [
    adminAcl,
    { group: 'Employee', read: () => ({ isClassified: false }) },
  ];

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @belongsTo(() => RegionEntity)
  @CRUD({ name: 'Region', headerColumn: true })
  regionId?: string;
  declare region?: RegionEntity;

  @Validators.Min(0)
  @attribute({ type: 'float' })
  @CRUD({ name: 'Distance', headerColumn: true, help: 'In light years.' })
  distance?: number;

  @Validators.Required()
  @attribute({ type: 'boolean' })
  @CRUD({ name: 'Classified', headerColumn: true, help: 'Only admins see a classified system.' })
  isClassified = false;

  @attribute({ type: 'json' })
  @CRUD({ name: 'Survey data' })
  survey?: { planets: number; spectralClass: string };
}
