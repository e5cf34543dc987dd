import { attribute, CRUD, entity, hasMany, Model, Validators, type Acl } from 'entity-admin/model';
import { SolarSystemEntity } from './SolarSystemEntity.js';

@entity('RegionEntity', 'Region')
export class RegionEntity extends Model {
  static acls: Acl<RegionEntity>[] = [
    { isVisitorAcl: true, read: true, create: true, update: true, delete: true },
  ];

  @Validators.Required()
  @attribute()
  @CRUD({ name: 'Name', headerColumn: true, searchable: true })
  name?: string;

  @hasMany(() => SolarSystemEntity, 'regionId')
  @CRUD({ name: 'Solar systems' })
  solarSystems: SolarSystemEntity[] = [];
}
