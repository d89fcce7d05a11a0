import type { Finding } from '../../../shared/result';
import { angleBetween, DEGREE } from '../../../shared/vector';
import { heightAt, type Plane } from '../../numerics/plane';
import { degrees, millimetres, percent, squareMetres } from '../wording';
import type { FloorFit } from './fit';
import { EXPECTED_WITHIN_M, type FloorChoice } from './levels';

const OPEN_FLOOR = 'Put the robot on a hard, flat floor with about 2 m clear all round.';
/** A good floor is within 2 cm and 0.3 degrees at three sigma. */
const GOOD_SIGMA = { heightM: 0.02 / 3, angleRad: (0.3 * DEGREE) / 3 };

const warning = (code: string, message: string, advice = OPEN_FLOOR): Finding => ({
  code,
  severity: 'warning',
  message,
  advice,
});
const note = (code: string, message: string, advice: string): Finding => ({ code, severity: 'note', message, advice });

export function noFloor(frame: string, levelsFound: boolean, hasExpectation: boolean): Finding {
  const elsewhere = levelsFound && hasExpectation;
  return {
    code: 'no-floor',
    severity: 'error',
    message: elsewhere
      ? `No level surface lies within ${millimetres(EXPECTED_WITHIN_M)} of where the robot's description puts the floor.`
      : `No clear, level surface was found below ${frame}.`,
    advice: elsewhere
      ? `${OPEN_FLOOR} Check the lidar's mount in the description.`
      : `${OPEN_FLOOR} If the frame's z axis does not point up, raise maxTiltDeg.`,
  };
}

/** Doubts about whether the right surface was taken. `belowShare` is the share of the scene that lies beneath it. */
export function choiceFindings(
  { floor, rival }: FloorChoice,
  facts: { steep: boolean; expected: boolean; eyeHeightM: number },
): Finding[] {
  const findings: Finding[] = [];
  if (rival) {
    const stepM = heightAt(floor, rival.centre, 0);
    const message = `Another level surface, of ${squareMetres(rival.areaM2)}, lies ${millimetres(Math.abs(stepM))} ${stepM > 0 ? 'above' : 'below'} the one taken as the floor.`;
    findings.push(
      warning('second-level', message, 'Check the floor inliers. Lower radiusM to leave the other level out.'),
    );
  } else if (floor.below > 0.2 && !facts.expected) {
    findings.push(
      warning(
        'points-below-floor',
        'Part of the scene lies well below the surface taken as the floor.',
        'It may be a table, or the floor may be sloping or reflective. Check the floor inliers.',
      ),
    );
  }
  if (facts.steep) {
    findings.push(
      warning(
        'up-unknown',
        "The surface taken as the floor is far from square to the frame's z axis, so it may be a wall.",
        "Check the floor inliers, or solve in the robot's base frame.",
      ),
    );
  }
  if (facts.eyeHeightM < 0.05) {
    findings.push(
      warning(
        'plane-through-sensor',
        "The surface taken as the floor is not below the cloud's origin.",
        'That is right for a map whose origin is on the floor. A planar lidar cannot see the floor at all.',
      ),
    );
  }
  return findings;
}

export function qualityFindings({ sigma, areaM2, flatnessM, coverage }: FloorFit): Finding[] {
  const findings: Finding[] = [];
  const angleRad = Math.hypot(sigma.slopeX, sigma.slopeY);
  if (areaM2 < 1.5) findings.push(warning('little-floor', `Only ${squareMetres(areaM2)} of clear floor was seen.`));
  if (sigma.heightM > GOOD_SIGMA.heightM || angleRad > GOOD_SIGMA.angleRad) {
    findings.push(
      warning(
        'large-sigma',
        `The floor is known only to ${millimetres(sigma.heightM)} and ${degrees(angleRad)} (1 sigma).`,
      ),
    );
  }
  if (flatnessM > 0.03)
    findings.push(
      warning(
        'uneven-floor',
        `The floor rises and falls by ${millimetres(flatnessM)}, so it need not match the part under the wheels.`,
      ),
    );
  if (coverage < 0.4)
    findings.push(
      note(
        'one-sided-floor',
        `The floor was seen in only ${percent(coverage)} of the directions round the robot.`,
        OPEN_FLOOR,
      ),
    );
  return findings;
}

/** `alone` is the floor as each lidar sees it by itself; undefined where it sees none there. */
export function agreementFindings(floor: Plane, alone: readonly { frame: string; plane?: Plane }[]): Finding[] {
  return alone.flatMap(({ frame, plane }) => {
    if (!plane)
      return [
        note(
          'lidar-sees-no-floor',
          `${frame} has next to no returns on this floor.`,
          'If it points at the floor, align the lidars first.',
        ),
      ];
    const [heightM, angleRad] = [Math.abs(plane.offset - floor.offset), angleBetween(plane.normal, floor.normal)];
    if (heightM < 0.01 && angleRad < 0.2 * DEGREE) return [];
    return [
      warning(
        'lidars-disagree',
        `By itself, ${frame} puts the floor ${millimetres(heightM)} and ${degrees(angleRad)} from where the lidars together do.`,
        'Align the lidars first, then solve the floor again.',
      ),
    ];
  });
}

export function nominalFindings(floor: Plane, nominal: Plane): Finding[] {
  const [heightM, angleRad] = [Math.abs(floor.offset - nominal.offset), angleBetween(floor.normal, nominal.normal)];
  if (heightM < 0.02 && angleRad < 1.5 * DEGREE) return [];
  return [
    {
      code: 'far-from-nominal',
      severity: heightM > 0.05 || angleRad > 5 * DEGREE ? 'warning' : 'note',
      message: `The floor is ${millimetres(heightM)} and ${degrees(angleRad)} from where the robot's description puts it.`,
      advice:
        "An error in the first lidar's mount shows up here as tilt and height. Check that it is seated, and that the robot stands on the floor that it sees.",
    },
  ];
}

export const SLOPE_UNKNOWN = note(
  'slope-not-separated',
  "The captures do not show two clearly different headings, so any slope of the floor counts as the robot's tilt.",
  'Turn the robot half a turn on the spot, in a room that does not look the same both ways, and add a capture.',
);

export const slopeSeparated = (slopeRad: number): Finding =>
  note(
    'slope-separated',
    `The floor in view slopes by ${degrees(slopeRad)} against the spot where the robot stands. That is left out of the robot's tilt.`,
    'Nothing to do.',
  );
