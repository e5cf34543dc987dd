import type { CrudService } from 'entity-admin/model';
import { LeaveApplicationEntity } from '../../models/index.js';
import { dayAt, type Dice } from './Dice.js';
import type { Team } from './seedStaff.js';

const REASONS = [
  'Family holiday',
  'Moving house',
  "A friend's wedding",
  'Language course',
  'Hiking trip',
  'Caring for a relative',
  'Time off after the release',
  'Exams',
];

/** One application for each employee, which their manager reviews. The first of each team is pending. */
export async function seedLeave(service: CrudService, dice: Dice, teams: Team[]): Promise<void> {
  const applications = teams.flatMap(({ memberIds, managerId }) =>
    memberIds.map((applicantId, place) => {
      const monday = dice.between(4, 48) * 7;
      return {
        id: dice.id(),
        justification: dice.pick(REASONS),
        status: place === 0 ? 'PENDING' : dice.pick(['PENDING', 'APPROVED', 'APPROVED', 'REJECTED'] as const),
        applicantId,
        reviewerId: managerId,
        firstDay: dayAt(monday),
        lastDay: dayAt(monday + dice.pick([0, 1, 2, 4, 4, 11])),
      };
    }),
  );
  await service.create(LeaveApplicationEntity, applications);
}
