import { quantity, type Unit } from '../../shared/kinematic-review';
import type { Result } from '../../shared/project';
import { table } from './text';

const RMS_COLUMNS = { rms: 'RMS', crossValidationRms: 'Left out', validationRms: 'Validation' };
const DOUBTS = { held: 'held: not determined', tied: 'tied to a held one', determined: '' };

/** The tables of parameters and of each sensor's RMS. */
export function kinematicLines({ metrics, parameters = [] }: Result): string[] {
  const units = (metrics.units ?? {}) as Record<string, Unit>;
  const columns = Object.entries(RMS_COLUMNS).flatMap(([key, title]) =>
    metrics[key] ? { title, rms: metrics[key] as Record<string, number> } : [],
  );
  const sensors = Object.keys(units).filter((id) => columns.some(({ rms }) => id in rms));
  const fits = sensors.map((id) => [id, ...columns.map(({ rms }) => (id in rms ? quantity(rms[id], units[id]) : ''))]);
  const changes = parameters.map(({ name, unit, initial, value, sigma, status }) => [
    name,
    quantity(value - initial, unit).padStart(12),
    sigma === null ? DOUBTS[status] : `± ${quantity(sigma, unit)}`,
  ]);
  return [
    ...(changes.length ? ['', ...table([['Parameter', 'Change'.padStart(12), '1 sigma'], ...changes])] : []),
    ...(fits.length ? ['', ...table([['Sensor', ...columns.map(({ title }) => title)], ...fits])] : []),
  ];
}
