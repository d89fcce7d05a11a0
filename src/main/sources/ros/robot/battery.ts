import type { BatteryView } from '../../../../shared/live';

export interface BatteryState {
  voltage: number;
  percentage: number;
  present: boolean;
  power_supply_status: number;
}

/** The Stretch 4 runstops itself at 10 %, so the warning comes earlier. */
const LOW_CHARGE = 0.2;
/** Of the 12 V lead-acid battery of a Stretch 2 or 3. */
const LOW_VOLTAGE = 11.5;
const SUPPLY = ['charger unknown', 'charging', 'on battery', 'plugged in, not charging', 'full'];

export function stretch4Battery({ voltage, percentage, power_supply_status }: BatteryState): BatteryView {
  const charge = Number.isFinite(percentage) ? percentage : undefined;
  return { voltage, charge, supply: SUPPLY[power_supply_status] ?? SUPPLY[0], low: percentage <= LOW_CHARGE };
}

/** Only the voltage is measured. `present` means that the plug is in, and the status is the driver's guess. */
export function stretch3Battery({ voltage, present, power_supply_status }: BatteryState): BatteryView {
  const guess = { 1: 'probably charging', 2: 'probably on battery' }[power_supply_status];
  const supply = [present && 'plugged in', guess].filter(Boolean).join(', ') || SUPPLY[0];
  return { voltage, supply, low: voltage <= LOW_VOLTAGE };
}
