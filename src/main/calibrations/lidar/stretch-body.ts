import { box, cylinder, type Solid } from '../../../shared/solid';

/** What a Stretch 4 with its arm retracted fills, at any lift height, in base_link. */
export const STRETCH4_BODY: readonly Solid[] = [
  cylinder(0.215, 0.19, [0, 0, 0.095]),
  // The column that the mast, lift, arm, wrist and head stay within.
  box([0.43, 0.31, 1.45], [0.025, 0, 0.85]),
  // A gripper that points forward.
  box([0.25, 0.1, 1.35], [0.36, -0.087, 0.78]),
];
