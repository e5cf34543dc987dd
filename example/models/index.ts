import { DepartmentEntity } from './DepartmentEntity.js';
import { EmployeeEntity } from './EmployeeEntity.js';
import { LeaveApplicationEntity } from './LeaveApplicationEntity.js';
import { ProjectEntity } from './ProjectEntity.js';
import { ProjectsTags } from './ProjectsTags.js';
import { RegionEntity } from './RegionEntity.js';
import { SolarSystemEntity } from './SolarSystemEntity.js';
import { TagEntity } from './TagEntity.js';
import { TaskEntity } from './TaskEntity.js';

export {
  DepartmentEntity,
  EmployeeEntity,
  LeaveApplicationEntity,
  ProjectEntity,
  ProjectsTags,
  RegionEntity,
  SolarSystemEntity,
  TagEntity,
  TaskEntity,
};

/** In the order of the menu. */
export const models = [
  ProjectEntity,
  TaskEntity,
  TagEntity,
  ProjectsTags,
  DepartmentEntity,
  EmployeeEntity,
  LeaveApplicationEntity,
  RegionEntity,
  SolarSystemEntity,
];
