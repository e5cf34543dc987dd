import { DepartmentEntity } from './DepartmentEntity.js';
import { EmployeeEntity } from './EmployeeEntity.js';
import { LeaveApplicationEntity } from './LeaveApplicationEntity.js';
import { ProjectEntity } from './ProjectEntity.js';
import { ProjectsTags } from './ProjectsTags.js';
import { RegionEntity } from './RegionEntity.js';
import { CategoryEntity } from './sales/CategoryEntity.js';
import { ContactEntity } from './sales/ContactEntity.js';
import { CustomerEntity } from './sales/CustomerEntity.js';
import { OrderEntity } from './sales/OrderEntity.js';
import { OrderLineEntity } from './sales/OrderLineEntity.js';
import { ProductEntity } from './sales/ProductEntity.js';
import { SolarSystemEntity } from './SolarSystemEntity.js';
import { TagEntity } from './TagEntity.js';
import { TaskEntity } from './TaskEntity.js';

export {
  CategoryEntity,
  ContactEntity,
  CustomerEntity,
  DepartmentEntity,
  EmployeeEntity,
  LeaveApplicationEntity,
  OrderEntity,
  OrderLineEntity,
  ProductEntity,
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
  OrderEntity,
  OrderLineEntity,
  CustomerEntity,
  ContactEntity,
  ProductEntity,
  CategoryEntity,
];
