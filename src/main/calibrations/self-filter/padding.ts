import type { Result } from '../../../shared/project';
import { conclude, type Finding, type Outcome } from '../../../shared/result';
import type { LinkPadding } from '../../../shared/self-filter';
import { median, quantile, robustSigma, sum } from '../../numerics/statistics';
import { millimetres, percent } from '../wording';
import type { LinkReturns } from './returns';

/** Fewer returns than this say little of the noise's tail, so the link keeps the general padding. */
const MIN_RETURNS = 100;
/** One stray return in 2,000 does not set the padding. */
const COVERAGE = 0.9995;
const MAX_OFFSET_M = 0.012;
/** Rays along an edge fall on either side of it, so some always disagree. */
const MAX_STRAY_SHARE = 0.25;

function disagreementOf(
  { distancesM, expected, passedThrough, beside }: LinkReturns,
  clearanceM: number,
): string | undefined {
  if (expected >= MIN_RETURNS && passedThrough > MAX_STRAY_SHARE * expected) {
    return `${percent(passedThrough / expected)} of the rays that its model should stop pass through`;
  }
  const count = distancesM.length;
  if (count < MIN_RETURNS) return undefined;
  if (beside > MAX_STRAY_SHARE * count) return `${percent(beside / count)} of its returns lie beside its model`;
  if (quantile(distancesM, COVERAGE) > 0.9 * clearanceM) return 'its returns reach to the edge of the clear space';
  const offsetM = median(distancesM);
  const sigmaM = (1.25 * robustSigma(distancesM.map((distance) => distance - offsetM))) / Math.sqrt(count);
  if (Math.abs(offsetM) < MAX_OFFSET_M + 3 * sigmaM) return undefined;
  return `its returns lie ${millimetres(Math.abs(offsetM))} ${offsetM > 0 ? 'outside' : 'inside'} its model`;
}

const NO_RETURNS: Finding = {
  code: 'no-body-returns',
  severity: 'error',
  message: `No link has ${MIN_RETURNS} returns, so there is no padding to propose.`,
  advice: 'Capture for longer, with the limbs in view of the sensor, from a topic that is not filtered already.',
};

/** For each link, the least padding in whole millimetres that removes its returns. */
export function proposePadding(
  returns: ReadonlyMap<string, LinkReturns>,
  { clearanceM, paddingM: generalM }: { clearanceM: number; paddingM: number },
  earlier: readonly Finding[],
): Outcome & Pick<Result, 'parameters'> {
  const findings = [...earlier];
  const links: LinkPadding[] = [];
  for (const [link, seen] of returns) {
    const { distancesM } = seen;
    const disagreement = disagreementOf(seen, clearanceM);
    if (disagreement) {
      findings.push({
        code: 'model-disagrees',
        severity: 'warning',
        message: `${link} disagrees with the data: ${disagreement}.`,
        advice:
          "Clear the space round it. If it was clear, check its collision shape, its joints' states, the sensor's mount and the time offset.",
      });
    }
    if (distancesM.length < MIN_RETURNS) continue;
    const paddingM = Math.max(0, Math.ceil(1000 * quantile(distancesM, COVERAGE)) / 1000);
    links.push({
      link,
      returns: distancesM.length,
      paddingM,
      offsetM: median(distancesM),
      disagrees: Boolean(disagreement),
    });
  }
  if (links.length === 0) findings.push(NO_RETURNS);
  links.sort((a, b) => b.returns - a.returns);
  const metrics = { links, returns: sum(links.map((each) => each.returns)) };
  const outcome = conclude({ calibration: 'self-filter', findings, transforms: [], metrics });
  if (outcome.verdict === 'failed') return { ...outcome, metrics: {} };
  const parameters = links.map(
    ({ link, paddingM: value }) =>
      ({ name: `${link} padding`, unit: 'm', initial: generalM, value, sigma: null, status: 'determined' }) as const,
  );
  return { ...outcome, parameters };
}
