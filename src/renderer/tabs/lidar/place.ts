import { compose, fromRows, translationOf } from '../../../shared/pose';
import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import type { Transform } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import { subtract } from '../../../shared/vector';
import { describeOffset } from '../../text/pose';

/**
 * Where the child sits from its parent, in the robot's directions, if they are known. A lidar's own axes say little to
 * someone who stands beside the robot.
 */
export function placeOnRobot(
  { parent, matrix }: Pick<Transform, 'parent' | 'matrix'>,
  review?: Review,
): string | undefined {
  const T_base_parent = review?.clouds.find(({ name }) => name === parent)?.after;
  if (!T_base_parent || ![BASE_LINK, BASE_FOOTPRINT].includes(review.frame)) return undefined;
  return describeOffset(
    subtract(translationOf(compose(T_base_parent, fromRows(matrix))), translationOf(T_base_parent)),
  );
}
